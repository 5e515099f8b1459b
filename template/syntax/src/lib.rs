//! The tree, and a parser that is written by hand.

mod lexer;
mod parser;
mod tree;

use rag_lsp::{Parsed, Source};

pub use self::tree::ast;

/// It stops at the first syntax error. For an editor, the server repairs the text around that.
pub fn parser() -> fn(Source<'_>) -> Parsed<ast::File> {
    |source| parser::parse(source.text).map_err(|error| vec![error]).into()
}

pub fn keywords() -> impl Iterator<Item = &'static str> {
    lexer::KEYWORDS.iter().copied()
}
