//! A settled tree with its files, as one request reads it.

use std::ops::Range;

use rag_core::{Handle, Tree};
use serde_json::{Value, json};

use crate::failure::Answer;
use crate::hooks::Hooks;
use crate::node::{Node, Served};
use crate::project::unit::{File, Unit};
use crate::protocol::client::Abilities;
use crate::protocol::interrupt::Interrupt;
use crate::text::Text;

pub struct View<'t, L: Served> {
    pub hooks: &'t Hooks<L>,
    pub abilities: Abilities,
    pub interrupt: &'t Interrupt,
    pub tree: Option<&'t Tree<L>>,
    pub files: &'t [File<L>],
    /// Each file's node, unless no repair could make it parse.
    tops: Vec<Option<Node<'t, L>>>,
}

pub struct Cursor<'v, 't, L: Served> {
    pub view: &'v View<'t, L>,
    pub file: usize,
    pub offset: usize,
}

impl<'t, L: Served> View<'t, L> {
    pub fn new(
        hooks: &'t Hooks<L>,
        abilities: Abilities,
        interrupt: &'t Interrupt,
        unit: &'t Unit<'_, L>,
    ) -> Self {
        let tree = unit.tree.as_ref();
        tree.iter().for_each(|tree| interrupt.cover(tree.canceller()));
        let root = tree.map(L::root);
        let nodes: Vec<L::Node<'t>> = match root {
            Some(root) if hooks.is_project => root.children().collect(),
            _ => root.into_iter().collect(),
        };
        let in_tree = unit.files.iter().filter(|file| file.in_tree.is_some()).count();
        assert_eq!(nodes.len(), in_tree, "a project's root must have no children but its files");
        let mut nodes = nodes.into_iter().map(Node);
        let tops = unit.files.iter().map(|file| file.in_tree.as_ref().and_then(|_| nodes.next()));
        View { hooks, abilities, interrupt, tree, files: &unit.files, tops: tops.collect() }
    }

    pub fn file_indices(&self) -> Range<usize> {
        0..self.files.len()
    }

    pub fn top(&self, file: usize) -> Option<Node<'t, L>> {
        self.tops[file]
    }

    pub fn text(&self, file: usize) -> &'t Text {
        &self.files[file].text
    }

    /// The text that the nodes were parsed from. It has the offsets of [`Self::text`].
    pub fn in_tree(&self, file: usize) -> &'t str {
        self.files[file].in_tree.as_deref().unwrap_or_default()
    }

    pub fn file_of(&self, node: Node<'t, L>) -> Option<usize> {
        if !self.hooks.is_project {
            return Some(0);
        }
        let below_root = node.and_ancestors().filter(|node| node.0.parent().is_some()).last()?;
        self.tops.iter().position(|&top| top == Some(below_root))
    }

    /// Visits the nodes of a file in preorder, each with its children.
    pub fn walk(
        &self,
        file: usize,
        mut visit: impl FnMut(Node<'t, L>, &[Node<'t, L>]),
    ) -> Answer<()> {
        let mut waiting = Vec::from_iter(self.top(file));
        while let Some(node) = waiting.pop() {
            self.interrupt.check()?;
            let children = node.children(self.in_tree(file));
            visit(node, &children);
            waiting.extend(children.into_iter().rev());
        }
        Ok(())
    }

    pub fn location(&self, file: usize, range: &Range<usize>) -> Value {
        json!({ "uri": self.files[file].origin.uri, "range": self.text(file).span(range) })
    }

    /// `LINE:COLUMN`, in a project after the file's name.
    pub fn place(&self, file: usize, offset: usize) -> String {
        let place = self.text(file).place(offset);
        match self.files[file].path.file_name().filter(|_| self.hooks.is_project) {
            Some(name) => format!("{}:{place}", name.display()),
            None => place,
        }
    }
}

impl<'t, L: Served> Cursor<'_, 't, L> {
    /// The innermost node that holds the character after the cursor, or else the file's node.
    pub fn innermost(self) -> Option<Node<'t, L>> {
        let top = self.view.top(self.file)?;
        // A construct that is still open ends with the text.
        let is_open = self.offset == self.view.in_tree(self.file).len()
            && !self.view.files[self.file].syntax_errors.is_empty();
        Some(top.at(self.offset.saturating_sub(usize::from(is_open))).unwrap_or(top))
    }

    pub fn text_before(self) -> &'t str {
        &self.view.text(self.file).as_str()[..self.offset]
    }
}

impl<L: Served> Clone for Cursor<'_, '_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Served> Copy for Cursor<'_, '_, L> {}
