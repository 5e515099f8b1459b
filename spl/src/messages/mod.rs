//! Puts the errors and warnings of the analysis into words.
//!
//! Positions are read here and in no aspect, so that moving text changes no attribute.

mod calls;
mod declarations;
mod expressions;
mod places;
mod uses;
pub(crate) mod warnings;
mod wording;

use crate::language::*;
use crate::{Code, Diagnostic, Error, Report, Span};

/// A diagnostic for each error, in source order.
pub(crate) fn explain<'t>(errors: impl Iterator<Item = Error<'t>>) -> Vec<Diagnostic> {
    let mut parameters = calls::Parameters::default();
    let explained = placed(errors).into_iter().enumerate().map(|(index, (span, error))| {
        let subject = Subject { code: error.code, span, is_shown: index < Report::SHOWN };
        let diagnostic = worded(subject, error.node, &mut parameters);
        warnings::label(error)
            .into_iter()
            .fold(diagnostic, |it, (span, text)| it.with_label(span, text))
    });
    explained.collect()
}

/// Each with the part of the source that is underlined, in the order of those.
pub(crate) fn placed<'t>(errors: impl Iterator<Item = Error<'t>>) -> Vec<(Span, Error<'t>)> {
    let mut errors: Vec<_> = errors.map(|error| (places::of_error(error), error)).collect();
    errors.sort_by_key(|(span, error)| (span.start, span.end, error.code));
    errors
}

/// A warning, with neither its span nor its [label](warnings::label).
pub(crate) fn without_places(Error { code, node }: Error<'_>) -> Diagnostic {
    let subject = Subject { code, span: Span::default(), is_shown: false };
    worded(subject, node, &mut calls::Parameters::default())
}

/// The message, the notes and the help.
pub(crate) fn in_one_text(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    text.extend(diagnostic.notes.iter().flat_map(|note| ["\nnote: ", note]));
    text.extend(diagnostic.help.iter().flat_map(|help| ["\nhelp: ", help]));
    text
}

fn worded<'t>(
    subject: Subject,
    node: Node<'t>,
    parameters: &mut calls::Parameters<'t>,
) -> Diagnostic {
    specific(subject, node, parameters)
        .unwrap_or_else(|| subject.says(format!("this `{}` is not allowed", node.kind())))
}

/// What is settled about a diagnostic before it is worded.
#[derive(Clone, Copy)]
struct Subject {
    code: Code,
    span: Span,
    /// Only then may the wording take more than constant time.
    is_shown: bool,
}

impl Subject {
    fn says(self, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(self.code, self.span, message)
    }
}

/// `None` if no aspect of SPL reports this code on this kind of node.
fn specific<'t>(
    subject: Subject,
    node: Node<'t>,
    parameters: &mut calls::Parameters<'t>,
) -> Option<Diagnostic> {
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
        Code::ArgumentType => calls::argument_type(subject, parameters.pass(node.cast()?)?),
        Code::ArgumentNotAVariable => calls::no_variable(subject, parameters.pass(node.cast()?)?),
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
