//! A linter for Lua 5.4 with luacheck's codes. tree-sitter's grammar gives the syntax, and all the
//! rest is attributes.

pub mod aspects;
pub mod command;
mod finding;
mod masking;
mod server;
mod slot_set;
mod source;

pub use self::finding::Finding;
pub use self::server::server;
pub use self::source::decode;

include!(concat!(env!("OUT_DIR"), "/lua.rs"));

rag_core::language!(
    pub mod language = ast
        + aspects::shapes::shapes
        + aspects::syntax::syntax
        + aspects::names::names
        + aspects::jumps::jumps
        + aspects::flow::flow
        + aspects::slots::slots
        + aspects::values::values
        + aspects::liveness::liveness
        + aspects::initialization::initialization
        + aspects::unused::unused
);

/// A parser for Lua.
#[must_use]
pub fn parser() -> rag_tree_sitter::Parser<ast::Chunk> {
    rag_tree_sitter::Parser::new(tree_sitter_lua::LANGUAGE, tree_sitter_lua::NODE_TYPES)
        .expect("the manifest names one version of the grammar")
}
