//! The language server.

use oberon_l4::language::*;
use rag_lsp::{Diagnostic, Server};

use crate::parser;

pub fn server() -> Server<Language> {
    let syntax_error = |(offset, message)| vec![Diagnostic::error(offset..offset, message)];
    let diagnostic = |(node, message): &(Node<'_>, String)| {
        Diagnostic::error(node.source_range().unwrap_or_default(), message)
    };
    Server::<Language>::new("oberon0", "ob", move |source: rag_lsp::Source<'_>| {
        parser::parse(source.text).map_err(syntax_error).into()
    })
    .diagnostics::<Program>(move |program, _| program.errors().iter().map(diagnostic).collect())
    .scopes::<Binder>()
    .keywords(parser::KEYWORDS)
    .description::<Binder>(|binder| {
        let ty = binder.parent().and_then(|decl| decl.cast::<Decl<'_>>()?.declared_type());
        ty.map(|ty| format!("{}: {}", binder.declared_name(), ty.spelling())).unwrap_or_default()
    })
    .explain(["ty"])
}
