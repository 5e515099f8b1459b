//! The place of one cached value.

use std::cell::UnsafeCell;

use crate::nodes::id::Id;
use crate::sync::{AtomicU32, OnceLock, Ordering};

/// Threads that race for a cell compute equal values, and all go on with the first one stored.
pub trait Cell: Default + Send + Sync + 'static {
    type Value: 'static;
    /// What a reader gets.
    type Read: Copy;

    fn get(&'static self) -> Option<Self::Read>;
    fn fill(&'static self, value: Self::Value) -> Self::Read;
    /// Swaps out a stale value. Only a tracked tree does this, on the thread whose turn it is.
    fn renew(&'static self, value: Self::Value) -> Option<Self::Value>;
    fn take(&mut self) -> Option<Self::Value>;
    fn read(value: &'static Self::Value) -> Self::Read;
    fn value(read: &Self::Read) -> &Self::Value;
}

/// Holds any value.
pub struct ValueCell<T>(UnsafeCell<OnceLock<T>>);

// SAFETY: by fact 5 the `OnceLock` is `Sync`, and `renew` has the cell to itself.
unsafe impl<T> Sync for ValueCell<T> {}
// SAFETY: fact 5.
unsafe impl<T> Send for ValueCell<T> {}

impl<T> Default for ValueCell<T> {
    fn default() -> Self {
        ValueCell(UnsafeCell::new(OnceLock::new()))
    }
}

impl<T> ValueCell<T> {
    #[inline]
    fn shared(&self) -> &OnceLock<T> {
        // SAFETY: `renew` is the only writer, and never runs beside a reader.
        unsafe { &*self.0.get() }
    }
}

impl<T: 'static> Cell for ValueCell<T> {
    type Value = T;
    type Read = &'static T;

    #[inline]
    fn get(&'static self) -> Option<&'static T> {
        self.shared().get()
    }

    #[inline]
    fn fill(&'static self, value: T) -> &'static T {
        // A loser's value is dropped after the lock is released.
        let _lost = self.shared().set(value);
        self.get().expect("just filled")
    }

    fn renew(&'static self, value: T) -> Option<T> {
        // SAFETY: fact 4. A value turns stale only by an edit, which ends all borrows, and is
        // not lent out again. Other threads look at the cell only during their own turns.
        unsafe { self.0.get().replace(OnceLock::from(value)) }.into_inner()
    }

    fn take(&mut self) -> Option<T> {
        self.0.get_mut().take()
    }

    #[inline]
    fn read(value: &'static T) -> &'static T {
        value
    }

    #[inline]
    fn value<'a>(read: &'a &'static T) -> &'a T {
        read
    }
}

/// Holds a node, an optional node or a truth value in four bytes, with no locked instruction.
#[derive(Default)]
pub struct WordCell(AtomicU32);

impl Cell for WordCell {
    type Value = Id;
    type Read = Id;

    #[inline]
    fn get(&'static self) -> Option<Id> {
        // Acquire: the word may name a node that another thread has just added.
        Id::from_word(self.0.load(Ordering::Acquire))
    }

    #[inline]
    fn fill(&'static self, value: Id) -> Id {
        self.0.store(value.word(), Ordering::Release);
        value
    }

    #[inline]
    fn renew(&'static self, value: Id) -> Option<Id> {
        let old = self.get();
        self.fill(value);
        old
    }

    fn take(&mut self) -> Option<Id> {
        Id::from_word(std::mem::take(&mut self.0).into_inner())
    }

    #[inline]
    fn read(value: &'static Id) -> Id {
        *value
    }

    #[inline]
    fn value(read: &Id) -> &Id {
        read
    }
}

/// Holds nodes that an equation made. Racing threads may have made different ones, so here the
/// first value must really win.
#[derive(Default)]
pub struct SubtreeCell(WordCell);

impl Cell for SubtreeCell {
    type Value = Id;
    type Read = Id;

    #[inline]
    fn get(&'static self) -> Option<Id> {
        self.0.get()
    }

    #[inline]
    fn fill(&'static self, value: Id) -> Id {
        let raced = self.0.0.compare_exchange(0, value.word(), Ordering::AcqRel, Ordering::Acquire);
        raced.err().and_then(Id::from_word).unwrap_or(value)
    }

    fn renew(&'static self, value: Id) -> Option<Id> {
        self.0.renew(value)
    }

    fn take(&mut self) -> Option<Id> {
        self.0.take()
    }

    #[inline]
    fn read(value: &'static Id) -> Id {
        *value
    }

    #[inline]
    fn value(read: &Id) -> &Id {
        read
    }
}
