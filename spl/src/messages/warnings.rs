//! Warnings about a program that has no errors.

use super::wording::{noun_for, quoted};
use super::{Subject, Words};
use crate::aspects::dataflow::flow::{DEEPEST_LOOP, MOST_RECURSIVE_REFS, MOST_VARIABLES};
use crate::language::*;

pub(super) fn unset(subject: Subject, var: variant::Expr::Var<'_>) -> Words<'_> {
    let words = subject
        .says(format!("{} may be read before it is set", quoted(var.name())))
        .with_note("until it is set, a variable holds whatever was in its memory before");
    match var.decl() {
        Some(decl) => words.with_label(decl.into(), "declared here, with no value"),
        None => words,
    }
}

pub(super) fn unread(subject: Subject, var: variant::Expr::Var<'_>) -> Option<Words<'_>> {
    let words =
        subject.says(format!("{} is assigned a value that is never read", quoted(var.name())));
    Some(match var.variable()?.mode() {
        crate::ast::Mode::Val => {
            words.with_help("if the caller is to see the value, declare the parameter `ref`")
        }
        _ => words,
    })
}

pub(super) fn unused(subject: Subject, decl: Decl<'_>) -> Words<'_> {
    subject
        .says(format!("the {} {} is never used", noun_for(decl), quoted(decl.name())))
        .with_help("remove it, or start its name with `_` if it is meant to stay")
}

pub(super) fn not_analysed(subject: Subject, procedure: Decl<'_>) -> Words<'_> {
    let name = quoted(procedure.name());
    subject.says(format!("{name} is not searched for unset variables and unread values")).with_note(
        format!(
            "it has more than {MOST_VARIABLES} variables, or loops that nest more than \
             {DEEPEST_LOOP} deep, or is part of a recursion with more than {MOST_RECURSIVE_REFS} \
             `ref` parameters"
        ),
    )
}
