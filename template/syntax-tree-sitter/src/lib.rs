//! The tree and the parser, which `build.rs` makes from `grammar.js`.
//!
//! `cargo doc -p syntax --no-deps --open` shows the nodes.

use rag_tree_sitter::{InFile, Parser};
use tree_sitter_language::LanguageFn;

include!(concat!(env!("OUT_DIR"), "/ast.rs"));

const NODE_TYPES: &str = include_str!(concat!(env!("OUT_DIR"), "/node-types.json"));

unsafe extern "C" {
    /// Its name ends in that of the grammar.
    fn tree_sitter_syntax() -> *const ();
}

/// It recovers from syntax errors, and after an edit parses only what has changed.
pub fn parser() -> InFile<ast::File, ast::File> {
    // SAFETY: tree-sitter has generated this function.
    let grammar = unsafe { LanguageFn::from_raw(tree_sitter_syntax) };
    Parser::new(grammar, NODE_TYPES).expect("both are from one grammar").in_file(|_, file| file)
}

pub fn keywords() -> impl Iterator<Item = &'static str> {
    let tokens = ast::Token::ALL.iter().map(|token| token.text());
    // A keyword that is a whole node is no `Token`.
    tokens.filter(|text| text.starts_with(char::is_alphabetic)).chain(["bool", "int"])
}
