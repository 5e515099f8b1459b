//! A cell for each node.

use super::VALUES;
use super::linked::Linked;
use super::node::Raw;
use super::store::Store;
use crate::base::id::Id;
use crate::base::segments::{Segments, defaults};
use crate::unchecked::cell::Cell;
use crate::unchecked::grid::Key;

/// In each tree, a dense column for each kind of node, allocated when such a node is first read.
pub(crate) struct Columns<C> {
    /// A lane for each kind, for the nodes that the tree was built with.
    first: Key<C, VALUES>,
    /// By kind, for the others.
    later: Key<Segments<C>, VALUES>,
}

/// What the macros know of the kinds of node that have an attribute.
#[derive(Clone, Copy)]
pub struct Kinds {
    /// The bits of an id that hold the kind.
    pub bits: u32,
    pub is_single: bool,
}

impl<C> Columns<C> {
    /// For this many kinds in a row.
    pub(crate) const fn new(kinds: usize) -> Self {
        Columns { first: Key::new(kinds), later: Key::new(1) }
    }
}

impl<C: Cell> Columns<C> {
    pub(super) fn link(&self, linked: &mut Linked) {
        linked.admit(&self.first);
        linked.admit(&self.later);
    }

    /// The cell, if there is a short cut to it. A tracked or observed tree has none.
    #[inline(always)]
    pub(crate) fn quick<'t>(&self, node: Raw<'t>, kinds: Kinds) -> Option<&'t C> {
        let lane = if kinds.is_single { 0 } else { node.id.word() as usize };
        node.store().values.quick(&self.first, lane, node.id.row(kinds.bits))
    }

    /// The cell of a node that the tree was built with, if its column is open.
    #[inline(always)]
    pub(super) fn first<'t>(&self, node: Raw<'t>) -> Option<&'t C> {
        let store = node.store();
        store.values.get(&self.first, node.id.word() as usize, node.id.row(store.kind_bits))
    }

    #[inline]
    pub(super) fn at<'t>(&self, node: Raw<'t>) -> &'t C {
        self.first(node).unwrap_or_else(|| self.open(node))
    }

    /// The column for the nodes of one kind that the tree was built with.
    pub(super) fn whole<'t>(&self, store: &'t Store, kind: usize) -> &'t [C] {
        let make = || defaults(store.nodes.first_rows(kind));
        store.values.open(&self.first, kind, store.reads_quickly(), make)
    }

    /// The cell, if it was ever allocated.
    pub(crate) fn get_mut<'t>(&self, store: &'t mut Store, id: Id) -> Option<&'t mut C> {
        let (kind, row) = (store.nodes.kind(id), store.nodes.row(id));
        match row.checked_sub(store.nodes.first_rows(kind)) {
            None => store.values.column_mut(&self.first, kind).get_mut(row),
            Some(later) => store.values.column_mut(&self.later, 0).get_mut(kind)?.get_mut(later),
        }
    }

    #[inline(never)]
    fn open<'t>(&self, node: Raw<'t>) -> &'t C {
        let (store, kind) = (node.store(), node.kind());
        let row = node.id.row(store.kind_bits);
        let Some(later) = row.checked_sub(store.nodes.first_rows(kind)) else {
            return &self.whole(store, kind)[row];
        };
        let segments = store.values.get(&self.later, 0, kind).unwrap_or_else(|| {
            &store.values.open(&self.later, 0, false, || defaults(store.nodes.tables.len()))[kind]
        });
        segments.at(later)
    }
}
