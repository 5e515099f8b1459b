//! The place of a value that fits four bytes.

use std::any::Any;

use super::arena::{Arena, Provisional};
use super::cell::{Cell, CellInTree, Value};
use super::family::{Erased, Plain};
use crate::base::id::Id;
use crate::base::sync::{AtomicU32, Ordering};

/// Holds a node, an optional node or a truth value. Racing threads write equal words, so it needs
/// no locked instruction, unless `IS_CONTESTED`.
#[derive(Default)]
pub struct Word<const IS_CONTESTED: bool>(AtomicU32);

pub type WordCell = Word<false>;
/// Holds nodes that an equation made. Racing threads may have made different ones, so here the
/// first value must really win.
pub type SubtreeCell = Word<true>;

impl<const IS_CONTESTED: bool> Word<IS_CONTESTED> {
    /// Returns the word that counts.
    #[inline]
    pub(crate) fn set(&self, value: Id) -> Id {
        if !IS_CONTESTED {
            self.0.store(value.word(), Ordering::Release);
            return value;
        }
        let raced = self.0.compare_exchange(0, value.word(), Ordering::AcqRel, Ordering::Acquire);
        raced.err().and_then(Id::from_word).unwrap_or(value)
    }
}

impl<const IS_CONTESTED: bool> Cell for Word<IS_CONTESTED> {
    type Family = Plain<Id>;
    type Read<'t> = Id;
    const IS_SMALL: bool = true;
    const IS_WORD: bool = true;

    #[inline]
    fn get(&self) -> Option<Id> {
        // Acquire: the word may name a node that another thread has just added.
        Id::from_word(self.0.load(Ordering::Acquire))
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Value<'t, Self> {
        read
    }

    #[inline]
    fn fill(&self, value: Erased<Plain<Id>>) -> Id {
        self.set(*value.get())
    }

    #[inline]
    fn fill_alone(&self, value: Erased<Plain<Id>>) -> Id {
        self.0.store(value.get().word(), Ordering::Release);
        *value.get()
    }

    #[inline]
    fn read_provisional(arena: &Arena<Self>, provisional: Provisional) -> Id {
        *arena.copy_of(provisional).get()
    }

    #[inline]
    fn settle(
        CellInTree { cell, arena }: CellInTree<'_, Self>,
        provisional: Provisional,
        overwrites: bool,
    ) {
        if overwrites {
            cell.fill_alone(arena.copy_of(provisional));
        } else {
            cell.fill(arena.copy_of(provisional));
        }
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        *self = Self::default();
        None
    }
}
