//! Errors about a call and its arguments.

use rustc_hash::FxHashMap;

use super::expressions::with_way_to_int;
use super::places::pointing_at;
use super::wording::{counted, name_of, quoted, signature, value_of};
use super::{Subject, Words};
use crate::language::*;

/// An argument, and where it goes.
#[derive(Clone, Copy)]
pub(super) struct Pass<'t> {
    call: variant::Stmt::Call<'t>,
    argument: Expr<'t>,
    parameter: Variable<'t>,
}

/// The parameter of each argument in the calls seen so far, so that a call is searched only once.
#[derive(Default)]
pub(super) struct Parameters<'t>(FxHashMap<Expr<'t>, Variable<'t>>);

impl<'t> Parameters<'t> {
    pub(super) fn of(&mut self, argument: Expr<'t>) -> Option<Variable<'t>> {
        if !self.0.contains_key(&argument) {
            self.0.extend(argument.parent()?.cast::<variant::Stmt::Call<'t>>()?.passed());
        }
        self.0.get(&argument).copied()
    }
}

impl<'t> Pass<'t> {
    pub(super) fn of(
        node: Node<'t>,
        parameter_of: impl FnOnce(Expr<'t>) -> Option<Variable<'t>>,
    ) -> Option<Self> {
        let argument = node.cast()?;
        Some(Pass { call: node.parent()?.cast()?, argument, parameter: parameter_of(argument)? })
    }
}

pub(super) fn argument_count(subject: Subject, call: variant::Stmt::Call<'_>) -> Option<Words<'_>> {
    let Decl::Proc(callee) = call.decl()? else { return None };
    let name = quoted(call.name());
    let taken = counted(callee.params().len(), "argument");
    let words = subject
        .says(format!("{name} takes {taken}, but is given {}", call.args().len()))
        .with_note(format!("the procedure is {}", signature(callee)));
    Some(pointing_at(words, callee.into(), "declared here"))
}

pub(super) fn argument_type(subject: Subject, pass: Pass<'_>) -> Words<'_> {
    let expected = pass.parameter.ty();
    let found = pass.argument.ty();
    let wanted = value_of(expected);
    let given = value_of(found);
    let given = if given == wanted { "another array type".to_owned() } else { given };
    let words = subject.says(format!("{} must be {wanted}, but is {given}", role(pass)));
    if subject.is_shown && have_equal_shape(expected, found) {
        return with_both_arrays(words, expected, found);
    }
    let words = pointing_at(words, pass.parameter.into(), PARAMETER);
    match expected {
        Type::Int(_) => with_way_to_int(words, pass.argument),
        _ => words,
    }
}

pub(super) fn no_variable(subject: Subject, pass: Pass<'_>) -> Words<'_> {
    let words = subject
        .says(format!("{} must be a variable or an array element", role(pass)))
        .with_note("it is passed by `ref`, so the procedure can assign to it");
    pointing_at(words, pass.parameter.into(), PARAMETER)
}

pub(super) fn unsupported(subject: Subject, call: variant::Stmt::Call<'_>) -> Words<'_> {
    subject
        .says(format!("{} draws, and the x86_64 target has no screen", quoted(call.name())))
        .with_help("use `--target eco32`, where `spl run --screen OUT.png` saves the picture")
}

const PARAMETER: &str = "the parameter is declared here";

fn role(pass: Pass<'_>) -> String {
    format!("the argument for {} of {}", quoted(pass.parameter.name()), quoted(pass.call.name()))
}

fn have_equal_shape<'t>(mut left: Type<'t>, mut right: Type<'t>) -> bool {
    while let (Type::Array(one), Type::Array(other)) = (left, right)
        && one.length() == other.length()
    {
        left = one.element();
        right = other.element();
    }
    left.is_equal_to(right)
}

fn with_both_arrays<'t>(words: Words<'t>, expected: Type<'t>, found: Type<'t>) -> Words<'t> {
    let help = match name_of(expected).or_else(|| name_of(found)) {
        Some(name) => format!("use the name {} for both", quoted(name)),
        None => "give the type a name with `type`, and use that name for both".to_owned(),
    };
    words
        .with_label(expected.into(), "the parameter's type is made here")
        .with_label(found.into(), "the argument's type is made here")
        .with_note("they have the same shape, but each `array` in the text is a type of its own")
        .with_help(help)
}
