//! The language server.

use rag_lsp::{Diagnostic, Parsed, Server, Source};

use crate::error::Error;
use crate::lambda::*;
use crate::syntax::ast;

pub fn server() -> Server<Language> {
    Server::<Language>::new("hindley_milner", "hm", parse)
        .diagnostics::<Program>(|program, _| crate::errors(program).map(diagnostic).collect())
        .scopes::<Decl>()
        .line_comment("#")
        .description::<Decl>(|decl| format!("{} : {}", decl.name(), decl.ty()))
        .explain(["decl", "ty"])
}

fn parse(source: Source<'_>) -> Parsed<ast::Program> {
    let (program, errors) = crate::parser::parse_file(source.text);
    Parsed { ast: Some(program), errors: errors.into_iter().map(diagnostic).collect() }
}

fn diagnostic(error: Error) -> Diagnostic {
    Diagnostic::error(error.span, error.message)
}
