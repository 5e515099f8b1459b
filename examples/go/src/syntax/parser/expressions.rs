//! Expressions.

use super::Parser;
use crate::constants::Constant;
use crate::syntax::ast::Expr;
use crate::syntax::lexer::Token;
use crate::syntax::{Direction, Name, Operator, Span, literals};
use crate::types::Basic;

impl Parser<'_> {
    pub(super) fn expressions(&mut self) -> Vec<Expr> {
        let mut exprs = vec![self.expression()];
        while self.eat(Token::Comma) {
            exprs.push(self.expression());
        }
        exprs
    }

    pub(super) fn expression(&mut self) -> Expr {
        self.binary(0)
    }

    /// Takes the operators whose precedence is above the given one.
    fn binary(&mut self, above: u8) -> Expr {
        let start = self.start();
        let mut left = self.unary();
        while let Token::Operator(op) = self.token()
            && op.precedence() > above
        {
            self.advance();
            let right = self.binary(op.precedence()).into();
            left = Expr::Binary { op, left: left.into(), right, span: self.since(start) };
        }
        left
    }

    fn unary(&mut self) -> Expr {
        use Operator::*;
        let start = self.start();
        let Token::Operator(op @ (Add | Subtract | Not | Xor | And | Multiply | Arrow | Tilde)) =
            self.token()
        else {
            return self.primary();
        };
        self.advance();
        let mut inner = crate::deep(|| self.unary());
        let span = self.since(start);
        match op {
            Multiply => Expr::Star { inner: inner.into(), span },
            Arrow if move_arrows(&mut inner, start) => inner,
            _ => Expr::Unary { op, inner: inner.into(), span },
        }
    }

    fn primary(&mut self) -> Expr {
        let start = self.start();
        let mut expr = self.operand();
        loop {
            expr = match self.token() {
                // The statement takes the `.(type)` of a type switch.
                Token::Dot if self.is_in_head && self.is_at_type_guard() => return expr,
                Token::Dot => {
                    self.advance();
                    if self.eat(Token::Open) { self.assertion(expr) } else { self.selector(expr) }
                }
                Token::OpenBracket => self.index_or_slice(expr),
                Token::Open => self.call(expr),
                Token::OpenBrace if self.is_literal_type(&expr) => {
                    self.composite(Some(expr.into()), start)
                }
                _ => return expr,
            };
        }
    }

    pub(super) fn is_at_type_guard(&self) -> bool {
        let open = self.lexer.next();
        self.is_at(Token::Dot) && open.token == Token::Open && open.next().token == Token::Type
    }

    fn is_literal_type(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Name { .. } | Expr::Selector { .. } | Expr::Index { .. } => !self.is_in_head,
            Expr::ArrayType { .. } | Expr::SliceType { .. } => true,
            _ => matches!(expr, Expr::MapType { .. } | Expr::StructType { .. }),
        }
    }

    fn operand(&mut self) -> Expr {
        let start = self.start();
        match self.token() {
            Token::Name => {
                let (name, span) = self.name();
                Expr::Name { name, span }
            }
            Token::Number | Token::Rune | Token::String => self.literal(),
            Token::Open => {
                self.advance();
                let inner = self.nested(Self::expression).into();
                self.close(Token::Close);
                Expr::Paren { inner, span: self.since(start) }
            }
            _ if self.is_at_type() => match self.ty() {
                Expr::FuncType { mut func, .. } if self.is_at(Token::OpenBrace) => {
                    self.body(&mut func);
                    Expr::Closure { func, span: self.since(start) }
                }
                ty => ty,
            },
            _ => {
                self.expected("an expression");
                Expr::Bad { span: self.since(start) }
            }
        }
    }

    fn literal(&mut self) -> Expr {
        let text = self.lexer.token_text();
        let span = self.lexer.span;
        let decoded = match self.token() {
            Token::Number => literals::number(text),
            Token::Rune => {
                literals::rune(text).map(|it| (Basic::UntypedRune, u64::from(it).into()))
            }
            _ => {
                literals::string(text).map(|it| (Basic::UntypedString, Constant::String(it.into())))
            }
        };
        self.advance();
        match decoded {
            Ok((kind, constant)) => Expr::Literal { kind, constant, span },
            Err(message) => {
                self.error(span, message);
                Expr::Bad { span }
            }
        }
    }

    /// Behind the dot. A missing name is empty, so that an editor can complete it.
    pub(super) fn selector(&mut self, base: Expr) -> Expr {
        let start = base.span().start;
        let name = self.lexer.token_text();
        let name = Name::from(if self.expect(Token::Name, "a name") { name } else { "" });
        Expr::Selector { base: base.into(), name, span: self.since(start) }
    }

    fn assertion(&mut self, base: Expr) -> Expr {
        let start = base.span().start;
        let ty = self.nested(Self::ty).into();
        self.close(Token::Close);
        Expr::Assertion { base: base.into(), ty, span: self.since(start) }
    }

    fn index_or_slice(&mut self, base: Expr) -> Expr {
        let start = base.span().start;
        let base = Box::new(base);
        self.advance();
        let bound = |parser: &mut Self| {
            let is_there = !matches!(parser.token(), Token::Colon | Token::CloseBracket);
            is_there.then(|| parser.nested(Self::expression))
        };
        let low = bound(self);
        if !self.eat(Token::Colon) {
            let mut indices = Vec::from_iter(low);
            if indices.is_empty() {
                self.expected("an index");
                indices.push(Expr::Bad { span: self.since(self.end) });
            }
            match self.eat(Token::Comma) {
                true => indices.extend(self.items(Token::CloseBracket, Self::expression)),
                false => self.close(Token::CloseBracket),
            }
            return Expr::Index { base, indices, span: self.since(start) };
        }
        let high = bound(self).map(Box::new);
        if high.is_none() && self.is_at(Token::Colon) {
            self.expected("the middle index");
        }
        let max = self.eat(Token::Colon).then(|| self.nested(Self::expression).into());
        self.close(Token::CloseBracket);
        Expr::Slice { base, low: low.map(Box::new), high, max, span: self.since(start) }
    }

    fn call(&mut self, callee: Expr) -> Expr {
        let start = callee.span().start;
        self.advance();
        let mut spreads = false;
        let args = self.items(Token::Close, |parser| {
            if spreads {
                parser.expected("`)` behind `...`");
            }
            let arg = parser.expression();
            spreads = parser.eat(Token::Ellipsis);
            arg
        });
        Expr::Call { callee: callee.into(), args, spreads, span: self.since(start) }
    }

    fn composite(&mut self, ty: Option<Box<Expr>>, start: u32) -> Expr {
        self.advance();
        let element = |parser: &mut Self| match parser.token() {
            Token::OpenBrace => parser.composite(None, parser.start()),
            _ => parser.expression(),
        };
        let elements = self.items(Token::CloseBrace, |parser| {
            let start = parser.start();
            let first = element(parser);
            if !parser.eat(Token::Colon) {
                return first;
            }
            let key = if let Expr::Name { name, span } = first {
                Expr::Key { name, span }
            } else {
                first
            };
            let element = element(parser).into();
            Expr::Keyed { key: key.into(), element, span: parser.since(start) }
        });
        Expr::Composite { ty, elements, span: self.since(start) }
    }
}

