//! A cell for each node.

use crate::base::id::Id;
use crate::runtime::VALUES;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::unchecked::cell::Cell;
use crate::unchecked::grid::{ColumnKey, Found, Tag};
use crate::unchecked::segments::Segments;

/// In each tree, a dense column for each kind of node, allocated when such a node is first read.
/// The columns of a tracked or observed tree are tagged, which keeps the plain hit from them.
pub(crate) struct Columns<C> {
    /// A lane for each kind, for the nodes that the tree was built with.
    initial: ColumnKey<C, VALUES>,
    /// By kind, for the nodes that came later.
    later: ColumnKey<Segments<(C, Tag)>, VALUES>,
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
        Columns { initial: ColumnKey::new(kinds), later: ColumnKey::new(1) }
    }
}

impl<C: Cell> Columns<C> {
    pub(crate) fn link(&self, linked: &mut Linked) {
        linked.admit(&self.initial);
        linked.admit(&self.later);
    }

    /// The cell of a node that the tree was built with, if it is found at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<'t>(&self, node: Raw<'t>, kinds: Kinds) -> Found<'t, C> {
        let lane = if kinds.is_single { 0 } else { node.id.word() as usize };
        node.store().values.find(&self.initial, lane, node.id.row(kinds.bits))
    }

    /// The cell, if it was ever allocated, with its tag if the tree is tracked.
    #[inline]
    pub(crate) fn existing<'t>(
        &self,
        store: &'t Store,
        id: Id,
    ) -> Option<(&'t C, Option<&'t Tag>)> {
        let kind = id.kind(store.kind_bits);
        let row = id.row(store.kind_bits);
        let (cell, tag) = match row.checked_sub(store.nodes.initial_rows(kind)) {
            Some(later) => store.values.get(&self.later, 0, kind)?.get(later)?,
            None if store.reads_quickly() => {
                return Some((store.values.get(&self.initial, kind, row)?, None));
            }
            None => store.values.tagged(&self.initial, kind).get(row)?,
        };
        Some((cell, store.tracker.is_some().then_some(tag)))
    }

    /// The cell, which is allocated if need be.
    #[inline]
    pub(crate) fn at<'t>(&self, node: Raw<'t>) -> &'t C {
        match self.existing(node.store(), node.id) {
            Some((cell, _)) => cell,
            None => self.open(node),
        }
    }

    /// How many rows of a kind there are cells for in a tracked tree, or more.
    pub(crate) fn rows(&self, store: &Store, kind: usize) -> usize {
        match store.values.get(&self.later, 0, kind) {
            Some(later) if later.bound() > 0 => store.nodes.initial_rows(kind) + later.bound(),
            _ => store.values.tagged(&self.initial, kind).len(),
        }
    }

    /// The cell, if it was ever allocated.
    pub(crate) fn get_mut<'t>(&self, store: &'t mut Store, id: Id) -> Option<&'t mut C> {
        let kind = store.nodes.kind(id);
        let row = store.nodes.row(id);
        let (cell, _) = match row.checked_sub(store.nodes.initial_rows(kind)) {
            Some(later) => store.values.column_mut(&self.later, 0).get_mut(kind)?.get_mut(later)?,
            None if store.reads_quickly() => {
                return store.values.column_mut(&self.initial, kind).get_mut(row);
            }
            None => store.values.tagged_mut(&self.initial, kind).get_mut(row)?,
        };
        Some(cell)
    }

    #[inline(never)]
    pub(crate) fn open<'t>(&self, node: Raw<'t>) -> &'t C {
        let store = node.store();
        let kind = node.kind();
        let row = node.id.row(store.kind_bits);
        let rows = store.nodes.initial_rows(kind);
        match row.checked_sub(rows) {
            Some(later) => {
                let kinds = store.nodes.tables.len();
                &store.values.open(&self.later, 0, kinds, Segments::default)[kind].at(later).0
            }
            None if store.reads_quickly() => {
                &store.values.open(&self.initial, kind, rows, C::default)[row]
            }
            None => &store.values.open_tagged(&self.initial, kind, rows)[row].0,
        }
    }
}
