//! The grammar of statements.

use super::{Parser, Token};
use crate::Span;
use crate::ast::{Expr, Stmt};
use crate::syntax::disposal::dispose_statements;
use crate::syntax::near_misses::wrong_case;

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Stmt {
        let span = self.span;
        match self.token {
            Token::Name => return self.assignment_or_call(),
            Token::If => return self.nested(Self::if_statement),
            Token::While => return self.nested(Self::while_statement),
            Token::OpenBrace => return self.nested(Self::block),
            Token::Semicolon => self.advance(),
            _ => self.stray_statement(),
        }
        Stmt::Skip { span }
    }

    pub(super) fn at_block_end(&self) -> bool {
        match self.token {
            Token::CloseBrace | Token::End => true,
            Token::Proc => self.at_global(),
            Token::Type => self.may_lack_brace && self.at_global(),
            _ => false,
        }
    }

    pub(super) fn close_block(&mut self, opening: Span) {
        if !self.eat(Token::CloseBrace) && !self.may_lack_brace {
            self.report_here(
                self.unexpected("`}`").with_label(opening, "this block is still open"),
            );
        }
    }

    fn block(&mut self) -> Stmt {
        let opening = self.span;
        self.advance();
        let mut body = Vec::new();
        while !self.at_block_end() {
            body.push(self.statement());
        }
        self.close_block(opening);
        Stmt::Block { body, span: self.span_from(opening.start) }
    }

    fn if_statement(&mut self) -> Stmt {
        let start = self.span.start;
        self.advance();
        let condition = self.condition();
        let then = self.branch();
        let otherwise = self.eat(Token::Else).then(|| self.branch());
        Stmt::If { condition, then, otherwise, span: self.span_from(start) }
    }

    fn while_statement(&mut self) -> Stmt {
        let start = self.span.start;
        self.advance();
        let condition = self.condition();
        let body = self.branch();
        Stmt::While { condition, body, span: self.span_from(start) }
    }

    fn condition(&mut self) -> Expr {
        self.open_paren();
        let condition = self.expression();
        self.close_paren("`)`");
        if self.token == Token::Halt {
            self.recover_after_condition();
        }
        condition
    }

    /// To a reader, an `if` or `while` and its braces are one level of nesting.
    pub(super) fn branch(&mut self) -> Box<Stmt> {
        Box::new(if self.token == Token::OpenBrace { self.block() } else { self.statement() })
    }

    fn assignment_or_call(&mut self) -> Stmt {
        let (name, name_span) = self.name("a name");
        let statement = if self.token == Token::OpenParen {
            let args = self.list(Self::expression);
            // `IF (a < b)` reads as a call up to here.
            if self.token != Token::Semicolon
                && let Some(error) = wrong_case(self.text_of(name_span), name_span)
            {
                self.fail_with(error);
            }
            self.semicolon();
            Stmt::Call { name, args, span: self.span_from(name_span.start) }
        } else {
            let target = self.place(name, name_span);
            if !self.eat(Token::Assign) {
                self.missing_assignment(name_span);
            }
            let value = self.expression();
            self.semicolon();
            Stmt::Assign { target, value, span: self.span_from(name_span.start) }
        };
        if self.token == Token::Halt && !self.recover_from_foreign_statement(name_span) {
            self.recover_after_faulty_statement(name_span.start);
        }
        statement
    }

    #[cold]
    fn missing_assignment(&mut self, name: Span) {
        if self.token == Token::Equal {
            let error = self.error("`=` compares, and cannot assign");
            self.fail_with(error.with_help("write `:=` to assign"));
        }
        self.fail(if self.previous == name { "`:=` or `(`" } else { "`:=`" });
    }

    #[cold]
    fn stray_statement(&mut self) {
        match self.token {
            Token::Var => self.misplaced_variable(
                "a variable is declared among the statements",
                "move it to the start of the procedure, before the first statement",
            ),
            Token::Type if self.at_global() => {
                let error = self.error("a type is declared inside a procedure");
                self.report_here(
                    error.with_help("move it out, or close the procedure with `}` first"),
                );
                let declaration = self.type_declaration();
                self.misplaced_types.push(declaration);
                if self.at_global() || self.token == Token::End {
                    self.excuse_token();
                }
            }
            Token::Else => {
                self.may_lack_brace = true;
                let error = self.error("this `else` belongs to no `if`");
                self.report_here(
                    error.with_help("look before it for a missing `{` or `}`, or a `;` too many"),
                );
                self.advance();
            }
            _ => {
                self.fail("a statement");
                self.recover_after_faulty_statement(self.span.start);
            }
        }
    }

    /// What failed may have been meant as an `if`, so its block and its `else` are no new errors.
    #[cold]
    fn recover_after_faulty_statement(&mut self, start: u32) {
        self.name_habit_in_expression(start);
        self.recover_after_statement();
        if self.token == Token::OpenBrace {
            dispose_statements(vec![self.nested(Self::block)]);
        }
        if self.token == Token::Else {
            self.excuse_token();
        }
    }
}