/// An arrow before a channel type belongs to its `chan`, whose own arrow then belongs to the next.
fn move_arrows(mut ty: &mut Expr, start: u32) -> bool {
    let Expr::ChanType { span, .. } = ty else { return false };
    span.start = start;
    while let Expr::ChanType { direction, element, .. } = ty {
        match std::mem::replace(direction, Direction::Receive) {
            Direction::Send => ty = element,
            old => return old == Direction::Both,
        }
    }
    false
}

impl Expr {
    pub(super) fn span(&self) -> Span {
        use Expr::*;
        let (Name { span, .. }
        | Key { span, .. }
        | Literal { span, .. }
        | Composite { span, .. }
        | Keyed { span, .. }
        | Closure { span, .. }
        | Paren { span, .. }
        | Selector { span, .. }
        | Index { span, .. }
        | Slice { span, .. }
        | Assertion { span, .. }
        | Call { span, .. }
        | Star { span, .. }
        | Unary { span, .. }
        | Binary { span, .. }
        | ArrayType { span, .. }
        | SliceType { span, .. }
        | MapType { span, .. }
        | ChanType { span, .. }
        | FuncType { span, .. }
        | StructType { span, .. }
        | InterfaceType { span, .. }
        | Bad { span }) = self;
        *span
    }
}
