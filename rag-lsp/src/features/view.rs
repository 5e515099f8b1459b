//! A settled tree with its files, as one request reads it.

use std::ops::Range;

use serde::Serialize;

use crate::failure::Answer;
use crate::hooks::Hooks;
use crate::node::Node;
use crate::project::file::File;
use crate::project::files::{Files, Rooted};
use crate::project::unit::Unit;
use crate::protocol::client::Abilities;
use crate::protocol::interrupt::Interrupt;
use crate::protocol::types::Span;

/// The range of all of any text.
pub const EVERYWHERE: Range<usize> = 0..usize::MAX;

pub struct View<'t> {
    pub hooks: &'t Hooks,
    pub abilities: Abilities,
    pub interrupt: &'t Interrupt,
    pub files: Files<'t>,
}

#[derive(Clone, Copy)]
pub struct Cursor<'v, 't> {
    pub view: &'v View<'t>,
    pub file: &'v Rooted<'t>,
    pub offset: usize,
}

#[derive(Serialize)]
pub struct Location {
    uri: String,
    range: Span,
}

impl<'t> View<'t> {
    pub fn new(hooks: &'t Hooks, interrupt: &'t Interrupt, unit: &'t Unit<'_>) -> Self {
        let files = unit.files();
        files.tree.iter().for_each(|tree| interrupt.cover(tree.canceller()));
        View { hooks, abilities: unit.library.environment.abilities, interrupt, files }
    }

    /// Visits the nodes of a file in preorder, each with its children. Of those that have a range,
    /// it takes the ones that touch `within`.
    pub fn walk(
        &self,
        file: &Rooted<'t>,
        within: &Range<usize>,
        mut visit: impl FnMut(Node<'t>, &[Node<'t>]),
    ) -> Answer<()> {
        let is_apart = |range: Range<usize>| range.end < within.start || within.end < range.start;
        let is_wanted =
            |node: &Node<'t>| *within == EVERYWHERE || !node.range().is_some_and(is_apart);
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

impl<'v, 't> Cursor<'v, 't> {
    /// The innermost node that holds the character after the cursor, or else the file's node.
    pub fn innermost(self) -> Option<Node<'t>> {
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
