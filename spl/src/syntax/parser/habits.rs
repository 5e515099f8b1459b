//! Names the habits of other languages, and shows SPL's way.
//!
//! Words such as `for` are ordinary names, so a habit is sought only where a rule has failed.

use logos::Logos;

use super::{Parser, Token, next_token};
use crate::ast::Mode;
use crate::syntax::disposal::dispose_statements;
use crate::syntax::near_misses::{foreign_statement, way_around_operator};
use crate::{Code, Diagnostic, Span};

/// The most of a user's text that advice repeats.
const LONGEST_QUOTE: usize = 40;

impl<'text> Parser<'text> {
    /// If the halted statement starts with a word such as `for`, reports that alone and passes it.
    #[cold]
    pub(super) fn recover_from_foreign_statement(&mut self, first: Span) -> bool {
        let word = self.text_of(first);
        let Some((message, help)) = foreign_statement(word) else { return false };
        let mut lexer = Token::lexer(self.text);
        lexer.bump(first.end as usize);
        let is_meant_as_name = match next_token(&mut lexer.clone()) {
            Token::Assign | Token::OpenBracket | Token::Equal => true,
            Token::OpenParen => !matches!(word, "for" | "return"),
            _ => false,
        };
        if is_meant_as_name || self.has_given_up {
            return false;
        }
        while self.errors.pop_if(|error| error.span.start >= first.end).is_some() {}
        self.lexer = lexer;
        self.span = first;
        self.open_parens = 0;
        self.pass_quietly();
        self.report(Diagnostic::new(Code::Syntax, first, message).with_help(help));
        match word {
            "for" => self.pass_loop_header(),
            "do" | "then" => self.report_illegal_tokens(),
            _ => {
                self.pass_rest_of_statement();
                return true;
            }
        }
        if !self.at_block_end() {
            dispose_statements(vec![*self.nested(Self::branch)]);
        }
        true
    }

    /// Rewords the error of a halted expression or assignment, which begins at `start`.
    #[cold]
    pub(super) fn name_habit_in_expression(&mut self, start: u32) {
        if self.error_of_halt().is_none() {
            return;
        }
        let last = self.previous;
        let here = self.span;
        let (before, after) = self.text.split_at(here.start as usize);
        let last_text = self.text_of(last);
        let word = self.text_of(here);
        let target = self.quote(Span { start, end: last.end.max(start) });
        let two_from = |start: u32| Span { start, end: start + 2 };

        let step = ["++", "--"].into_iter().find_map(|step| {
            let is_whole_statement = || after[2..].trim_start().starts_with(';');
            if after.starts_with(step) {
                Some((step, here.start, target.filter(|_| is_whole_statement())))
            } else if last.start >= start && self.text[last.start as usize..].starts_with(step) {
                Some((step, last.start, None))
            } else {
                (last.start > start && before[..last.end as usize].ends_with(step))
                    .then(|| (step, last.end - 2, None))
            }
        });
        if let Some((step, at, target)) = step {
            let target = target.unwrap_or("i");
            let sign = &step[..1];
            let help = format!("write `{target} := {target} {sign} 1;`, as a statement of its own");
            self.reword(two_from(at), &format!("SPL has no operator `{step}`"), &help);
        } else if matches!(word, "+" | "-" | "*" | "/") && after[1..].starts_with('=') {
            let target = target.unwrap_or("x");
            let help = format!("write `{target} := {target} {word} (...);`");
            self.reword(two_from(here.start), &format!("SPL has no operator `{word}=`"), &help);
        } else if self.held == Token::OpenParen && is_name(last_text) && last.start >= start {
            let name = self.quote(last).unwrap_or("f");
            let help = format!(
                "pass a variable by `ref` for the result, as in `{name}(..., result);`, then use it"
            );
            self.reword(last, "a call is a statement, and has no value", &help);
        } else if let Some(help) = way_around_operator(word) {
            self.reword(here, &format!("SPL has no operator `{word}`"), help);
        } else if target == Some("int") && self.held == Token::Name {
            let name = self.quote(here).unwrap_or("x");
            if let Some(error) = self.error_of_halt() {
                error.help = Some(format!("a variable is declared as in `var {name}: int;`"));
            }
        }
    }

