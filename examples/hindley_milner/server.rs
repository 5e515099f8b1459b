//! The language server.

use rag_lsp::{Diagnostic, Hint, Parsed, Server, Source};

use crate::error::Error;
use crate::lambda::*;
use crate::syntax::ast;

pub fn server() -> Server<Language> {
    Server::<Language>::new("hindley_milner", "hm", parse)
        .diagnostics::<Program>(|program, _| {
            let range = |node: &Node<'_>| node.source_range().unwrap_or_default();
            program
                .errors()
                .iter()
                .map(|(node, text)| Diagnostic::error(range(node), text))
                .collect()
        })
        .check_beside_syntax_errors()
        .scopes::<Decl>()
        .line_comment("#")
        .description::<Decl>(|decl| format!("{} : {}", decl.name(), decl.ty()))
        .inlay_hints::<Decl>(|decl| {
            let end = decl.source_range()?.start + decl.name().len();
            Some(Hint::of_type(end, format!(": {}", decl.ty())))
        })
        .explain(["decl", "ty"])
}

fn parse(source: Source<'_>) -> Parsed<ast::Program> {
    let (program, errors) = crate::parser::parse_file(source.text);
    Parsed { ast: Some(program), errors: errors.into_iter().map(diagnostic).collect() }
}

fn diagnostic(error: Error) -> Diagnostic {
    Diagnostic::error(error.span, error.message)
}
