//! A settled tree with its files, as one request reads it.

use std::ops::Range;

use serde::Serialize;

use crate::failure::Answer;
use crate::hooks::Hooks;
use crate::node::{Node, Served};
use crate::project::file::File;
use crate::project::files::{Files, Rooted};
use crate::project::unit::Unit;
use crate::protocol::client::Abilities;
use crate::protocol::interrupt::Interrupt;
use crate::protocol::types::Span;

/// The range of all of any text.
pub const EVERYWHERE: Range<usize> = 0..usize::MAX;

pub struct View<'t, L: Served> {
    pub hooks: &'t Hooks<L>,
    pub abilities: Abilities,
    pub interrupt: &'t Interrupt,
    pub files: Files<'t, L>,
}

pub struct Cursor<'v, 't, L: Served> {
    pub view: &'v View<'t, L>,
    pub file: &'v Rooted<'t, L>,
    pub offset: usize,
}

#[derive(Serialize)]
pub struct Location {
    uri: String,
    range: Span,
}

impl<'t, L: Served> View<'t, L> {
    pub fn new(hooks: &'t Hooks<L>, interrupt: &'t Interrupt, unit: &'t Unit<'_, L>) -> Self {
        let files = unit.files();
        files.tree.iter().for_each(|tree| interrupt.cover(tree.canceller()));
        View { hooks, abilities: unit.library.environment.abilities, interrupt, files }
    }

    /// Visits the nodes of a file in preorder, each with its children. Of those that have a range,
    /// it takes the ones that touch `within`.
    pub fn walk(
        &self,
        file: &Rooted<'t, L>,
        within: &Range<usize>,
        mut visit: impl FnMut(Node<'t, L>, &[Node<'t, L>]),
    ) -> Answer<()> {
        let is_apart = |range: Range<usize>| range.end < within.start || within.end < range.start;
        let is_wanted =
            |node: &Node<'t, L>| *within == EVERYWHERE || !node.range().is_some_and(is_apart);
        let mut waiting = Vec::from_iter(file.top);
        while let Some(node) = waiting.pop() {
            self.interrupt.check()?;
            let children = node.children(file.in_tree());
            visit(node, &children);
            waiting.extend(children.into_iter().rev().filter(is_wanted));
        }
        Ok(())
    }

    /// `LINE:COLUMN`, in a project after the file's name.
    pub fn place(&self, file: &File, offset: usize) -> String {
        let place = file.text.place(offset);
        match file.path.file_name().filter(|_| self.hooks.is_project()) {
            Some(name) => format!("{}:{place}", name.display()),
            None => place,
        }
    }
}

impl Location {
    pub fn new(file: &File, range: &Range<usize>) -> Location {
        Location { uri: file.origin.uri.clone(), range: file.text.span(range) }
    }
}

impl<'v, 't, L: Served> Cursor<'v, 't, L> {
    /// The innermost node that holds the character after the cursor, or else the file's node.
    pub fn innermost(self) -> Option<Node<'t, L>> {
        let top = self.file.top?;
        // A construct that is still open ends with the text.
        let is_open =
            self.offset == self.file.in_tree().len() && !self.file.syntax_errors.is_empty();
        Some(top.at(self.offset.saturating_sub(usize::from(is_open))).unwrap_or(top))
    }

    pub fn text_before(self) -> &'v str {
        &self.file.text.as_str()[..self.offset]
    }
}

impl<L: Served> Clone for Cursor<'_, '_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Served> Copy for Cursor<'_, '_, L> {}
