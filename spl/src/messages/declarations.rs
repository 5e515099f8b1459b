//! Errors about a declaration.

use super::places::{is_predefined, pointing_at};
use super::wording::{kind_of, quoted};
use super::{Subject, Words};
use crate::Name;
use crate::diagnostics::nearest_name;
use crate::language::*;

pub(super) fn duplicate(subject: Subject, decl: Decl<'_>) -> Option<Words<'_>> {
    let scope: Scope<'_> = decl.parent()?.cast()?;
    let first = scope.lookup_in_scope(decl.name())?;
    let name = quoted(decl.name());
    if is_predefined(first) {
        let message = format!("{name} is already {}", kind_of(first));
        return Some(subject.says(message).with_help("choose another name"));
    }
    let words = subject
        .says(format!("{name} is declared twice"))
        .with_label(first.into(), format!("first declared here, as {}", kind_of(first)));
    Some(match (first, decl) {
        (Decl::Type(_), Decl::Proc(_)) | (Decl::Proc(_), Decl::Type(_)) => {
            words.with_note("a type and a procedure cannot share a name")
        }
        _ => words,
    })
}

pub(super) fn array_by_value(subject: Subject, parameter: Variable<'_>) -> Words<'_> {
    let name = quoted(parameter.name());
    subject
        .says(format!("the array {name} is not a `ref` parameter"))
        .with_note("arrays are never copied")
        .with_help("declare it with `ref` in front of its name")
}

pub(super) fn cyclic(subject: Subject, decl: variant::Global::Type<'_>) -> Words<'_> {
    let name = quoted(decl.name());
    let words = subject.says(format!("the type {name} is defined by itself"));
    match decl.as_written().ty.base().filter(|&base| base != decl) {
        Some(base) => {
            let label = format!("it is defined by {}, which leads back to it", quoted(base.name()));
            words.with_label(base.into(), label)
        }
        None => words,
    }
}

pub(super) fn too_large(subject: Subject, node: Node<'_>) -> Words<'_> {
    let what = match node.cast() {
        Some(Decl::Proc(procedure)) => format!("the frame of {}", quoted(procedure.name())),
        Some(decl) => quoted(decl.name()),
        None => "this type".to_owned(),
    };
    subject.says(format!("{what} is larger than 1 GiB")).with_note("each `int` takes 4 bytes")
}

pub(super) fn main_missing(subject: Subject, program: Program<'_>) -> Words<'_> {
    let procedures = || program.globals().iter().filter(|global| matches!(global, Global::Proc(_)));
    let nearest = nearest_name(Name::new("main"), procedures().map(|global| global.name()));
    let words = subject.says("the program has no procedure `main`").with_help(START);
    match procedures().find(|global| Some(global.name()) == nearest) {
        Some(global) => pointing_at(words, global.into(), "is this meant to be `main`?"),
        None => words,
    }
}

pub(super) fn main_is_no_procedure<'t>(subject: Subject) -> Words<'t> {
    subject.says("`main` is a type, not a procedure").with_help(START)
}

pub(super) fn main_has_parameters<'t>(subject: Subject) -> Words<'t> {
    subject
        .says("`main` cannot have parameters")
        .with_help("declare them with `var`, and read input with `readi` or `readc`")
}

const START: &str = "a program starts at `proc main() { ... }`";
