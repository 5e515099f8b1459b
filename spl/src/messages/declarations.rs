//! Errors about a declaration.

use super::Subject;
use super::places::{is_predefined, pointing_at};
use super::wording::{kind_of, quoted};
use crate::diagnostics::nearest_name;
use crate::language::*;
use crate::{Diagnostic, Name};

pub(super) fn duplicate(subject: Subject, decl: Decl<'_>) -> Option<Diagnostic> {
    let scope: Scope<'_> = decl.parent()?.cast()?;
    let first = scope.lookup_in_scope(decl.name())?;
    let name = quoted(decl.name());
    if is_predefined(first) {
        let message = format!("{name} is already {}", kind_of(first));
        return Some(subject.says(message).with_help("choose another name"));
    }
    let diagnostic = subject
        .says(format!("{name} is declared twice"))
        .with_label(first.name_span(), format!("first declared here, as {}", kind_of(first)));
    Some(match (first, decl) {
        (Decl::Type(_), Decl::Proc(_)) | (Decl::Proc(_), Decl::Type(_)) => {
            diagnostic.with_note("a type and a procedure cannot share a name")
        }
        _ => diagnostic,
    })
}

pub(super) fn array_by_value(subject: Subject, parameter: Variable<'_>) -> Diagnostic {
    let name = quoted(parameter.name());
    subject
        .says(format!("the array {name} is not a `ref` parameter"))
        .with_note("arrays are never copied")
        .with_help("declare it with `ref` in front of its name")
}

pub(super) fn cyclic(subject: Subject, decl: variant::Global::Type<'_>) -> Diagnostic {
    let name = quoted(decl.name());
    let diagnostic = subject.says(format!("the type {name} is defined by itself"));
    match decl.as_written().ty.base().filter(|&base| base != decl) {
        Some(base) => {
            let label = format!("it is defined by {}, which leads back to it", quoted(base.name()));
            diagnostic.with_label(base.name_span(), label)
        }
        None => diagnostic,
    }
}

pub(super) fn too_large(subject: Subject, node: Node<'_>) -> Diagnostic {
    let what = match node.cast() {
        Some(Decl::Proc(procedure)) => format!("the frame of {}", quoted(procedure.name())),
        Some(decl) => quoted(decl.name()),
        None => "this type".to_owned(),
    };
    subject.says(format!("{what} is larger than 1 GiB")).with_note("each `int` takes 4 bytes")
}

pub(super) fn main_missing(subject: Subject, program: Program<'_>) -> Diagnostic {
    let procedures = || program.globals().iter().filter(|global| matches!(global, Global::Proc(_)));
    let nearest = nearest_name(Name::new("main"), procedures().map(|global| global.name()));
    let diagnostic = subject.says("the program has no procedure `main`").with_help(START);
    match procedures().find(|global| Some(global.name()) == nearest) {
        Some(global) => pointing_at(diagnostic, global.into(), "is this meant to be `main`?"),
        None => diagnostic,
    }
}

pub(super) fn main_is_no_procedure(subject: Subject) -> Diagnostic {
    subject.says("`main` is a type, not a procedure").with_help(START)
}

pub(super) fn main_has_parameters(subject: Subject) -> Diagnostic {
    subject
        .says("`main` cannot have parameters")
        .with_help("declare them with `var`, and read input with `readi` or `readc`")
}

const START: &str = "a program starts at `proc main() { ... }`";
