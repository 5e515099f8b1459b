//! Reports each mistake once, and finds the place to go on from.

use super::{Parser, Token};
use crate::syntax::lexer::KEYWORDS;
use crate::syntax::near_misses::{illegal_text, keyword_in_other_case, wrong_case};
use crate::{Code, Diagnostic, Span};

/// Keeps a huge file of noise from filling the memory with messages.
pub(super) const MAX_ERRORS: usize = 1_000_000;

impl Parser<'_> {
    /// A syntax error at this token, or behind the last one at the end of the text.
    pub(super) fn error(&self, message: impl AsRef<str>) -> Diagnostic {
        let span =
            if self.token == Token::End { Span::empty_at(self.previous.end) } else { self.span };
        Diagnostic::new(Code::Syntax, span, message)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Diagnostic {
        self.error(match self.token {
            Token::End => format!("expected {expected}, found the end of the file"),
            _ => format!("expected {expected}, found `{}`", self.text_of(self.span)),
        })
    }

    #[cold]
    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() >= MAX_ERRORS {
            self.give_up(format!("the file has more than the limit of {MAX_ERRORS} syntax errors"));
        } else if !self.has_given_up {
            self.errors.push(error);
        }
    }

    /// Reports an error that this token brought to light, unless it has had one.
    pub(super) fn report_here(&mut self, error: Diagnostic) {
        if self.excused != Some(self.span.start) {
            self.excuse_token();
            self.report(error);
        }
    }

    pub(super) fn excuse_token(&mut self) {
        self.excused = Some(self.span.start);
    }

    /// Reports that something else was expected, and halts the rules until one recovers.
    #[cold]
    pub(super) fn fail(&mut self, expected: &str) {
        if self.token != Token::Halt {
            self.fail_with(
                self.wrong_case_nearby(expected).unwrap_or_else(|| self.unexpected(expected)),
            );
        }
    }

    #[cold]
    pub(super) fn fail_with(&mut self, error: Diagnostic) {
        if self.token != Token::Halt {
            self.report_here(error);
            self.held = std::mem::replace(&mut self.token, Token::Halt);
        }
    }

    /// Reports that a limit is passed, and jumps to the end of the text.
    #[cold]
    pub(super) fn give_up(&mut self, message: String) {
        if !std::mem::replace(&mut self.has_given_up, true) {
            self.errors.push(Diagnostic::new(Code::LimitExceeded, self.span, message));
            self.lexer.bump(self.lexer.remainder().len());
            self.token = Token::End;
        }
    }

    /// Passes over block comments. Other illegal text stays, and halts the rule that meets it.
    #[cold]
    pub(super) fn report_illegal_tokens(&mut self) {
        while self.token == Token::BlockComment {
            let is_closed = self.text_of(self.span)[2..].ends_with("*/");
            self.report(illegal_text("/*", self.span));
            self.read_token();
            if !is_closed {
                self.excuse_token();
            }
        }
        if self.token == Token::Illegal {
            self.excuse_token();
            self.report(illegal_text(self.text_of(self.span), self.span));
        }
    }

    #[cold]
    pub(super) fn missing_name(&mut self, expected: &str) {
        let word = self.text_of(self.span);
        if self.token != Token::Halt && KEYWORDS.contains(&word) && !self.starts_line() {
            let error = self
                .unexpected(expected)
                .with_note(format!("`{word}` is a keyword, so it cannot be a name"));
            self.report_here(error);
            self.advance();
            // Whatever was meant, the next token is part of the same mistake.
            self.excuse_token();
        } else {
            self.fail(expected);
        }
    }

    /// If a new statement seems to start here, goes on as if the `;` had been written.
    #[cold]
    pub(super) fn missing_semicolon(&mut self) {
        let is_only_forgotten = match self.token {
            Token::CloseBrace | Token::Else | Token::End => true,
            Token::Name | Token::If | Token::While | Token::Var | Token::Type | Token::Proc => {
                self.starts_line()
            }
            _ => false,
        };
        if is_only_forgotten {
            let span = Span::empty_at(self.previous.end);
            self.report_here(
                Diagnostic { span, ..self.unexpected("`;`") }.with_help("add `;` here"),
            );
        } else {
            self.fail("`;`");
        }
    }

    /// Takes the `{` of a procedure, or recovers. Says whether there is a body to parse.
    pub(super) fn enter_procedure_body(&mut self) -> bool {
        if matches!(self.token, Token::Name | Token::Var | Token::If | Token::While)
            && self.starts_line()
        {
            self.report_here(self.unexpected("`{`"));
            return true;
        }
        if self.token != Token::OpenBrace {
            match self.result_type() {
                Some(error) => self.fail_with(error),
                None => self.fail("`{`"),
            }
            self.skip_until(|parser| parser.token == Token::OpenBrace || parser.at_global());
        }
        self.eat(Token::OpenBrace)
    }

    /// If the rules are halted, skips the rest of a statement or declaration.
    #[inline]
    pub(super) fn recover_after_statement(&mut self) {
        if self.token == Token::Halt {
            self.skip_until(Self::at_boundary);
            if !self.eat(Token::Semicolon) {
                self.excuse_token();
            }
        }
    }

    /// Skips to the statement that a faulty condition guards.
    #[cold]
    pub(super) fn recover_after_condition(&mut self) {
        self.name_habit_in_expression(0);
        let first = self.errors.len().saturating_sub(1);
        self.skip_until(Self::at_boundary);
        // `a && b && c` is one mistake.
        let mut errors = self.errors.split_off(first);
        errors.dedup_by(|one, other| one.message == other.message);
        self.errors.append(&mut errors);
        self.excuse_token();
    }

    /// Ends a halt, and skips tokens up to one that `is_goal` accepts.
    pub(super) fn skip_until(&mut self, is_goal: fn(&Self) -> bool) {
        if self.token == Token::Halt {
            self.token = self.held;
        }
        while self.token != Token::End && !is_goal(self) {
            match self.token {
                Token::OpenParen => self.open_parens += 1,
                Token::CloseParen => self.open_parens = self.open_parens.saturating_sub(1),
                _ => {}
            }
            self.advance();
        }
        self.open_parens = 0;
    }

    /// Whether a type or procedure starts here, rather than a keyword being misused as a name.
    pub(super) fn at_global(&self) -> bool {
        match self.token {
            Token::Proc | Token::Type => self.peek() == Token::Name,
            Token::Name => {
                matches!(keyword_in_other_case(self.text_of(self.span)), Some("proc" | "type"))
                    && self.peek() == Token::Name
            }
            _ => false,
        }
    }

    /// Whether a statement starts or ends here.
    pub(super) fn at_boundary(&self) -> bool {
        match self.token {
            Token::OpenBrace | Token::CloseBrace | Token::Else => true,
            // Within parentheses and within a line, it is more likely a mistyped `,` or C's `for`.
            Token::Semicolon => self.open_parens == 0 || self.ends_line(),
            Token::If | Token::While => self.peek() == Token::OpenParen,
            Token::Var | Token::Proc | Token::Type => self.peek() == Token::Name,
            _ => false,
        }
    }

    /// The error for `array [2] OF int`, where the keyword is due, or for `VAR x`, where it is past.
    fn wrong_case_nearby(&self, expected: &str) -> Option<Diagnostic> {
        let word = self.text_of(self.span);
        if expected.trim_matches('`').eq_ignore_ascii_case(word) {
            return wrong_case(word, self.span);
        }
        let could_follow_keyword =
            matches!(self.token, Token::Name | Token::If | Token::OpenBrace | Token::OpenBracket);
        wrong_case(self.text_of(self.previous), self.previous).filter(|_| could_follow_keyword)
    }

    pub(super) fn starts_line(&self) -> bool {
        self.text_of(Span { start: self.previous.end, end: self.span.start }).contains(['\n', '\r'])
    }

    fn ends_line(&self) -> bool {
        let rest = self
            .lexer
            .remainder()
            .trim_start_matches(|next: char| next.is_whitespace() && !matches!(next, '\n' | '\r'));
        rest.starts_with(['\n', '\r']) || rest.starts_with("//")
    }
}
