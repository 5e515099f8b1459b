//! On a sample of each language, our tree is tree-sitter's.
#![cfg(test)]

#[path = "../grammars/tests/outline/mod.rs"]
mod outline;

/// A generated module, its parser, and the test of its sample.
macro_rules! grammar {
    ($name:ident, $($grammar:ident)::+, $root:ident) => {
        mod $name {
            use rag_tree_sitter::Parser;

            use crate::outline::{NodeTypes, assert_same};

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub const SAMPLE: &str = include_str!(concat!("samples/", stringify!($name), ".txt"));

            pub fn parser() -> Parser<ast::$root> {
                Parser::new($($grammar)::+::LANGUAGE, $($grammar)::+::NODE_TYPES).unwrap()
            }

            pub fn check(root: &ast::$root, parser: &Parser<ast::$root>) {
                assert_same(root, parser, &NodeTypes::new($($grammar)::+::NODE_TYPES), ast::Token::ALL);
            }

            #[test]
            fn the_tree_is_tree_sitters() {
                let mut parser = parser();
                check(&parser.parse(SAMPLE), &parser);
            }
        }
    };
}

grammar!(bash, tree_sitter_bash, Program);
grammar!(c_sharp, tree_sitter_c_sharp, CompilationUnit);
grammar!(cpp, tree_sitter_cpp, TranslationUnit);
#[cfg(feature = "haskell")]
grammar!(haskell, tree_sitter_haskell, Haskell);
grammar!(javascript, tree_sitter_javascript, Program);
grammar!(odd, crate::tree_sitter_odd, Sheet);
grammar!(python, tree_sitter_python, Module);
grammar!(ruby, tree_sitter_ruby, Program);

mod oddities;

/// What the crate of `odd.js` would offer.
mod tree_sitter_odd {
    use tree_sitter_language::LanguageFn;

    unsafe extern "C" {
        fn tree_sitter_odd() -> *const ();
    }

    // SAFETY: tree-sitter has generated the function.
    pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_odd) };
    pub const NODE_TYPES: &str = include_str!(concat!(env!("OUT_DIR"), "/src/node-types.json"));
}
