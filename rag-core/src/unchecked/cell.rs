//! What the places of cached values have in common.

use std::any::Any;

use super::arena::{Arena, Provisional};
use super::family::{Erased, Family};

/// What a cell of type `C` holds.
pub type Value<'t, C> = <<C as Cell>::Family as Family>::At<'t>;

/// The place of one value. Threads that race for it all go on with equal values.
pub trait Cell: Default + Send + Sync + 'static {
    type Family: Family;
    /// What a reader gets: the value, or a reference to it.
    type Read<'t>: Copy;
    const HOLDS_HANDLES: bool = Self::Family::HOLDS_HANDLES;
    /// Whether the value is `Copy`, and so small that a [`Provisional`] holds it in itself.
    const IS_SMALL: bool;
    /// Whether the value is an id, on which no code of a user's runs.
    const IS_WORD: bool = false;

    fn get(&self) -> Option<Self::Read<'_>>;

    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Value<'t, Self>;

    /// Stores a value unless there is one, and returns the one that counts.
    fn fill(&self, value: Erased<Self::Family>) -> Self::Read<'_>;

    /// Stores a value for a writer that has no rival. If the cell [`IS_WORD`](Self::IS_WORD), that
    /// takes the place of any earlier one.
    #[inline]
    fn fill_alone(&self, value: Erased<Self::Family>) -> Self::Read<'_> {
        self.fill(value)
    }

    /// Panics if the provisional value was not made with this arena, or the arena was emptied since.
    fn read_provisional(arena: &Arena<Self>, provisional: Provisional) -> Self::Read<'_>;

    /// Stores a provisional value, unless there is a value and `overwrites` is false.
    fn settle(target: CellInTree<'_, Self>, provisional: Provisional, overwrites: bool);

    /// Empties the cell, and returns whatever has to be dropped.
    fn take(&mut self) -> Option<Box<dyn Any>>;
}

/// A cell, with the arena that takes over its value if that is overwritten while it is lent.
pub struct CellInTree<'a, C> {
    pub(super) cell: &'a C,
    pub(super) arena: &'a Arena<C>,
}

impl<'a, C> CellInTree<'a, C> {
    /// # Safety
    /// One tree owns both, and empties the arena only while it is uniquely borrowed.
    #[inline]
    pub(crate) unsafe fn new(cell: &'a C, arena: &'a Arena<C>) -> Self {
        CellInTree { cell, arena }
    }
}
