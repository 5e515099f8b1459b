//! Parses one file, up to its first error.

use std::ops::Range;
use std::path::Path;

use logos::Logos;

use super::syntax::ast::{Def, File, Module, Part};

#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\n]+", skip(r"//[^\n]*", allow_greedy = true))]
enum Token<'text> {
    #[regex("import|def|[.=;]", priority = 3)]
    Fixed(&'text str),
    #[regex("[A-Za-z_][A-Za-z0-9_]*", priority = 2)]
    Name(&'text str),
}

struct Parser<'text> {
    lexer: logos::Lexer<'text, Token<'text>>,
    next: Option<Result<Token<'text>, ()>>,
    /// The end of the last token taken.
    end: usize,
}

/// A place and a message.
type Error = (Range<usize>, String);
type Syntax<T> = Result<T, Error>;

pub fn parse(path: &Path, text: &str) -> Syntax<File> {
    let mut lexer = Token::lexer(text);
    Parser { next: lexer.next(), lexer, end: 0 }.file(path)
}

impl Parser<'_> {
    fn file(&mut self, path: &Path) -> Syntax<File> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut file = File { path: path.to_owned(), name, imports: Vec::new(), defs: Vec::new() };
        while self.eat("import") {
            let (name, span) = self.name("a module")?;
            file.imports.push(Module { name, span });
            self.expect(";")?;
        }
        while self.next.is_some() {
            file.defs.push(self.def()?);
        }
        Ok(file)
    }

    fn def(&mut self) -> Syntax<Def> {
        let start = self.lexer.span().start;
        self.expect("def")?;
        let name = self.name("a name")?.0;
        let mut parts = Vec::new();
        self.expect("=")?;
        while !self.eat(";") {
            let (name, span) = self.name("a name or `;`")?;
            parts.push(if self.eat(".") {
                let module = Module { name, span };
                let name = self.name("a name")?.0;
                Part::Qualified { span: module.span.start..self.end, module, name }
            } else {
                Part::Simple { name, span }
            });
        }
        Ok(Def { name, parts, span: start..self.end })
    }

    fn name(&mut self, expected: &str) -> Syntax<(String, Range<usize>)> {
        let Some(Ok(Token::Name(name))) = self.next else { return Err(self.error(expected)) };
        let span = self.lexer.span();
        self.advance();
        Ok((name.to_owned(), span))
    }

    fn expect(&mut self, text: &str) -> Syntax<()> {
        if self.eat(text) { Ok(()) } else { Err(self.error(&format!("`{text}`"))) }
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.next == Some(Ok(Token::Fixed(text)));
        if is_there {
            self.advance();
        }
        is_there
    }

    fn advance(&mut self) {
        self.end = self.lexer.span().end;
        self.next = self.lexer.next();
    }

    fn error(&self, expected: &str) -> Error {
        (self.lexer.span(), format!("expected {expected}"))
    }
}
