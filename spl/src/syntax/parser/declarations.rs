//! The grammar of declarations and types.

use super::{Parser, Token};
use crate::ast::{Global, Mode, Type, Variable};
use crate::diagnostics::nearest_name;
use crate::syntax::disposal::dispose_type;
use crate::syntax::near_misses::{keyword_in_other_case, wrong_case};
use crate::{Name, Span};

impl Parser<'_> {
    /// Parses the rest of the text, as far as the items are asked for.
    pub(super) fn globals(&mut self) -> impl Iterator<Item = Global> {
        // Parsed but not yet handed over, the first one last.
        let mut waiting = Vec::new();
        std::iter::from_fn(move || {
            while waiting.is_empty() && self.token != Token::End {
                self.global(&mut waiting);
                waiting.reverse();
            }
            waiting.pop()
        })
    }

    /// Adds nothing for text that is no declaration.
    #[inline]
    pub(super) fn global(&mut self, globals: &mut Vec<Global>) {
        match self.token {
            Token::Type => globals.push(self.type_declaration()),
            Token::Proc => globals.push(self.procedure()),
            Token::Var => self.misplaced_variable(
                "SPL has no global variables",
                "declare it in a procedure, and pass it to others by `ref`",
            ),
            _ => self.stray_global(),
        }
        globals.append(&mut self.misplaced_types);
    }

    pub(super) fn type_declaration(&mut self) -> Global {
        let start = self.span.start;
        self.advance();
        let (name, name_span) = self.name("a name");
        self.expect(Token::Equal, "`=`");
        let ty = self.type_expression();
        self.semicolon();
        self.recover_after_statement();
        Global::Type { name, ty, span: self.span_from(start), name_span }
    }

    /// Reports a variable where none may be, and still checks its syntax.
    pub(super) fn misplaced_variable(&mut self, message: &str, help: &str) {
        self.report_here(self.error(message).with_help(help));
        dispose_type(self.local().ty);
    }

    fn stray_global(&mut self) {
        let word = self.text_of(self.span);
        let meant = match keyword_in_other_case(word) {
            Some("proc") => Some(Token::Proc),
            Some("type") => Some(Token::Type),
            _ => None,
        };
        if let Some((token, error)) = meant.zip(wrong_case(word, self.span)) {
            self.token = token;
            return self.report_here(error);
        }
        let mut error = self.unexpected("`proc` or `type`");
        if self.token == Token::Name
            && let Some(keyword) = nearest_name(self.intern(word), ["proc", "type"].map(Name::new))
        {
            error = error.with_help(format!("did you mean `{keyword}`?"));
        }
        if self.peek() == Token::Name && matches!(word, "int" | "void") {
            error = error.with_help(
                "a procedure starts with `proc` and has no result type; results go in `ref` parameters",
            );
        }
        self.report_here(error);
        self.advance();
        self.skip_until(Self::at_global);
    }

    fn procedure(&mut self) -> Global {
        let start = self.span.start;
        self.advance();
        let (name, name_span) = self.name("a name");
        let params = self.list(Self::parameter);
        let mut locals = Vec::new();
        let mut body = Vec::new();
        let mut is_closed = false;
        let opening = self.span;
        self.may_lack_brace = false;
        if self.enter_procedure_body() {
            // A faulty statement may be a declaration gone wrong, so `var` may still follow it.
            let mut has_statement = false;
            while !self.at_block_end() {
                if self.token == Token::Var && !has_statement {
                    locals.push(self.local());
                } else {
                    let errors_before = self.errors.len();
                    let was_legal = self.token != Token::Illegal;
                    body.push(self.statement());
                    has_statement |= was_legal && self.errors.len() == errors_before;
                }
            }
            is_closed = self.token == Token::CloseBrace;
            self.close_block(opening);
        }
        // Whoever types on in an open procedure is inside it.
        let end = if is_closed { self.previous.end } else { self.span.start };
        Global::Proc { name, params, locals, body, span: Span { start, end }, name_span }
    }

    fn parameter(&mut self) -> Variable {
        let start = self.span.start;
        if self.eat(Token::Ref) {
            return self.variable(Mode::Ref, start);
        }
        if self.token == Token::Name
            && self.text_of(self.span) == "val"
            && self.peek() == Token::Name
        {
            self.advance();
        }
        self.variable(Mode::Val, start)
    }

    fn local(&mut self) -> Variable {
        let start = self.span.start;
        self.advance();
        let variable = self.variable(Mode::Var, start);
        self.semicolon();
        if self.token == Token::Halt {
            self.name_habit_in_local(variable.name_span);
            self.recover_after_statement();
        }
        Variable { span: self.span_from(start), ..variable }
    }

    fn variable(&mut self, mode: Mode, start: u32) -> Variable {
        let (name, name_span) = self.name("a name");
        if !self.eat(Token::Colon) {
            self.missing_colon(mode);
        }
        let ty = self.type_expression();
        Variable { mode, name, ty, span: self.span_from(start), name_span }
    }

    fn type_expression(&mut self) -> Type {
        if self.token == Token::Array {
            return self.nested(Self::array_type);
        }
        let (name, span) = self.name("a type");
        Type::Named { name, span }
    }

    fn array_type(&mut self) -> Type {
        let start = self.span.start;
        self.advance();
        self.expect(Token::OpenBracket, "`[`");
        let length = self.literal("a number");
        self.expect(Token::CloseBracket, "`]`");
        self.expect(Token::Of, "`of`");
        let element = Box::new(self.type_expression());
        Type::Array { length, element, span: self.span_from(start) }
    }
}
