//! The grammar of expressions.

use super::{Parser, Token};
use crate::ast::{Expr, Operator, Relation};
use crate::syntax::lexer::character_value;
use crate::{Code, Diagnostic, Name, Span};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        self.binary(0)
    }

    /// The variable `name`, which has been read, and any indices after it.
    pub(super) fn place(&mut self, name: Name, span: Span) -> Expr {
        let mut place = Expr::Var { name, span };
        while self.token == Token::OpenBracket {
            let index = Box::new(self.nested(Self::index));
            place =
                Expr::Access { array: Box::new(place), index, span: self.span_from(span.start) };
        }
        place
    }

    /// A number or a character.
    pub(super) fn literal(&mut self, expected: &str) -> u32 {
        let value = match self.token {
            Token::Number => self.number_value(),
            Token::Character => character_value(self.text_of(self.span)),
            _ => {
                self.fail(expected);
                return 0;
            }
        };
        self.advance();
        value
    }

    /// Takes the operators that bind tighter than `floor`, in a loop so that a long sum needs no stack.
    fn binary(&mut self, floor: u8) -> Expr {
        let start = self.span.start;
        let mut tree = self.factor();
        while let Some((infix, precedence)) = infix(self.token)
            && precedence > floor
        {
            self.advance();
            let left = Box::new(tree);
            let right = Box::new(self.binary(precedence));
            let span = self.span_from(start);
            tree = match infix {
                Infix::Arithmetic(op) => Expr::Arithmetic { op, left, right, span },
                Infix::Comparison(op) => Expr::Comparison { op, left, right, span },
            };
        }
        tree
    }

    fn factor(&mut self) -> Expr {
        match self.token {
            Token::Name => {
                let (name, span) = self.name("a name");
                self.place(name, span)
            }
            Token::OpenParen => self.nested(Self::parenthesized),
            Token::Minus => self.nested(Self::negative),
            _ => {
                let span = self.span;
                let value = self.literal("an expression").cast_signed();
                // A missing expression covers no text.
                let is_there = self.previous == span;
                Expr::Int {
                    value,
                    span: if is_there { span } else { Span::empty_at(self.previous.end) },
                }
            }
        }
    }

    fn parenthesized(&mut self) -> Expr {
        self.open_paren();
        let inner = self.expression();
        self.close_paren("`)`");
        inner
    }

    fn negative(&mut self) -> Expr {
        let start = self.span.start;
        self.advance();
        let operand = Box::new(self.factor());
        Expr::Negative { operand, span: self.span_from(start) }
    }

    fn index(&mut self) -> Expr {
        self.advance();
        let index = self.expression();
        self.expect(Token::CloseBracket, "`]`");
        index
    }

    fn number_value(&mut self) -> u32 {
        let text = self.text_of(self.span);
        let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
        u32::from_str_radix(digits, radix).unwrap_or_else(|_| {
            self.report(
                if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
                    Diagnostic::new(
                        Code::NumberTooLarge,
                        self.span,
                        format!("the number `{text}` does not fit in 32 bits"),
                    )
                    .with_note("the largest number is 4294967295, or 0xFFFFFFFF")
                } else {
                    self.error(format!("`{text}` is neither a number nor a name")).with_help(
                        "write a number as in `255` or `0xFF`; start a name with a letter or `_`",
                    )
                },
            );
            0
        })
    }
}

enum Infix {
    Arithmetic(Operator),
    Comparison(Relation),
}

/// The operator that `token` is, and how tightly it binds.
fn infix(token: Token) -> Option<(Infix, u8)> {
    Some(match token {
        Token::Equal => (Infix::Comparison(Relation::Eq), 1),
        Token::NotEqual => (Infix::Comparison(Relation::Ne), 1),
        Token::Less => (Infix::Comparison(Relation::Lt), 1),
        Token::LessOrEqual => (Infix::Comparison(Relation::Le), 1),
        Token::Greater => (Infix::Comparison(Relation::Gt), 1),
        Token::GreaterOrEqual => (Infix::Comparison(Relation::Ge), 1),
        Token::Plus => (Infix::Arithmetic(Operator::Add), 2),
        Token::Minus => (Infix::Arithmetic(Operator::Sub), 2),
        Token::Star => (Infix::Arithmetic(Operator::Mul), 3),
        Token::Slash => (Infix::Arithmetic(Operator::Div), 3),
        _ => return None,
    })
}
