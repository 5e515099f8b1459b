//! `rag-tree-sitter` on the grammars of JSON, Python and Lua.

mod cost;
mod edits;
mod extras;
mod generator;
mod outline;
mod project;
mod reading;
mod recovery;

/// A generated module, a language of it alone, and its parser.
macro_rules! grammar {
    ($name:ident, $grammar:ident, $root:ident) => {
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            rag_core::language!(pub mod language = ast);

            pub fn parser() -> rag_tree_sitter::Parser<ast::$root> {
                rag_tree_sitter::Parser::new($grammar::LANGUAGE, $grammar::NODE_TYPES).unwrap()
            }
        }
    };
}

grammar!(json, tree_sitter_json, Document);
grammar!(commented, tree_sitter_json, Document);
grammar!(python, tree_sitter_python, Module);
