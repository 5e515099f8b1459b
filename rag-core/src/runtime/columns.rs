//! A cell for each node.

use super::VALUES;
use super::linked::Linked;
use super::node::Raw;
use super::store::Store;
use crate::base::id::Id;
use crate::unchecked::cell::Cell;
use crate::unchecked::grid::{Found, Key, Tag};
use crate::unchecked::segments::Segments;

/// In each tree, a dense column for each kind of node, allocated when such a node is first read.
/// In a tracked tree each cell has a tag, for its voucher.
pub(crate) struct Columns<C> {
    /// A lane for each kind, for the nodes that the tree was built with.
    first: Key<C, VALUES>,
    /// By kind, for the others.
    later: Key<Segments<(C, Tag)>, VALUES>,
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick<'t>(&self, node: Raw<'t>, kinds: Kinds) -> Option<&'t C> {
        let lane = if kinds.is_single { 0 } else { node.id.word() as usize };
        node.store().values.quick(&self.first, lane, node.id.row(kinds.bits))
    }

    /// The same, or in a tracked tree the cell of a node that it was built with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find<'t>(&self, node: Raw<'t>, kinds: Kinds) -> Found<'t, C> {
        let lane = if kinds.is_single { 0 } else { node.id.word() as usize };
        node.store().values.find(&self.first, lane, node.id.row(kinds.bits))
    }

    /// The cell, if it was ever allocated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn existing<'t>(&self, node: Raw<'t>) -> Option<&'t C> {
        let (store, row) = (node.store(), node.id.row(node.store().kind_bits));
        match store.values.get(&self.first, node.id.word() as usize, row) {
            None => Some(&self.later(store, node.id)?.0),
            first => first,
        }
    }

    /// The same with its tag, in a tracked tree.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tagged<'t>(&self, store: &'t Store, id: Id) -> Option<(&'t C, &'t Tag)> {
        match store.values.tagged(&self.first, id.word() as usize, id.row(store.kind_bits)) {
            None => self.later(store, id).map(|(cell, tag)| (cell, tag)),
            first => first,
        }
    }

    #[inline]
    pub(super) fn at<'t>(&self, node: Raw<'t>) -> &'t C {
        match self.existing(node) {
            Some(cell) => cell,
            None => self.open(node),
        }
    }

    /// The column for the nodes of one kind that the tree was built with.
    pub(super) fn whole<'t>(&self, store: &'t Store, kind: usize) -> &'t [C] {
        let rows = store.nodes.first_rows(kind);
        store.values.open(&self.first, kind, store.reads_quickly(), rows, C::default)
    }

    /// How many rows of a kind there are cells for, or more.
    pub(super) fn rows(&self, store: &Store, kind: usize) -> usize {
        match store.values.get(&self.later, 0, kind) {
            Some(later) if later.bound() > 0 => store.nodes.first_rows(kind) + later.bound(),
            _ => store.values.column(&self.first, kind).len(),
        }
    }

    /// The cell, if it was ever allocated.
    pub(crate) fn get_mut<'t>(&self, store: &'t mut Store, id: Id) -> Option<&'t mut C> {
        let (kind, row) = (store.nodes.kind(id), store.nodes.row(id));
        match row.checked_sub(store.nodes.first_rows(kind)) {
            None => store.values.column_mut(&self.first, kind).get_mut(row),
            Some(later) => {
                Some(&mut store.values.column_mut(&self.later, 0).get_mut(kind)?.get_mut(later)?.0)
            }
        }
    }

    #[inline]
    fn later<'t>(&self, store: &'t Store, id: Id) -> Option<&'t (C, Tag)> {
        let kind = id.kind(store.kind_bits);
        let segments = store.values.get(&self.later, 0, kind)?;
        segments.get(id.row(store.kind_bits).checked_sub(store.nodes.first_rows(kind))?)
    }

    #[inline(never)]
    pub(super) fn open<'t>(&self, node: Raw<'t>) -> &'t C {
        let (store, kind) = (node.store(), node.kind());
        let row = node.id.row(store.kind_bits);
        let Some(later) = row.checked_sub(store.nodes.first_rows(kind)) else {
            return &self.whole(store, kind)[row];
        };
        let kinds = store.nodes.tables.len();
        &store.values.open(&self.later, 0, false, kinds, Segments::default)[kind].at(later).0
    }
}
