//! From text to terms, by recursive descent.
//!
//! ```text
//! term = atom { atom } { "+" atom { atom } }
//! atom = integer | "true" | "false" | name | "(" term [ "," term ] ")" | "\" name "->" term
//!      | "let" [ "rec" ] name "=" term "in" term | "if" term "then" term "else" term
//! ```

use std::ops::Range;

use crate::error::Error;
use crate::syntax::ast::{Program, Term};

const KEYWORDS: [&str; 8] = ["let", "rec", "in", "if", "then", "else", "true", "false"];
const AFTER_APPLICATION: [&str; 7] = ["", "+", ",", ")", "in", "then", "else"];

pub fn parse(text: &str) -> Result<Program, Error> {
    let mut parser = Parser { text, end: 0 };
    parser.with_stack(|parser| {
        let term = *parser.term()?;
        if parser.peek().is_empty() { Ok(Program { term }) } else { parser.expected("the end") }
    })
}

struct Parser<'a> {
    text: &'a str,
    /// Where the last token that was taken ends.
    end: usize,
}

impl<'a> Parser<'a> {
    fn term(&mut self) -> Result<Box<Term>, Error> {
        let start = self.start();
        let mut left = self.application()?;
        while self.take("+") {
            let right = self.application()?;
            left = Box::new(Term::Add { left, right, span: self.since(start) });
        }
        Ok(left)
    }

    fn application(&mut self) -> Result<Box<Term>, Error> {
        let start = self.start();
        let mut function = self.with_stack(Self::atom)?;
        while !AFTER_APPLICATION.contains(&self.peek()) {
            let argument = self.with_stack(Self::atom)?;
            function = Box::new(Term::Apply { function, argument, span: self.since(start) });
        }
        Ok(function)
    }

    fn atom(&mut self) -> Result<Box<Term>, Error> {
        let start = self.start();
        let token = self.peek();
        Ok(Box::new(if self.take("\\") {
            let name = self.name("a name")?;
            let body = self.term_after("->")?;
            Term::Lambda { name, body, span: self.since(start) }
        } else if self.take("let") {
            let is_recursive = self.take("rec");
            let name = self.name("a name")?;
            let bound = self.term_after("=")?;
            let body = self.term_after("in")?;
            match is_recursive {
                true => Term::LetRec { name, bound, body, span: self.since(start) },
                false => Term::Let { name, bound, body, span: self.since(start) },
            }
        } else if self.take("if") {
            let condition = self.term()?;
            let then = self.term_after("then")?;
            let otherwise = self.term_after("else")?;
            Term::If { condition, then, otherwise, span: self.since(start) }
        } else if self.take("(") {
            let left = self.term()?;
            let right = self.take(",").then(|| self.term()).transpose()?;
            self.require(")")?;
            let Some(right) = right else { return Ok(left) };
            Term::Pair { left, right, span: self.since(start) }
        } else if self.take("true") || self.take("false") {
            Term::Bool { span: self.since(start) }
        } else if is_integer(token) {
            self.take(token);
            Term::Int { span: self.since(start) }
        } else {
            Term::Var { name: self.name("a term")?, span: self.since(start) }
        }))
    }

    fn term_after(&mut self, token: &str) -> Result<Box<Term>, Error> {
        self.require(token)?;
        self.term()
    }

    fn name(&mut self, wanted: &str) -> Result<String, Error> {
        let token = self.peek();
        let is_word = token.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_name = is_word && !KEYWORDS.contains(&token);
        if is_name && self.take(token) { Ok(token.to_owned()) } else { self.expected(wanted) }
    }

    fn require(&mut self, token: &str) -> Result<(), Error> {
        if self.take(token) { Ok(()) } else { self.expected(&format!("`{token}`")) }
    }

    fn expected<T>(&self, wanted: &str) -> Result<T, Error> {
        let found = match self.peek() {
            "" => "the end".to_owned(),
            token if token.starts_with(char::is_control) => format!("`{}`", token.escape_debug()),
            token => format!("`{token}`"),
        };
        Err(Error::new(self.start(), format!("expected {wanted}, found {found}")))
    }

    fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.end = self.start() + token.len();
        }
        is_next
    }

    /// The next token, which is empty at the end.
    fn peek(&self) -> &'a str {
        let rest = &self.text[self.start()..];
        let ends_word = |c: char| !(c.is_alphanumeric() || c == '_' || c == '\'');
        match rest.find(ends_word).unwrap_or(rest.len()) {
            0 if rest.starts_with("->") => "->",
            0 => &rest[..rest.ceil_char_boundary(1)],
            length => &rest[..length],
        }
    }

    fn start(&self) -> usize {
        self.text.len() - self.text[self.end..].trim_start().len()
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.end
    }

    /// Runs `parse` with enough stack left to drop the deepest term that the text could hold,
    /// which is what a syntax error does.
    fn with_stack<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let room = (64 << 10) + 128 * self.text.len();
        stacker::maybe_grow(room, 2 * room, || parse(self))
    }
}

fn is_integer(token: &str) -> bool {
    !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_digit())
}
