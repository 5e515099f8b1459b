//! `derive(Value)` sees each of these before a borrow gets into it.

use rag_rewriter::instead_of_string;

#[rag_core::ast]
mod ast {
    pub struct Doc;
}

#[derive(rag_core::Value)]
#[instead_of_string(&'t str)]
struct Changed<'t>(ast::node::Doc<'t>, String);

#[derive(rag_core::Value)]
#[instead_of_string(String, &'t str)]
enum Longer<'t> {
    Text(ast::node::Doc<'t>, String),
}

fn main() {}
