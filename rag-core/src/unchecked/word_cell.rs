//! The place of a value that fits four bytes.

use std::any::Any;

use super::cell::{Cell, Draft, Keep};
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
    type Value<'t> = Id;
    type Read<'t> = Id;
    const HOLDS_HANDLES: bool = false;
    const HAS_FREE_DRAFTS: bool = true;
    const IS_WORD: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> Option<Id> {
        // Acquire: the word may name a node that another thread has just added.
        Id::from_word(self.0.load(Ordering::Acquire))
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Self::Value<'t> {
        read
    }

    #[inline]
    unsafe fn fill<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t> {
        self.set(value)
    }

    #[inline]
    unsafe fn fill_alone<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t> {
        self.0.store(value.word(), Ordering::Release);
        value
    }

    #[inline]
    unsafe fn draft<'t>(keep: &'t Keep<Self>, value: Self::Value<'t>) -> Draft {
        keep.seal(value)
    }

    #[inline]
    fn read_draft(keep: &Keep<Self>, draft: Draft) -> Id {
        // SAFETY: `draft` seals an id.
        unsafe { keep.unseal(draft) }
    }

    #[inline]
    unsafe fn settle(&self, keep: &Keep<Self>, draft: Draft, overwrites: bool) {
        let value = Self::read_draft(keep, draft);
        if overwrites {
            self.0.store(value.word(), Ordering::Release);
        } else {
            self.set(value);
        }
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        *self = Self::default();
        None
    }
}
