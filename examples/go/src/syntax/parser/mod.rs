//! A parser by recursive descent. It always gives a tree, and takes any depth.

mod declarations;
mod expressions;
mod reparser;
mod statements;
mod types;

pub use self::reparser::Reparser;
use super::lexer::{Lexer, Token};
use super::{Name, Span, ast};

const MOST_ERRORS: usize = 100;
/// Spans have 32 bits, and a tree takes many times the size of its text.
pub const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

/// Whether the bodies of declared functions are parsed. An imported package needs none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bodies {
    Parse,
    Skip,
}

/// Parses a file. Of one that is not built, it reads only the package clause and the imports.
pub fn parse(text: &str, bodies: Bodies) -> (ast::File, Vec<SyntaxError>) {
    let mut parser = Parser::new(text, 0, bodies);
    let mut file = parser.header();
    while file.is_built && !parser.is_at(Token::End) {
        parser.top_level(&mut file.items);
    }
    parser.errors.truncate(MOST_ERRORS);
    (file, parser.errors)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The end of the last token that was taken.
    end: u32,
    bodies: Bodies,
    errors: Vec<SyntaxError>,
    /// After an error no other is reported, until the end of the statement.
    is_recovering: bool,
    /// In the head of an `if`, `for` or `switch`, a brace after a name opens the block.
    is_in_head: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: usize, bodies: Bodies) -> Parser<'a> {
        let fault = match text.len() > MOST_BYTES {
            true => Some((0, "a file may have at most 64 MiB")),
            false => memchr::memchr(0, text.as_bytes())
                .map(|at| (at, "this is no Go source, as it holds a NUL byte")),
        };
        let lexer = if fault.is_some() { Lexer::new("", 0) } else { Lexer::new(text, start) };
        let error = |(at, message): (usize, &str)| SyntaxError {
            span: Span::from(at..at),
            message: message.into(),
        };
        let errors = Vec::from_iter(fault.map(error));
        let is_recovering = fault.is_some();
        Parser { lexer, end: lexer.span.start, bodies, errors, is_recovering, is_in_head: false }
    }

    fn token(&self) -> Token {
        self.lexer.token
    }

    fn is_at(&self, token: Token) -> bool {
        self.token() == token
    }

    fn start(&self) -> u32 {
        self.lexer.span.start
    }

    fn since(&self, start: u32) -> Span {
        Span { start: start.min(self.end), end: self.end }
    }

    fn advance(&mut self) {
        if self.lexer.span.start < self.lexer.span.end {
            self.end = self.lexer.span.end;
        }
        self.lexer.advance();
    }

    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.is_at(token);
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, token: Token, what: &str) -> bool {
        let is_there = self.eat(token);
        if !is_there {
            self.expected(what);
        }
        is_there
    }

    fn name(&mut self) -> (Name, Span) {
        let name = (Name::from(self.lexer.token_text()), self.lexer.span);
        if self.expect(Token::Name, "a name") {
            name
        } else {
            (Name::from("_"), self.since(self.end))
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        if !self.is_recovering {
            self.errors.push(SyntaxError { span, message: message.into() });
        }
    }

    fn expected(&mut self, what: &str) {
        if self.is_recovering {
            return;
        }
        let text = self.lexer.token_text();
        let here = self.lexer.span;
        let last = self.since(self.end);
        let (span, message) = match self.token() {
            Token::Unclosed => (here, "this literal or comment is not closed".to_owned()),
            Token::Stray => (here, format!("{text:?} cannot stand in Go")),
            Token::End => (last, format!("expected {what} before the end of the file")),
            _ if self.is_at_function() => {
                (last, format!("expected {what} before the next function"))
            }
            _ if text.is_empty() => (last, format!("expected {what} before the end of the line")),
            _ => (
                here,
                format!("expected {what}, found `{:.30}`", text.lines().next().unwrap_or(text)),
            ),
        };
        self.error(span, message);
        self.is_recovering = true;
    }

    /// Whether a function is declared here, which ends all that is still open.
    fn is_at_function(&self) -> bool {
        if !self.is_at(Token::Func) || !self.lexer.text[..self.start() as usize].ends_with('\n') {
            return false;
        }
        let next = self.lexer.next();
        let name = if next.token == Token::Open { behind_brackets(next) } else { next };
        name.token == Token::Name && matches!(name.next().token, Token::Open | Token::OpenBracket)
    }

    fn is_at_end(&self) -> bool {
        self.is_at(Token::End) || self.is_at_function()
    }

    /// Takes the semicolon that ends a line of a list, and after an error all that stands before
    /// it.
    fn end_line(&mut self, close: Token) {
        if !self.is_at(Token::Semicolon) && !self.is_at(close) {
            self.expected("the end of the line");
        }
        let mut depth = 0_usize;
        while !self.is_at_end()
            && (depth > 0 || !self.is_at(Token::Semicolon) && !self.is_at(close))
        {
            match self.token() {
                Token::OpenBrace => depth += 1,
                Token::CloseBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.advance();
        }
        self.is_recovering &= !self.eat(Token::Semicolon);
    }

    /// Lines up to and with a closing bracket.
    fn lines(&mut self, close: Token, mut line: impl FnMut(&mut Self)) {
        self.nested(|parser| {
            while !parser.is_at(close) && !parser.is_at_end() {
                line(parser);
                parser.end_line(close);
            }
        });
        self.close(close);
    }

    /// Items with commas, up to and with a closing bracket.
    fn items<T>(&mut self, close: Token, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        self.nested(|parser| {
            while !parser.is_at(close) {
                items.push(item(parser));
                if !parser.eat(Token::Comma) {
                    break;
                }
            }
        });
        self.close(close);
        items
    }

    fn close(&mut self, close: Token) {
        let what = match close {
            Token::Close => "`)`",
            Token::CloseBracket => "`]`",
            _ => "`}`",
        };
        self.expect(close, what);
    }

    /// Parses what stands in brackets.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let was_in_head = std::mem::take(&mut self.is_in_head);
        let parsed = crate::deep(|| parse(self));
        self.is_in_head = was_in_head;
        parsed
    }
}

/// From an opening bracket to the token behind its partner.
fn behind_brackets(mut lexer: Lexer<'_>) -> Lexer<'_> {
    let mut depth = 0_isize;
    loop {
        depth += nesting(lexer.token);
        lexer.advance();
        if depth <= 0 || lexer.token == Token::End {
            return lexer;
        }
    }
}

fn nesting(token: Token) -> isize {
    match token {
        Token::Open | Token::OpenBracket | Token::OpenBrace => 1,
        Token::Close | Token::CloseBracket | Token::CloseBrace => -1,
        _ => 0,
    }
}

/// Drops nodes that have no place in the tree. They are no deeper than their text is long.
fn discard<T>(nodes: T, span: Span) {
    let stack = (span.end - span.start) as usize * 512 + (64 << 10);
    stacker::maybe_grow(stack, stack, || drop(nodes));
}
