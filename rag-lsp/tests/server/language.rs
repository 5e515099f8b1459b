//! `let a;`, `fn f(x, y) { … }`, `f(a, b);` and `# comments`, with a parser that does not recover.

use std::io::{PipeReader, PipeWriter};
use std::ops::Range;
use std::process::ExitCode;
use std::sync::atomic::AtomicU64;

use rag_lsp::{Diagnostic, Kind, Parsed, Parser, Server, Source};

use self::toy::*;

/// Grows while the name `endless` is being checked.
pub static STEPS: AtomicU64 = AtomicU64::new(0);

#[rag_core::ast]
pub mod ast {
    type Span = std::ops::Range<usize>;

    pub struct File {
        pub items: Vec<Item>,
    }

    #[rustfmt::skip]
    pub enum Item {
        Let { name: String, #[span] span: Span },
        Fn { name: String, params: Vec<Item>, body: Vec<Item>, #[span] span: Span },
        Use { name: String, args: Vec<Item>, #[span] span: Span },
    }
}

#[rag_core::aspect(ast)]
pub mod names {
    #[binders(name: String)]
    #[duplicate(errors, self.into())]
    pub enum Decl {
        Let(Item::Let),
        Fn(Item::Fn),
    }

    #[uses(Decl)]
    #[undefined(errors, self.into())]
    pub enum Use {
        Use(Item::Use),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(predefined, items)]
        File,
        #[binds(params, body)]
        Fn(Item::Fn),
    }

    impl File {
        #[subtree]
        fn predefined(self) -> ast::Item {
            ast::Item::Let { name: "pi".into(), span: 0..0 }
        }

        #[coll]
        fn errors(self) -> Vec<Node>;
    }

    impl Item {
        #[syn]
        fn circle(self) -> bool {
            self.circle()
        }

        #[syn]
        fn is_last(self, step: u64) -> bool {
            super::STEPS.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            std::thread::sleep(std::time::Duration::from_millis(1));
            step == u64::MAX
        }

        #[contributes(errors)]
        fn misbehaves(self) -> Option<Node> {
            assert!(self.name() != "explode", "an equation explodes");
            assert!(self.name() != "endless" || (0..=u64::MAX).any(|step| self.is_last(step)));
            (self.name() == "circle" && self.circle()).then(|| self.into())
        }
    }
}

rag_core::language!(pub mod toy = ast + names);

pub fn server(input: PipeReader, output: PipeWriter) -> ExitCode {
    described(parse).serve(input, output)
}

/// By equations, as if the language had no scope markers.
pub fn described(parser: impl Parser<Language, Ast = ast::File>) -> Server<Language> {
    Server::<Language>::new("toy", "toy", parser)
        .diagnostics::<File>(|file, _| file.errors().iter().map(|&node| diagnostic(node)).collect())
        .declarations::<Decl>(|decl| decl.name().clone())
        .uses::<Use, Decl>(|usage| usage.name().clone(), |usage| usage.decl())
        .visible::<Scope, Decl>(|scope| {
            let around = scope.ancestors().filter_map(|node| node.cast::<Scope>());
            [scope].into_iter().chain(around).flat_map(|scope| scope.declarations()).collect()
        })
        .members::<Scope, Decl>("::", |scope| scope.declarations())
        .keywords(["fn", "let"])
        .line_comment("#")
        .kind::<variant::Item::Fn>(|_| Kind::Function)
        .description::<variant::Item::Fn>(|function| format!("```{}", function.name()))
        .description::<Decl>(|decl| format!("let {}", decl.name()))
        .parameters::<variant::Item::Fn>(|it| {
            it.params().iter().map(|it| it.name().clone()).collect()
        })
        .explain(["decl"])
}

fn diagnostic(node: Node<'_>) -> Diagnostic {
    let range = node.source_range().unwrap();
    match node.cast::<Decl>().and_then(|decl| decl.duplicate_of()) {
        Some(first) => Diagnostic::error(range, "declared twice")
            .code(2)
            .related(first.source_range().unwrap(), "first here"),
        None => {
            let name = node.cast::<Item>().unwrap().name();
            Diagnostic::error(range, format!("no {name}")).code(1).fix(
                "Declare it",
                0..0,
                format!("let {name};\n"),
            )
        }
    }
}

pub fn parse(source: Source<'_>) -> Parsed<ast::File> {
    assert!(!source.text.contains("crash"), "the parser crashes");
    let mut reader = Reader { text: source.text, at: 0 };
    let file = reader.items("").map(|items| ast::File { items });
    file.map_err(|range| vec![Diagnostic::error(range, "syntax error")]).into()
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

type Read<T> = Result<T, Range<usize>>;

impl<'a> Reader<'a> {
    fn peek(&self) -> (&'a str, Range<usize>) {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|next| next != '\n').trim_start();
        }
        let word = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let start = self.text.len() - rest.len();
        let length = rest.ceil_char_boundary(word.max(1));
        (&rest[..length], start..start + length)
    }

    fn eat(&mut self, token: &str) -> Read<()> {
        let (next, range) = self.peek();
        (next == token).then(|| self.at = range.end).ok_or(range)
    }

    fn name(&mut self) -> Read<(String, Range<usize>)> {
        let (name, range) = self.peek();
        if !name.starts_with(char::is_alphabetic) || ["fn", "let"].contains(&name) {
            return Err(range);
        }
        self.at = range.end;
        Ok((name.to_owned(), range))
    }

    fn items(&mut self, end: &str) -> Read<Vec<ast::Item>> {
        let mut items = Vec::new();
        while self.eat(end).is_err() {
            let start = self.peek().1.start;
            items.push(if self.eat("fn").is_ok() {
                let name = self.name()?.0;
                let params =
                    self.list(|it| it.name().map(|(name, span)| ast::Item::Let { name, span }))?;
                let body = self.eat("{").and_then(|()| self.items("}"))?;
                ast::Item::Fn { name, params, body, span: start..self.at }
            } else if self.eat("let").is_ok() {
                let name = self.name()?.0;
                self.eat(";").map(|()| ast::Item::Let { name, span: start..self.at })?
            } else {
                let usage = self.usage()?;
                self.eat(";").map(|()| usage)?
            });
        }
        Ok(items)
    }

    fn usage(&mut self) -> Read<ast::Item> {
        let (name, range) = self.name()?;
        let args = if self.peek().0 == "(" { self.list(Self::usage)? } else { Vec::new() };
        Ok(ast::Item::Use { name, args, span: range.start..self.at })
    }

    fn list(&mut self, item: fn(&mut Self) -> Read<ast::Item>) -> Read<Vec<ast::Item>> {
        self.eat("(")?;
        let mut items = Vec::new();
        while self.eat(")").is_err() {
            if !items.is_empty() {
                self.eat(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
