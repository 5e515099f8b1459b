//! From text to terms, by recursive descent. A `#` starts a comment.
//!
//! ```text
//! file    = { name { name } "=" term ";" }
//! term    = operand { operand } { "+" operand { operand } }
//! operand = atom { "." name }
//! atom    = integer | "true" | "false" | name | "(" term [ "," term ] ")" | "\" name "->" term
//!         | "let" [ "rec" ] name "=" term "in" term | "if" term "then" term "else" term
//!         | "[" [ term { "," term } ] "]" | "{" [ name "=" term { "," name "=" term } ] "}"
//! ```

use std::collections::HashSet;
use std::ops::Range;

use super::error::Error;
use super::syntax::ast::{Binding, Definition, Field, Parameter, Program, Term};

const KEYWORDS: [&str; 8] = ["let", "rec", "in", "if", "then", "else", "true", "false"];
const AFTER_APPLICATION: [&str; 10] = ["", "+", ",", ";", ")", "]", "}", "in", "then", "else"];

/// A program whose one definition has no name.
pub fn parse_term(text: &str) -> Result<Program, Error> {
    let mut parser = Parser { text, end: 0 };
    parser.with_stack(|parser| {
        let value = *parser.term()?;
        if !parser.peek().is_empty() {
            return parser.expected("the end");
        }
        let definition = Definition { name: String::new(), value, span: 0..text.len() };
        Ok(Program { definitions: vec![definition] })
    })
}

/// After a syntax error it goes on at the next `;`.
pub fn parse_file(text: &str) -> (Program, Vec<Error>) {
    let mut parser = Parser { text, end: 0 };
    let mut definitions = Vec::new();
    let mut errors = Vec::new();
    parser.with_stack(|parser| {
        while !parser.peek().is_empty() {
            definitions.extend(parser.definition(&mut errors));
        }
    });
    (Program { definitions }, errors)
}

struct Parser<'a> {
    text: &'a str,
    /// Where the last token that was taken ends.
    end: usize,
}

impl<'a> Parser<'a> {
    fn definition(&mut self, errors: &mut Vec<Error>) -> Option<Definition> {
        let start = self.start();
        let name = self.name("a name");
        let after_name = self.end;
        let value = name.clone().and_then(|_| self.function()).and_then(|value| {
            self.require(";")?;
            Ok(*value)
        });
        let value = value.unwrap_or_else(|error| {
            errors.push(error);
            while !self.take(";") && !self.peek().is_empty() {
                self.take(self.peek());
            }
            Term::Unreadable { span: self.since(after_name) }
        });
        Some(Definition { name: name.ok()?, value, span: self.since(start) })
    }

    /// The parameters of a definition, as lambdas around its term.
    fn function(&mut self) -> Result<Box<Term>, Error> {
        if self.take("=") {
            return self.term();
        }
        let start = self.start();
        let parameter = self.parameter("a name or `=`")?;
        let body = self.with_stack(Self::function)?;
        Ok(Box::new(Term::Lambda { parameter, body, span: self.since(start) }))
    }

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
        let mut function = self.operand()?;
        while !AFTER_APPLICATION.contains(&self.peek()) {
            let argument = self.operand()?;
            function = Box::new(Term::Apply { function, argument, span: self.since(start) });
        }
        Ok(function)
    }

    fn operand(&mut self) -> Result<Box<Term>, Error> {
        let start = self.start();
        let mut record = self.with_stack(Self::atom)?;
        while self.take(".") {
            let label = self.name("a label")?;
            record = Box::new(Term::Select { record, label, span: self.since(start) });
        }
        Ok(record)
    }

    fn atom(&mut self) -> Result<Box<Term>, Error> {
        let start = self.start();
        let token = self.peek();
        Ok(Box::new(if self.take("\\") {
            let parameter = self.parameter("a name")?;
            let body = self.term_after("->")?;
            Term::Lambda { parameter, body, span: self.since(start) }
        } else if self.take("let") {
            let is_recursive = self.take("rec");
            let binding = self.binding("a name")?;
            let body = self.term_after("in")?;
            match is_recursive {
                true => Term::LetRec { binding, body, span: self.since(start) },
                false => Term::Let { binding, body, span: self.since(start) },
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
        } else if self.take("[") {
            let items = self.items("]", |parser| Ok(*parser.term()?))?;
            Term::List { items, span: self.since(start) }
        } else if self.take("{") {
            let mut labels = HashSet::new();
            let fields = self.items("}", |parser| parser.field(&mut labels))?;
            Term::Record { fields, span: self.since(start) }
        } else if self.take("true") || self.take("false") {
            Term::Bool { span: self.since(start) }
        } else if is_integer(token) {
            self.take(token);
            Term::Int { span: self.since(start) }
        } else {
            Term::Var { name: self.name("a term")?, span: self.since(start) }
        }))
    }

    fn parameter(&mut self, wanted: &str) -> Result<Parameter, Error> {
        let start = self.start();
        Ok(Parameter { name: self.name(wanted)?, span: self.since(start) })
    }

    fn binding(&mut self, wanted: &str) -> Result<Binding, Error> {
        let start = self.start();
        let name = self.name(wanted)?;
        let value = self.term_after("=")?;
        Ok(Binding { name, value, span: self.since(start) })
    }

    /// `labels` are those of the fields before it.
    fn field(&mut self, labels: &mut HashSet<&'a str>) -> Result<Field, Error> {
        if !labels.insert(self.peek()) {
            return self.expected("a new label");
        }
        let Binding { name, value, span } = self.binding("a label")?;
        Ok(Field { label: name, value: *value, span })
    }

    /// Items with commas between them, and the token after them.
    fn items<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        if self.take(closer) {
            return Ok(items);
        }
        while items.is_empty() || self.take(",") {
            items.push(item(self)?);
        }
        self.require(closer)?;
        Ok(items)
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
        let span = self.start()..self.start() + self.peek().len();
        Err(Error::new(span, format!("expected {wanted}, found {found}")))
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
        let mut rest = self.text[self.end..].trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
        }
        self.text.len() - rest.len()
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
