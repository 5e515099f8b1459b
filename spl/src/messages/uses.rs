//! Errors about the use of a name.

use super::places::pointing_at;
use super::wording::{kind_of, quoted};
use super::{Subject, Words};
use crate::Name;
use crate::diagnostics::nearest_name;
use crate::language::*;
use crate::syntax::foreign_statement;

pub(super) fn undefined(subject: Subject, usage: Use<'_>) -> Words<'_> {
    let words = subject.says(format!("undefined {} {}", wanted_by(usage), quoted(usage.name())));
    // `return (x);` reads as a call.
    if let (Use::Call(_), Some((habit, help))) =
        (usage, foreign_statement(&usage.name().spelling()))
    {
        return words.with_note(habit).with_help(help);
    }
    if !subject.is_shown {
        return words;
    }
    let words = match local_used_as_type(usage) {
        Some(local) => pointing_at(words, local, &format!("this is {}", kind_of(local))).with_note(
            "a type's name is looked up among the global declarations only: a procedure's \
                 parameters and variables are visible in its statements alone",
        ),
        None => words,
    };
    match nearest_in_scope(usage) {
        Some(nearest) => words.with_help(format!("did you mean {}?", quoted(nearest))),
        None => words,
    }
}

pub(super) fn wrong_kind(subject: Subject, usage: Use<'_>) -> Option<Words<'_>> {
    let decl = usage.decl()?;
    let name = quoted(usage.name());
    let message = format!("{name} is {}, not a {}", kind_of(decl), wanted_by(usage));
    let words = pointing_at(subject.says(message), decl, "declared here");
    Some(match usage.root().lookup_in_scope(usage.name()) {
        Some(global) if global != decl && suits(global, usage) => {
            words.with_note(format!("in this procedure it hides {}", kind_of(global)))
        }
        _ => words,
    })
}

fn local_used_as_type(usage: Use<'_>) -> Option<Decl<'_>> {
    let Use::Type(_) = usage else { return None };
    let scope = usage.ancestors().find_map(|ancestor| ancestor.cast::<Scope<'_>>())?;
    scope.lookup_in_scope(usage.name())
}

fn wanted_by(usage: Use<'_>) -> &'static str {
    match usage {
        Use::Type(_) => "type",
        Use::Call(_) => "procedure",
        Use::Var(_) => "variable",
    }
}

fn suits(decl: Decl<'_>, usage: Use<'_>) -> bool {
    matches!(
        (decl, usage),
        (Decl::Type(_), Use::Type(_))
            | (Decl::Proc(_), Use::Call(_))
            | (Decl::Variable(_), Use::Var(_))
    )
}

/// The most similar name that would be right in the place of `usage`.
fn nearest_in_scope(usage: Use<'_>) -> Option<Name> {
    let globals = Scope::from(usage.root());
    let locals = || usage.ancestors().find_map(|ancestor| ancestor.cast::<Scope<'_>>());
    let (scope, hiding) = match usage {
        Use::Type(_) => (globals, None),
        Use::Call(_) => (globals, locals()),
        Use::Var(_) => (locals()?, None),
    };
    let is_hidden = |name: &Name| hiding.is_some_and(|inner| inner.bindings().contains_key(name));
    let suitable = scope.declarations().into_iter().filter(|&decl| suits(decl, usage));
    nearest_name(usage.name(), suitable.map(|decl| decl.name()).filter(|name| !is_hidden(name)))
}
