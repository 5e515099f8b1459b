//! The fields of all nodes of one kind.

use std::any::Any;

use super::id::Id;
use super::slab::Slab;
use crate::unchecked::tables::typed_mut;

/// One node's fields: `N` that hold children, and the data as a nested pair `(A, (B, ()))`.
pub struct Row<const N: usize, D> {
    pub slots: [Id; N],
    pub data: D,
}

/// A node's data fields, reached by number.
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

/// A slab of rows, whatever their type.
pub trait Table: Any + Send + Sync {
    /// Empty for a removed node.
    fn slots(&self, row: usize) -> &[Id];
    fn slots_mut(&mut self, row: usize) -> &mut [Id];
    fn data(&self, row: usize, field: usize) -> &dyn Any;
    fn data_mut(&mut self, row: usize, field: usize) -> &mut dyn Any;
    /// Takes a row out of another tree's table. A vacant row gets all of it, a live one the data.
    fn absorb(&mut self, into: usize, source: &mut dyn Table, from: usize);
    fn free(&mut self, row: usize);
    fn shrink(&mut self);
    /// The address of the first block of rows.
    fn first_block(&self) -> *const ();
}

/// An empty table for rows of this type.
pub fn new_table<const N: usize, D: Data>() -> Box<dyn Table> {
    Box::new(Slab::<Row<N, D>>::default())
}

impl<const N: usize, D: Data> Table for Slab<Row<N, D>> {
    fn slots(&self, row: usize) -> &[Id] {
        self.get(row).map_or(&[], |row| &row.slots)
    }

    fn slots_mut(&mut self, row: usize) -> &mut [Id] {
        &mut self.get_mut(row).expect("a live node").slots
    }

    fn data(&self, row: usize, field: usize) -> &dyn Any {
        self.get(row).expect("a live node").data.field(field)
    }

    fn data_mut(&mut self, row: usize, field: usize) -> &mut dyn Any {
        self.get_mut(row).expect("a live node").data.field_mut(field)
    }

    fn absorb(&mut self, into: usize, source: &mut dyn Table, from: usize) {
        let row = typed_mut::<N, D>(source).take(from).expect("a live node");
        match self.get_mut(into) {
            Some(live) => live.data = row.data,
            None => self.add(into, row),
        }
    }

    fn free(&mut self, row: usize) {
        self.take(row);
    }

    fn shrink(&mut self) {
        self.first_mut().shrink_to_fit();
    }

    fn first_block(&self) -> *const () {
        self.first().as_ptr().cast()
    }
}
