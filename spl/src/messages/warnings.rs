//! Warnings about a program that has no errors.

use super::Subject;
use super::wording::{noun_for, quoted};
use crate::aspects::dataflow::flow::{DEEPEST_LOOP, MOST_RECURSIVE_REFS, MOST_VARIABLES};
use crate::language::*;
use crate::{Code, Diagnostic, Error, Span};

/// The other place that a warning points at, if any.
pub(crate) fn label(Error { code, node }: Error<'_>) -> Option<(Span, &'static str)> {
    let var: variant::Expr::Var<'_> = node.cast().filter(|_| code == Code::UnsetVariable)?;
    Some((var.decl()?.name_span(), "declared here, with no value"))
}

pub(super) fn unset(subject: Subject, var: variant::Expr::Var<'_>) -> Diagnostic {
    subject
        .says(format!("{} may be read before it is set", quoted(var.name())))
        .with_note("until it is set, a variable holds whatever was in its memory before")
}

pub(super) fn unread(subject: Subject, var: variant::Expr::Var<'_>) -> Option<Diagnostic> {
    let diagnostic =
        subject.says(format!("{} is assigned a value that is never read", quoted(var.name())));
    Some(match var.variable()?.mode() {
        crate::ast::Mode::Val => {
            diagnostic.with_help("if the caller is to see the value, declare the parameter `ref`")
        }
        _ => diagnostic,
    })
}

pub(super) fn unused(subject: Subject, decl: Decl<'_>) -> Diagnostic {
    subject
        .says(format!("the {} {} is never used", noun_for(decl), quoted(decl.name())))
        .with_help("remove it, or start its name with `_` if it is meant to stay")
}

pub(super) fn not_analysed(subject: Subject, procedure: Decl<'_>) -> Diagnostic {
    let name = quoted(procedure.name());
    subject.says(format!("{name} is not searched for unset variables and unread values")).with_note(
        format!(
            "it has more than {MOST_VARIABLES} variables, or loops that nest more than \
             {DEEPEST_LOOP} deep, or is part of a recursion with more than {MOST_RECURSIVE_REFS} \
             `ref` parameters"
        ),
    )
}
