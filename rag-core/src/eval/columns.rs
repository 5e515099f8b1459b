//! A cell for each node.

use std::ops::Range;

use crate::nodes::id::Id;
use crate::nodes::slab::{Segments, defaults};
use crate::store::Store;
use crate::sync::OnceLock;

/// One dense column for each kind of node, allocated when a node of that kind is first read.
pub(crate) struct Columns<C> {
    first_kind: usize,
    columns: Box<[Column<C>]>,
}

#[derive(Default)]
struct Column<C> {
    first: OnceLock<Box<[C]>>,
    later: Segments<C>,
}

impl<C: Default> Columns<C> {
    pub(crate) fn new(kinds: Range<usize>) -> Self {
        Columns { first_kind: kinds.start, columns: defaults(kinds.len()) }
    }

    /// `opened` is told of the first block when that is allocated.
    #[inline]
    pub(crate) fn at(&self, store: &Store, id: Id, opened: impl FnOnce(&[C])) -> &C {
        let (kind, row) = (id.kind(store.kind_bits), id.row(store.kind_bits));
        let column = &self.columns[kind - self.first_kind];
        if let Some(cell) = column.first.get().and_then(|first| first.get(row)) {
            return cell;
        }
        let first_rows = store.nodes.first_rows(kind);
        if row >= first_rows {
            return column.later.at(row - first_rows);
        }
        let first = column.first.get_or_init(|| defaults(first_rows));
        opened(first);
        &first[row]
    }

    pub(crate) fn get_mut(&mut self, kind: usize, row: usize, first_rows: usize) -> Option<&mut C> {
        let column = self.columns.get_mut(kind.checked_sub(self.first_kind)?)?;
        match row.checked_sub(first_rows) {
            None => column.first.get_mut()?.get_mut(row),
            Some(later) => column.later.get_mut(later),
        }
    }
}
