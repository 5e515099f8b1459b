//! Turns any value into text, and finds the nodes in it again.

use std::fmt::{self, Debug, Write};
use std::ops::Range;

use super::panics::contained;
use crate::base::id::Id;
use crate::nodes::Nodes;
use crate::runtime::observer::{Look, node_being_named};

/// Asks at compile time whether a value can be printed: an inherent method is preferred to a
/// trait's, but only where its bounds hold.
pub struct Shown<'a, T>(pub &'a T);

impl<'a, T: Debug> Shown<'a, T> {
    pub fn printable(self) -> Option<&'a dyn Debug> {
        Some(self.0)
    }
}

pub trait Unprintable<'a>: Sized {
    fn printable(self) -> Option<&'a dyn Debug> {
        None
    }
}

impl<'a, T> Unprintable<'a> for Shown<'a, T> {}

/// A value's text, and where in it nodes are named.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Printed {
    pub(super) text: String,
    pub(super) references: Vec<(Range<usize>, Id)>,
}

impl Printed {
    /// Cuts the text after `limit` bytes. A `Debug` that panics is shown as such.
    pub(super) fn new(tree: &Nodes, value: Option<&dyn Debug>, limit: usize) -> Printed {
        let Some(value) = value else { return Printed::plain("<cannot be printed: no Debug>") };
        let mut printer = Printer { tree, limit, printed: Printed::default() };
        match contained(|| write!(printer, "{value:?}")) {
            Ok(Ok(())) => {}
            Ok(Err(fmt::Error)) => printer.printed.text.push('…'),
            Err(error) => {
                return Printed::plain(format!("<cannot be printed: {error}>"));
            }
        }
        printer.printed
    }

    /// `None` if nothing is shown.
    pub(super) fn by(tree: &Nodes, limit: usize, show: impl FnOnce(Look<'_>)) -> Option<Printed> {
        let mut printed = None;
        show(&mut |value| printed = Some(Printed::new(tree, value, limit)));
        printed
    }

    pub(super) fn plain(text: impl Into<String>) -> Printed {
        Printed { text: text.into(), references: Vec::new() }
    }

    /// The items with commas between them.
    pub(super) fn joined(items: impl IntoIterator<Item = Printed>) -> Printed {
        let mut all = Printed::default();
        for (index, Printed { text, references }) in items.into_iter().enumerate() {
            all.text.push_str(if index == 0 { "" } else { ", " });
            let shift = |(at, id): (Range<usize>, Id)| {
                (at.start + all.text.len()..at.end + all.text.len(), id)
            };
            all.references.extend(references.into_iter().map(shift));
            all.text.push_str(&text);
        }
        all
    }

    /// The text in order: each piece is plain, or the name of a node.
    pub(super) fn pieces(&self) -> Vec<(&str, Option<Id>)> {
        let mut pieces = Vec::new();
        let mut done = 0;
        for (at, id) in &self.references {
            pieces.push((&self.text[done..at.start], None));
            pieces.push((&self.text[at.clone()], Some(*id)));
            done = at.end;
        }
        pieces.push((&self.text[done..], None));
        pieces.retain(|(text, _)| !text.is_empty());
        pieces
    }
}

struct Printer<'a> {
    tree: &'a Nodes,
    limit: usize,
    printed: Printed,
}

impl Write for Printer<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let Printed { text, references } = &mut self.printed;
        let room = self.limit - text.len();
        // `{:#?}` may write an indentation before the name.
        let named = node_being_named(self.tree).filter(|_| piece.contains('#'));
        if piece.len() > room {
            let kept = if named.is_some() { 0 } else { piece.floor_char_boundary(room) };
            text.push_str(&piece[..kept]);
            self.limit = text.len();
            return Err(fmt::Error);
        }
        references.extend(named.map(|id| (text.len()..text.len() + piece.len(), id)));
        text.push_str(piece);
        Ok(())
    }
}
