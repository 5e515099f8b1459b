//! The language server. Navigation, completion and rename come from the scope markers.

use rag_core::scopes::NameSpace;
use rag_lsp::{Diagnostic, Kind, Parsed, Server, Source};

use crate::picojava::*;
use crate::{parser, syntax::ast};

pub fn server() -> Server<Language> {
    Server::<Language>::new("picojava", "pj", parse)
        .diagnostics::<Program>(|program, _| program.errors().iter().map(diagnostic).collect())
        .scopes::<Decl>()
        .members::<Decl, Decl>(".", |decl| Decl::members(decl.scope()))
        .line_comment("//")
        .kind::<Decl>(
            |decl| if let Decl::Variable(_) = decl { Kind::Variable } else { Kind::Class },
        )
        .description::<Decl>(description)
        .explain(["decl", "ty"])
}

fn parse(source: Source<'_>) -> Parsed<ast::Program> {
    let errors = |(offset, message)| vec![Diagnostic::error(offset..offset, message)];
    parser::parse(source.text).map_err(errors).into()
}

fn diagnostic((node, message): &(Node<'_>, String)) -> Diagnostic {
    Diagnostic::error(node.source_range().unwrap_or_default(), message)
}

fn description(decl: Decl<'_>) -> String {
    match decl {
        Decl::Class(class) => match class.base() {
            Some(base) => format!("class {} extends {}", class.name(), spelling(base)),
            None => format!("class {}", class.name()),
        },
        Decl::Variable(variable) => format!("{} {}", spelling(variable.type_name()), decl.name()),
        _ => decl.name().clone(),
    }
}

fn spelling(access: Access<'_>) -> String {
    let parts = access.descendants().filter_map(|node| node.cast::<Access<'_>>());
    let mut names: Vec<&str> =
        [access].into_iter().chain(parts).map(|it| it.name().as_str()).collect();
    names.reverse();
    names.join(".")
}
