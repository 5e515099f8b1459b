//! Moves nodes from one tree to another of the same grammar.

use super::Nodes;
use super::build::new_id;
use crate::base::id::{Id, LIST};
use crate::base::sync::unlocked;

/// A node or list that has a row in its new tree, but is not there yet.
struct Move {
    from: Id,
    to: Id,
    parent: Id,
}

impl Nodes {
    /// Moves a subtree over from another tree, to stand under `parent`.
    pub(crate) fn transplant(&mut self, source: &mut Nodes, top: Id, parent: Id) -> Id {
        let mut waiting = Vec::new();
        let new_top = self.reserve(top, parent, &mut waiting);
        while let Some(Move { from, to, parent }) = waiting.pop() {
            if self.kind(to) == LIST {
                let mut items = source.list(from).to_vec();
                items.iter_mut().for_each(|item| *item = self.reserve(*item, parent, &mut waiting));
                self.lists.add(self.row(to), items);
            } else {
                for slot in source.slots_mut(from) {
                    *slot = self.reserve(*slot, to, &mut waiting);
                }
                let header = source.header_mut(from);
                (header.parent, header.order) = (parent, 0);
                self.absorb(to, source, from);
            }
        }
        new_top
    }

    /// Takes a node's data out of another tree, and its children's ids too if `into` is vacant.
    #[inline]
    pub(crate) fn absorb(&mut self, into: Id, source: &mut Nodes, from: Id) {
        let (kind, row, from_row) = (self.kind(into), self.row(into), self.row(from));
        self.tables[kind].0.absorb(row, &mut source.tables[kind], from_row);
    }

    fn reserve(&mut self, from: Id, parent: Id, waiting: &mut Vec<Move>) -> Id {
        if from == Id::NONE {
            return from;
        }
        let kind = self.kind(from);
        let to = new_id(kind, unlocked(&mut self.vacancies)[kind].take(), self.grammar.kind_bits);
        waiting.push(Move { from, to, parent });
        to
    }
}
