//! Typed access to the tables of nodes.

use crate::nodes::Nodes;
use crate::nodes::id::Header;
use crate::nodes::slab::Slab;
use crate::nodes::table::{Data, Row, Table};

#[inline]
pub(crate) fn typed<const N: usize, D: Data>(table: &dyn Table) -> &Slab<Row<N, D>> {
    super::restore(table)
}

#[inline]
pub(crate) fn typed_mut<const N: usize, D: Data>(table: &mut dyn Table) -> &mut Slab<Row<N, D>> {
    super::restore_mut(table)
}

/// A short cut to the first block of one kind's rows. It is taken anew after each edit.
pub(crate) struct Block {
    rows: *const (),
    headers: *const Option<Header>,
    /// Zero in a tracked tree, which sends each read of a field the long way.
    readable_rows: u32,
    len: u32,
}

// SAFETY: it stands for shared slices of rows and headers, which are `Send + Sync`.
unsafe impl Send for Block {}
// SAFETY: as above.
unsafe impl Sync for Block {}

impl Block {
    pub(crate) fn all(nodes: &Nodes, tracked: bool) -> Box<[Block]> {
        let block = |(table, headers): (&dyn Table, &Slab<Header>)| {
            let len = headers.first().len() as u32;
            Block {
                rows: table.first_block(),
                headers: headers.first().as_ptr(),
                readable_rows: if tracked { 0 } else { len },
                len,
            }
        };
        nodes.tables.iter().map(Box::as_ref).zip(&nodes.headers).map(block).collect()
    }

    #[inline]
    pub(crate) fn row<const N: usize, D: Data>(&self, row: usize) -> Option<&Row<N, D>> {
        self.row_within(self.readable_rows, row)
    }

    /// For a reader that has told the tracker.
    #[inline]
    pub(crate) fn tracked_row<const N: usize, D: Data>(&self, row: usize) -> Option<&Row<N, D>> {
        self.row_within(self.len, row)
    }

    #[inline]
    fn row_within<const N: usize, D: Data>(&self, len: u32, row: usize) -> Option<&Row<N, D>> {
        if row >= len as usize {
            return None;
        }
        // SAFETY: facts 1 and 4; a kind has as many first rows as first headers.
        unsafe { (*self.rows.cast::<Option<Row<N, D>>>().add(row)).as_ref() }
    }

    #[inline]
    pub(crate) fn header(&self, row: usize) -> Option<&Header> {
        if row >= self.len as usize {
            return None;
        }
        // SAFETY: fact 4, and the row is in bounds.
        unsafe { (*self.headers.add(row)).as_ref() }
    }
}
