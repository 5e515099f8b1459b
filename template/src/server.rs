//! Which attributes hold what. The command, the editor and the tests all work from this.

use rag_core::Unwrap;
use rag_lsp::{Diagnostic, Hint, Kind, Server};
use syntax::ast;

use crate::language::*;
use crate::names::names::Decl;
use crate::types::types::{FieldDecl, Ty};
use crate::{EXTENSION, NAME};

pub fn server() -> Server<Language> {
    let empty = || ast::Project { files: Vec::new() };
    Server::<Language>::on_demand(NAME, EXTENSION, syntax::parser(), empty)
        .workspace_diagnostics::<File>(|file, _| diagnostics(file))
        // Definition, references, rename, completion, the outline and the call hierarchy.
        .scopes::<Decl>()
        .scopes::<FieldDecl>()
        .kind::<Decl>(kind)
        .kind::<Field>(|_| Kind::Field)
        .outline::<Decl>(|decl| matches!(decl, Decl::Record(_) | Decl::Function(_)))
        .keywords(syntax::keywords())
        .line_comment("//")
        .doc_comment("///")
        // Hover, and the help within a call.
        .description::<Decl>(description)
        .description::<Field>(|field| typed(field.name(), field.declared()))
        .parameters::<Item>(parameters)
        // What follows from the types.
        .members::<Decl, Field>(".", |decl| fields(decl.value_ty()))
        .members::<Field, Field>(".", |field| fields(Some(field.declared().meaning())))
        .type_definition::<Decl, variant::Item::Record>(|decl| decl.value_ty()?.record())
        .inlay_hints::<Let>(|it| {
            Some(Hint::of_type(it.name().span().end, format!(": {}", it.value().ty())))
        })
        .link::<Identifier>(|name| name.parent()?.cast::<Import>()?.path().clone())
        .explain(["decl", "ty"])
}

fn diagnostics(file: File<'_>) -> Vec<Diagnostic> {
    // Of `Expression::Call(Call)`, it is the struct that has the span.
    let range = |node: &Node<'_>| node.unwrapped().source_range().unwrap_or_default();
    let errors = file.errors().iter().map(|(node, text)| Diagnostic::error(range(node), text));
    let warnings =
        file.warnings().iter().map(|(node, text)| Diagnostic::warning(range(node), text));
    errors.chain(warnings).collect()
}

fn kind(decl: Decl<'_>) -> Kind {
    match decl {
        Decl::Record(_) => Kind::Type,
        Decl::Function(_) => Kind::Function,
        Decl::Parameter(_) => Kind::Parameter,
        Decl::Let(_) => Kind::Variable,
    }
}

fn description(decl: Decl<'_>) -> String {
    let name = decl.name().text();
    match decl {
        Decl::Record(it) => format!("record {name} {{ {} }}", parameters(it.into()).join(", ")),
        Decl::Function(it) => {
            format!("fn {name}({}): {}", parameters(it.into()).join(", "), it.output())
        }
        Decl::Parameter(it) => typed(it.name(), it.declared()),
        Decl::Let(it) => format!("let {name}: {}", it.value().ty()),
    }
}

fn parameters(callee: Item<'_>) -> Vec<String> {
    match callee {
        Item::Record(it) => it.fields().iter().map(|it| typed(it.name(), it.declared())).collect(),
        Item::Function(it) => {
            it.parameters().iter().map(|it| typed(it.name(), it.declared())).collect()
        }
    }
}

fn typed(name: Identifier<'_>, ty: Type<'_>) -> String {
    format!("{}: {}", name.text(), ty.meaning())
}

fn fields(ty: Option<Ty<'_>>) -> Vec<Field<'_>> {
    ty.and_then(|ty| ty.record()).into_iter().flat_map(|record| record.fields()).collect()
}
