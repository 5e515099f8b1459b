//! The headers and fields of all nodes of one kind.

use std::any::Any;

use super::grammar::Kind;
use super::header::Header;
use crate::base::id::Id;
use crate::base::stack;
use crate::base::sync::{OnceLock, set_once};
use crate::unchecked::blocks::Block;
use crate::unchecked::records::{Records, Row};
use crate::unchecked::segments::Segments;
use crate::unchecked::typed::Typed;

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
    pub(super) initial: Records<Header, N, D>,
    later: Segments<OnceLock<(Header, Row<N, D>)>>,
}

/// `Rows` of any type.
pub struct Table(Typed<dyn AnyRows + Send + Sync>);

/// The table of each kind. One is made for its first node, since a small tree has few of the kinds.
pub(crate) struct Tables {
    kinds: &'static [Kind],
    tables: Box<[OnceLock<Box<Table>>]>,
}

pub(crate) trait AnyRows {
    /// The header and the child fields. `None` for a removed node.
    fn header_and_slots(&self, row: usize) -> Option<(&Header, &[Id])>;
    fn header_and_slots_mut(&mut self, row: usize) -> (&mut Header, &mut [Id]);
    fn data(&self, row: usize, field: usize) -> &dyn Any;
    fn data_mut(&mut self, row: usize, field: usize) -> &mut dyn Any;
    fn free(&mut self, row: usize);
    fn shrink(&mut self);
    fn initial_block(&self) -> Block<'_, Header>;
}

impl Table {
    /// An empty table for rows of `N` child fields and this data.
    pub(crate) fn new<const N: usize, D: Data + Send + Sync>() -> Table {
        stack::allow_for(size_of::<D>());
        let rows = Rows::<N, D> { initial: Records::default(), later: Segments::default() };
        // SAFETY: the box holds rows of that type.
        #[expect(unsafe_code)]
        Table(unsafe { Typed::<dyn AnyRows + Send + Sync>::new::<Rows<N, D>>(Box::new(rows)) })
    }
}

impl Tables {
    pub(super) fn new(kinds: &'static [Kind]) -> Tables {
        Tables { kinds, tables: kinds.iter().map(|_| OnceLock::new()).collect() }
    }

    /// The number of kinds.
    pub(crate) fn len(&self) -> usize {
        self.tables.len()
    }

    /// `None` if the tree has never had a node of this kind.
    #[inline]
    pub(super) fn get(&self, kind: usize) -> Option<&dyn AnyRows> {
        Some(&*self.tables.get(kind)?.get()?.0)
    }

    /// The table of a kind of which there are nodes.
    #[inline]
    pub(super) fn get_mut(&mut self, kind: usize) -> &mut dyn AnyRows {
        &mut *self.tables[kind].get_mut().expect("a live node").0
    }

    /// The rows of a kind. Its table is made if need be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rows<const N: usize, D: Data>(&self, kind: usize) -> &Rows<N, D> {
        match self.tables[kind].get() {
            Some(table) => table.0.typed(),
            None => self.make(kind).0.typed(),
        }
    }

    /// The rows of a kind. Its table is made if need be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rows_mut<const N: usize, D: Data>(&mut self, kind: usize) -> &mut Rows<N, D> {
        if self.tables[kind].get_mut().is_none() {
            self.make(kind);
        }
        self.tables[kind].get_mut().expect("it has been made").0.typed_mut()
    }

    /// By kind: the rows that the tree was built with.
    pub(super) fn initial_blocks(&self) -> impl Iterator<Item = Block<'_, Header>> {
        (0..self.len()).map(|kind| self.get(kind).map_or(Block::EMPTY, AnyRows::initial_block))
    }

    pub(super) fn shrink(&mut self) {
        self.tables.iter_mut().filter_map(OnceLock::get_mut).for_each(|table| table.0.shrink());
    }

    #[cold]
    fn make(&self, kind: usize) -> &Table {
        self.tables[kind].get_or_init(|| Box::new((self.kinds[kind].new_table)()))
    }
}

impl<const N: usize, D> Rows<N, D> {
    #[inline]
    pub(crate) fn get(&self, row: usize) -> Option<(&Header, &Row<N, D>)> {
        match row.checked_sub(self.initial.len()) {
            None => self.initial.get(row),
            Some(later) => self.later.get(later)?.get().map(|(header, row)| (header, row)),
        }
    }

    /// Fills a vacant row past the initial block.
    #[inline]
    pub(super) fn add(&self, row: usize, header: Header, fields: Row<N, D>) {
        set_once(self.later.at(row - self.initial.len()), (header, fields));
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, row: usize) -> Option<(&mut Header, &mut Row<N, D>)> {
        match row.checked_sub(self.initial.len()) {
            None => self.initial.get_mut(row),
            Some(later) => self.later.get_mut(later)?.get_mut().map(|(header, row)| (header, row)),
        }
    }

    #[inline]
    fn take(&mut self, row: usize) -> Option<(Header, Row<N, D>)> {
        match row.checked_sub(self.initial.len()) {
            None => self.initial.take(row),
            Some(later) => self.later.get_mut(later)?.take(),
        }
    }
}

impl<const N: usize, D: Data> AnyRows for Rows<N, D> {
    fn header_and_slots(&self, row: usize) -> Option<(&Header, &[Id])> {
        self.get(row).map(|(header, row)| (header, &row.slots[..]))
    }

    fn header_and_slots_mut(&mut self, row: usize) -> (&mut Header, &mut [Id]) {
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
        self.initial.shrink_to_fit();
    }

    fn initial_block(&self) -> Block<'_, Header> {
        Block::of(&self.initial)
    }
}
