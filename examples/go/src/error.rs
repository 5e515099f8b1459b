//! A mistake in a program.

use std::ops::Range;

use crate::prelude::*;

/// It holds a node and no position, so it stays valid while the text moves.
#[derive(Clone, Debug, PartialEq, rag_core::Value)]
pub struct Error<'t> {
    at: Node<'t>,
    is_at_end: bool,
    pub message: String,
}

pub type Checked<'t, T = ()> = Result<T, Error<'t>>;

/// An error at a node, with a message as for `format!`.
macro_rules! error {
    ($at:expr, $($message:tt)*) => { Error::new($at.into(), format!($($message)*)) };
}

/// Returns an error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(error!($($error)*));
        }
    };
}

pub(crate) use {ensure, error};

impl<'t> Error<'t> {
    pub fn new(at: Node<'t>, message: String) -> Error<'t> {
        Error { at, is_at_end: false, message }
    }

    /// At the node's last character, or at the name of a selector.
    pub fn at_end(self) -> Error<'t> {
        Error { is_at_end: true, ..self }
    }

    pub fn range(&self) -> Range<usize> {
        // A repeated expression is written on an earlier line, where it may be right.
        let repetition = self.at.ancestors().find_map(|node| node.cast::<Repetition>());
        let at = repetition.and_then(|it| it.parent()).unwrap_or(self.at);
        let whole = at.source_range().unwrap_or_default();
        match (self.is_at_end, at.cast::<variant::Expr::Selector>().is_some()) {
            (true, false) => whole.end.saturating_sub(1)..whole.end,
            (false, true) => whole,
            _ => name_range(at),
        }
    }
}

/// `1 value` or `2 values`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// There are not as many values as there are places for them.
pub fn mismatch<'t>(at: Node<'t>, places: usize, place: &str, values: usize) -> Error<'t> {
    error!(at, "this gives {} for {}", counted(values, "value"), counted(places, place))
}

/// Where the name of a declaration or a selector stands. Of any other node, all of it.
pub fn name_range(node: Node<'_>) -> Range<usize> {
    let whole = node.source_range().unwrap_or_default();
    let from = |offset: usize, name: Name| whole.start + offset..whole.start + offset + name.len();
    match (node.cast(), node.cast(), node.cast::<Member<'_>>()) {
        (Some(Decl::Function(it)), ..) => from(it.name_offset() as usize, it.name()),
        (Some(Decl::Type(it)), ..) => from(0, it.name()),
        (_, Some(Expr::Selector(it)), _) => whole.end.saturating_sub(it.name().len())..whole.end,
        (.., Some(member)) => from(0, member.name()),
        _ => whole,
    }
}
