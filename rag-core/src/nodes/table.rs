//! The headers and fields of all nodes of one kind.

use std::any::{Any, type_name};

use super::header::Header;
use crate::base::id::Id;
use crate::base::stack;
use crate::unchecked::blocks::Block;
use crate::unchecked::records::{Records, Row};
use crate::unchecked::segments::Segments;
use crate::unchecked::typed::{Shareable, Typed};
use crate::unchecked::write_once::WriteOnce;

/// A node's data fields as a nested pair, `(A, (B, ()))`, reached by number.
pub trait Data: 'static {
    fn field(&self, field: usize) -> &dyn Any;
    fn field_mut(&mut self, field: usize) -> &mut dyn Any;
}

impl Data for () {
    fn field(&self, _: usize) -> &dyn Any {
        self
    }

    fn field_mut(&mut self, _: usize) -> &mut dyn Any {
        self
    }
}

impl<First: 'static, Rest: Data> Data for (First, Rest) {
    fn field(&self, field: usize) -> &dyn Any {
        if field == 0 { &self.0 } else { self.1.field(field - 1) }
    }

    fn field_mut(&mut self, field: usize) -> &mut dyn Any {
        if field == 0 { &mut self.0 } else { self.1.field_mut(field - 1) }
    }
}

/// The rows that a tree was built with, in one block, and those added later, which never move.
pub(crate) struct Rows<const N: usize, D> {
    pub(super) first: Records<Header, N, D>,
    later: Segments<WriteOnce<(Header, Row<N, D>)>>,
}

/// `Rows` of any type.
pub struct Table(pub(super) Typed<dyn AnyRows>);

pub(crate) trait AnyRows {
    /// The header and the child fields. `None` for a removed node.
    fn head(&self, row: usize) -> Option<(&Header, &[Id])>;
    fn head_mut(&mut self, row: usize) -> (&mut Header, &mut [Id]);
    fn data(&self, row: usize, field: usize) -> &dyn Any;
    fn data_mut(&mut self, row: usize, field: usize) -> &mut dyn Any;
    fn free(&mut self, row: usize);
    fn shrink(&mut self);
    fn first_block(&self) -> Block<'_, Header>;
}

impl Table {
    /// An empty table for rows of `N` child fields and this data.
    ///
    /// A bound in place of the proof would turn one mistake of a user's into many errors. The
    /// macros report that mistake, unless a type's spelling hides it from them.
    pub fn new<const N: usize, D: Data>(proof: Option<Shareable<D>>) -> Table {
        let data = type_name::<D>();
        assert!(proof.is_some(), "a node's data must be `Send` and `Sync`, but is `{data}`");
        stack::allow_for(size_of::<D>());
        let rows = Rows::<N, D> { first: Records::default(), later: Segments::default() };
        // SAFETY: the rows are `Send + Sync` since `D` is.
        #[expect(unsafe_code)]
        Table(unsafe { Typed::<dyn AnyRows>::new::<Rows<N, D>>(Box::new(rows)) })
    }

    pub(super) fn without_fields() -> Table {
        Table::new::<0, ()>(Some(Shareable::PROOF))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rows<const N: usize, D: Data>(&self) -> &Rows<N, D> {
        self.0.typed()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rows_mut<const N: usize, D: Data>(&mut self) -> &mut Rows<N, D> {
        self.0.typed_mut()
    }
}

impl<const N: usize, D> Rows<N, D> {
    #[inline]
    pub(crate) fn get(&self, row: usize) -> Option<(&Header, &Row<N, D>)> {
        match row.checked_sub(self.first.len()) {
            None => self.first.get(row),
            Some(later) => self.later.get(later)?.get().map(|(header, row)| (header, row)),
        }
    }

    /// Fills a vacant row past the first block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add(&self, row: usize, header: Header, fields: Row<N, D>) {
        self.later.at(row - self.first.len()).set((header, fields));
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, row: usize) -> Option<(&mut Header, &mut Row<N, D>)> {
        match row.checked_sub(self.first.len()) {
            None => self.first.get_mut(row),
            Some(later) => self.later.get_mut(later)?.get_mut().map(|(header, row)| (header, row)),
        }
    }

    #[inline]
    fn take(&mut self, row: usize) -> Option<(Header, Row<N, D>)> {
        match row.checked_sub(self.first.len()) {
            None => self.first.take(row),
            Some(later) => self.later.get_mut(later)?.take(),
        }
    }
}

impl<const N: usize, D: Data> AnyRows for Rows<N, D> {
    fn head(&self, row: usize) -> Option<(&Header, &[Id])> {
        self.get(row).map(|(header, row)| (header, &row.slots[..]))
    }

    fn head_mut(&mut self, row: usize) -> (&mut Header, &mut [Id]) {
        let (header, row) = self.get_mut(row).expect("a live node");
        (header, &mut row.slots)
    }

    fn data(&self, row: usize, field: usize) -> &dyn Any {
        self.get(row).expect("a live node").1.data.field(field)
    }

    fn data_mut(&mut self, row: usize, field: usize) -> &mut dyn Any {
        self.get_mut(row).expect("a live node").1.data.field_mut(field)
    }

    fn free(&mut self, row: usize) {
        self.take(row);
    }

    fn shrink(&mut self) {
        self.first.shrink_to_fit();
    }

    fn first_block(&self) -> Block<'_, Header> {
        Block::of(&self.first)
    }
}
