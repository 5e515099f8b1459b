//! Puts the errors and warnings of the analysis into words.
//!
//! Positions are read here and in no aspect, so that moving text changes no attribute.

mod calls;
mod declarations;
mod expressions;
mod places;
mod uses;
mod warnings;
mod wording;
mod words;

use self::calls::Pass;
pub use self::words::Words;
use crate::language::*;
use crate::{Code, Diagnostic, Error, Report, Span};

/// A diagnostic for each error, in source order.
pub(crate) fn explain<'t>(errors: impl Iterator<Item = Error<'t>>) -> Vec<Diagnostic> {
    let mut parameters = calls::Parameters::default();
    let explained = placed(errors).into_iter().enumerate().map(|(index, (span, error))| {
        worded(error, index < Report::SHOWN, |argument| parameters.of(argument)).at(span)
    });
    explained.collect()
}

/// Each with the part of the source that is underlined, in the order of those.
pub(crate) fn placed<'t>(errors: impl Iterator<Item = Error<'t>>) -> Vec<(Span, Error<'t>)> {
    let mut errors: Vec<_> = errors.map(|error| (places::of_error(error), error)).collect();
    errors.sort_by_key(|(span, error)| (span.start, span.end, error.code));
    errors
}

/// The message, the notes and the help.
pub(crate) fn in_one_text(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().flat_map(|note| ["\nnote: ", note]);
    let help = diagnostic.help.iter().flat_map(|help| ["\nhelp: ", help]);
    let parts = [&*diagnostic.message].into_iter().chain(notes).chain(help);
    let mut text = String::with_capacity(parts.clone().map(str::len).sum());
    text.extend(parts);
    text
}

/// It reads no position. `parameter_of` gives an argument's parameter.
pub(crate) fn worded<'t>(
    Error { code, node }: Error<'t>,
    is_shown: bool,
    parameter_of: impl FnOnce(Expr<'t>) -> Option<Variable<'t>>,
) -> Words<'t> {
    let subject = Subject { code, is_shown };
    specific(subject, node, parameter_of)
        .unwrap_or_else(|| subject.says(format!("this `{}` is not allowed", node.kind())))
}

/// What is settled about a diagnostic before it is worded.
#[derive(Clone, Copy)]
struct Subject {
    code: Code,
    /// Only then may the wording take more than constant time.
    is_shown: bool,
}

impl Subject {
    fn says<'t>(self, message: impl AsRef<str>) -> Words<'t> {
        Words::new(self.code, message)
    }
}

/// `None` if no aspect of SPL reports this code on this kind of node.
fn specific<'t>(
    subject: Subject,
    node: Node<'t>,
    parameter_of: impl FnOnce(Expr<'t>) -> Option<Variable<'t>>,
) -> Option<Words<'t>> {
    Some(match subject.code {
        Code::UndefinedName => uses::undefined(subject, node.cast()?),
        Code::NotAType | Code::NotAProcedure | Code::NotAVariable => {
            uses::wrong_kind(subject, node.cast()?)?
        }
        Code::DuplicateDeclaration => declarations::duplicate(subject, node.cast()?)?,
        Code::ArrayByValue => declarations::array_by_value(subject, node.cast()?),
        Code::CyclicType => declarations::cyclic(subject, node.cast()?),
        Code::TooLarge => declarations::too_large(subject, node),
        Code::MainMissing => declarations::main_missing(subject, node.cast()?),
        Code::MainNotAProcedure => declarations::main_is_no_procedure(subject),
        Code::MainHasParameters => declarations::main_has_parameters(subject),
        Code::AssignmentType => expressions::assignment(subject, node.cast()?),
        Code::IfCondition => expressions::condition(subject, "an `if`", node.cast()?),
        Code::WhileCondition => expressions::condition(subject, "a `while`", node.cast()?),
        Code::OperandType | Code::NegationType => expressions::operand(subject, node.cast()?)?,
        Code::IndexType => expressions::not_an_int(subject, "an index", node.cast()?),
        Code::NotAnArray => expressions::not_an_array(subject, node.cast()?),
        Code::ArgumentCount => calls::argument_count(subject, node.cast()?)?,
        Code::ArgumentType => calls::argument_type(subject, Pass::of(node, parameter_of)?),
        Code::ArgumentNotAVariable => calls::no_variable(subject, Pass::of(node, parameter_of)?),
        Code::Unsupported => calls::unsupported(subject, node.cast()?),
        Code::UnsetVariable => warnings::unset(subject, node.cast()?),
        Code::UnreadAssignment => warnings::unread(subject, node.cast()?)?,
        Code::Unused => warnings::unused(subject, node.cast()?),
        Code::NotAnalysed => warnings::not_analysed(subject, node.cast()?),
        Code::LimitExceeded
        | Code::NumberTooLarge
        | Code::IllegalCharacter
        | Code::Syntax
        | Code::Assembly => {
            return None;
        }
    })
}
