//! Turns any value into text, and finds the nodes in it again.

use std::any::Any;
use std::cell::Cell;
use std::fmt::{self, Debug, Write};
use std::ops::Range;
use std::sync::Arc;

use super::panics::contained;
use crate::nodes::id::Id;
use crate::unchecked::raw::Raw;

/// Takes a value, or `None` if its type has no `Debug`.
pub type Look<'a> = &'a mut dyn FnMut(Option<&dyn Debug>);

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

/// A value that the engine has erased, as the type that the macros gave it.
pub fn restored<T: 'static>(value: &dyn Any) -> Shown<'_, T> {
    Shown(value.downcast_ref().expect("a value keeps its type"))
}

/// A value's text, and where in it nodes are named.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Printed {
    pub(super) text: String,
    pub(super) references: Vec<(Range<usize>, Id)>,
}

thread_local! {
    /// The node whose name is being written, with the address of its tree's nodes.
    static NAMED: Cell<Option<(usize, Id)>> = const { Cell::new(None) };
}

/// Writes a node's name in one piece, so that a [`Printer`] can tell it from other text.
pub(crate) fn write_name(node: Raw<'_>, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    NAMED.set(Some((address(node), node.id)));
    let written = f.write_str(name);
    NAMED.set(None);
    written
}

impl Printed {
    /// Cuts the text after `limit` bytes. A `Debug` that panics is shown as such.
    pub(super) fn new(tree: Raw<'_>, value: Option<&dyn Debug>, limit: usize) -> Printed {
        let Some(value) = value else { return Printed::plain("<cannot be printed: no Debug>") };
        let mut printer = Printer { tree: address(tree), limit, printed: Printed::default() };
        match contained(|| write!(printer, "{value:?}")) {
            Ok(Ok(())) => {}
            Ok(Err(fmt::Error)) => printer.printed.text.push('…'),
            Err(error) => {
                return Printed::plain(format!("<cannot be printed: {error}>"));
            }
        }
        printer.printed
    }

    pub(super) fn by(tree: Raw<'_>, limit: usize, show: impl FnOnce(Look<'_>)) -> Printed {
        let mut printed = Printed::default();
        show(&mut |value| printed = Printed::new(tree, value, limit));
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
        let (mut pieces, mut done) = (Vec::new(), 0);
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

/// What a child field or a higher-order attribute holds: a node, a list or nothing.
pub(super) struct Held<'t> {
    pub(super) slot: Raw<'t>,
    pub(super) rewrite: bool,
}

impl Debug for Held<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Held { slot, rewrite } = *self;
        let nodes = &slot.store().nodes;
        if slot.id == Id::NONE {
            f.write_str("None")
        } else if nodes.is_list(slot.id) {
            let held = |&item: &Id| Held { slot: slot.to(item), rewrite };
            f.debug_list().entries(nodes.list(slot.id).iter().map(held)).finish()
        } else if rewrite {
            slot.rewritten().fmt(f)
        } else {
            slot.fmt(f)
        }
    }
}

struct Printer {
    tree: usize,
    limit: usize,
    printed: Printed,
}

impl Write for Printer {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let Printed { text, references } = &mut self.printed;
        let room = self.limit - text.len();
        // `{:#?}` may write an indentation before the name.
        let named = NAMED.get().filter(|&(tree, _)| tree == self.tree && piece.contains('#'));
        if piece.len() > room {
            let kept = if named.is_some() { 0 } else { piece.floor_char_boundary(room) };
            text.push_str(&piece[..kept]);
            self.limit = text.len();
            return Err(fmt::Error);
        }
        references.extend(named.map(|(_, id)| (text.len()..text.len() + piece.len(), id)));
        text.push_str(piece);
        Ok(())
    }
}

/// A tree and its shadows have the same.
fn address(node: Raw<'_>) -> usize {
    Arc::as_ptr(&node.store().nodes).addr()
}