    /// Fails behind a variable's name. A local's habit is named once its declaration has ended.
    #[cold]
    #[inline(never)]
    pub(super) fn missing_colon(&mut self, mode: Mode) {
        let name = self.previous;
        self.fail("`:`");
        if mode != Mode::Var && self.held == Token::Comma {
            let help = format!("write `{}: int, ...: int`", self.quote(name).unwrap_or("x"));
            self.reword(self.span, "each parameter needs a type of its own", &help);
        }
    }

    /// Rewords the error of a halted `var`, which declares `name`.
    #[cold]
    pub(super) fn name_habit_in_local(&mut self, name: Span) {
        let here = self.span;
        let name = self.quote(name).unwrap_or("x");
        match self.held {
            Token::Comma => self.reword(
                here,
                "a `var` declares only one variable",
                &format!("give each its own, as in `var {name}: int; var ...: int;`"),
            ),
            Token::Assign | Token::Equal => {
                let help = format!(
                    "write `var {name}: int;`, and `{name} := ...;` after the last declaration"
                );
                self.reword(here, "a variable cannot be given a value in its declaration", &help);
                if self.peek() == Token::OpenBrace {
                    self.pass_list_of_values();
                }
            }
            _ => {}
        }
    }

    /// The error for `proc f(): int` or `proc f() -> int`, if this token starts such a type.
    #[cold]
    pub(super) fn result_type(&self) -> Option<Diagnostic> {
        let is_arrow = self.text[self.span.start as usize..].starts_with("->");
        let is_type = self.token == Token::Name && self.text_of(self.span) == "int";
        (self.token == Token::Colon || is_arrow || is_type).then(|| {
            self.error("a procedure has no result type").with_help(
                "hand the result back in a `ref` parameter, as in `proc f(n: int, ref result: int)`",
            )
        })
    }

    /// The text at `span`, if it is fit to be repeated.
    fn quote(&self, span: Span) -> Option<&'text str> {
        let is_fit = |text: &&str| {
            (1..=LONGEST_QUOTE).contains(&text.len()) && !text.contains(['\n', '\r', ':'])
        };
        Some(self.text_of(span)).filter(is_fit)
    }

    /// The error that halted the rules, unless the token was excused or has a better one.
    fn error_of_halt(&mut self) -> Option<&mut Diagnostic> {
        let is_plain = |error: &&mut Diagnostic| {
            error.span == self.span && error.code == Code::Syntax && error.help.is_none()
        };
        self.errors.last_mut().filter(is_plain)
    }

    fn reword(&mut self, span: Span, message: &str, help: &str) {
        if let Some(error) = self.error_of_halt() {
            *error = Diagnostic::new(Code::Syntax, span, message).with_help(help);
        }
    }

    /// Takes a token, and reports no illegal one behind it: that belongs to the same habit.
    fn pass_quietly(&mut self) {
        self.previous = self.span;
        self.read_token();
    }

    fn pass_rest_of_statement(&mut self) {
        while !self.at_boundary() && !self.starts_line() && self.token != Token::End {
            self.pass_quietly();
        }
        self.report_illegal_tokens();
        self.eat(Token::Semicolon);
    }

    /// Passes C's `(...; ...; ...)`, or Pascal's `i := 1 to 9 do`.
    fn pass_loop_header(&mut self) {
        let is_in_parens = self.token == Token::OpenParen;
        let mut depth = 0;
        while !matches!(self.token, Token::OpenBrace | Token::CloseBrace | Token::End)
            && (is_in_parens || !self.starts_line())
        {
            depth += i32::from(self.token == Token::OpenParen);
            depth -= i32::from(self.token == Token::CloseParen);
            let is_last = if is_in_parens { depth == 0 } else { self.text_of(self.span) == "do" };
            self.pass_quietly();
            if is_last {
                break;
            }
        }
        self.report_illegal_tokens();
    }

    /// Passes `= {{1, 2}, {3, 4}}`, whose braces would look like blocks. The rules stay halted.
    fn pass_list_of_values(&mut self) {
        let mut depth = 0;
        self.pass_quietly();
        while !matches!(self.token, Token::Semicolon | Token::End) {
            depth += i32::from(self.token == Token::OpenBrace);
            depth -= i32::from(self.token == Token::CloseBrace);
            self.pass_quietly();
            if depth == 0 {
                break;
            }
        }
        self.held = std::mem::replace(&mut self.token, Token::Halt);
    }
}

fn is_name(token: &str) -> bool {
    Token::lexer(token).next() == Some(Ok(Token::Name))
}
