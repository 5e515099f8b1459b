//! Finds what a tree cannot take in a plain value, before an edit changes anything.

use super::plain::{Compare, Form, Numbered};
use crate::base::error::Error;
use crate::base::stack;
use crate::nodes::grammar::Grammar;
use crate::nodes::proxy::not_shareable;

/// Fails if the value holds a shared node, or one of an extension that the language lacks.
pub(crate) fn admit(grammar: &Grammar, value: &dyn Compare) -> Result<(), Error> {
    // Both can stand only in an open enum.
    if grammar.is_open() { admit_form(grammar, value) } else { Ok(()) }
}

fn admit_form(grammar: &Grammar, value: &dyn Compare) -> Result<(), Error> {
    let admit_child = |child: &dyn Compare| stack::deep(|| admit_form(grammar, child));
    let mut outcome = Ok(());
    value.show_form(&mut |form| {
        outcome = match form {
            Form::Absent => Ok(()),
            Form::Shared => Err(not_shareable()),
            Form::List(mut items) => (&mut items).try_for_each(admit_child),
            Form::Node { kind, children, .. } => admit_kind(grammar, kind)
                .and_then(|()| children.iter().copied().try_for_each(admit_child)),
        }
    });
    outcome
}

fn admit_kind(grammar: &Grammar, kind: Numbered) -> Result<(), Error> {
    match kind {
        Numbered::InBase(_) => Ok(()),
        Numbered::Added(addition, number) => grammar.try_kind_of(addition, number).map(drop),
    }
}
