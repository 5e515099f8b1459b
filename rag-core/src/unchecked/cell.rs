//! What the places of cached values have in common.

use std::any::Any;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::num::NonZeroU64;
use std::sync::Arc;

use crate::base::sync::{Mutex, lock, unlocked};
use crate::base::{serial, stack};

/// A type of value, for each lifetime of a tree.
///
/// # Safety
/// `At<'t>` is `Send + Sync` and covariant in `'t`, and holds nothing of that lifetime but handles.
/// As bounds, those would turn one mistake of a user's into many errors.
pub unsafe trait Family: 'static {
    type At<'t>: 't;
    /// Whether the type has the lifetime at all.
    const HOLDS_HANDLES: bool;
}

/// A value that may go to another thread, since it is of a family.
#[cfg(feature = "rayon")]
pub(crate) struct Sendable<'t, V: Family>(pub(crate) V::At<'t>);

// SAFETY: by the family's promise.
#[cfg(feature = "rayon")]
unsafe impl<V: Family> Send for Sendable<'_, V> {}

/// The family of a type without a lifetime.
pub struct Plain<T>(PhantomData<T>);

// SAFETY: by its bounds.
unsafe impl<T: Send + Sync + 'static> Family for Plain<T> {
    type At<'t> = T;
    const HOLDS_HANDLES: bool = false;
}

/// The place of one value. Threads that race for it all go on with equal values.
///
/// # The duty of a writer
/// A cell forgets its value's lifetime. So the tree of each handle in a value must be there, and not
/// be uniquely borrowed, whenever the value is read or dropped.
pub trait Cell: Default + Send + Sync + 'static {
    type Value<'t>: 't;
    /// What a reader gets.
    type Read<'t>: Copy;
    const HOLDS_HANDLES: bool;
    /// Whether a [`Draft`] takes no memory beside itself.
    const HAS_FREE_DRAFTS: bool;
    /// Whether the value is an id, on which no code of a user's runs.
    const IS_WORD: bool = false;

    fn get(&self) -> Option<Self::Read<'_>>;

    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Self::Value<'t>;

    /// Stores a value, unless there is one.
    ///
    /// # Safety
    /// See the duty of a writer.
    unsafe fn fill<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t>;

    /// The same for a writer that has no rival. It takes the place of any value if the cell
    /// [`IS_WORD`](Self::IS_WORD).
    ///
    /// # Safety
    /// See the duty of a writer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn fill_alone<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t> {
        // SAFETY: the caller's duty is the same.
        unsafe { self.fill(value) }
    }

    /// Makes a value readable that is in no cell.
    ///
    /// # Safety
    /// See the duty of a writer.
    unsafe fn draft<'t>(keep: &'t Keep<Self>, value: Self::Value<'t>) -> Draft;

    /// Panics if the draft was not made with this keep, or the keep was emptied since.
    fn read_draft(keep: &Keep<Self>, draft: Draft) -> Self::Read<'_>;

    /// Stores a draft, unless there is a value and `overwrites` is false.
    ///
    /// # Safety
    /// One tree owns the cell and the keep, and empties the keep only while it is uniquely borrowed.
    unsafe fn settle(&self, keep: &Keep<Self>, draft: Draft, overwrites: bool);

    /// Lets a draft be dropped ahead of the keep and the cells that hold it. `None` if dropping it
    /// does nothing.
    ///
    /// # Safety
    /// Once the result is dropped, the draft is neither read nor still lent.
    unsafe fn lodge(_keep: &Keep<Self>, _draft: Draft) -> Option<Lodger> {
        None
    }

    /// Empties the cell, and returns whatever has to be dropped.
    fn take(&mut self) -> Option<Box<dyn Any>>;
}

/// Holds values that are in no cell but may have been lent: drafts, and those that were overwritten.
pub struct Keep<C> {
    serial: NonZeroU64,
    values: Mutex<Kept>,
    cell: PhantomData<fn(C) -> C>,
}

#[derive(Default)]
struct Kept(Vec<Shared>);

impl Drop for Kept {
    /// Each draft may be nested a level deeper than the one before, and its `drop` then recurses.
    fn drop(&mut self) {
        const MANY: usize = 1000;
        if self.0.len() > MANY {
            stack::on_large_stack(|| self.0.clear());
        }
    }
}

/// Names a value in a [`Keep`], or holds a small one.
#[derive(Clone, Copy)]
pub struct Draft {
    keep: NonZeroU64,
    bits: MaybeUninit<u64>,
}

/// Drops a draft's value when it is dropped itself.
pub struct Lodger {
    pub(super) _value: Box<dyn Send + Sync>,
}

pub(super) type Shared = Arc<dyn Any + Send + Sync>;

impl<C> Default for Keep<C> {
    fn default() -> Self {
        Keep { serial: next_serial(), values: Mutex::default(), cell: PhantomData }
    }
}

impl<C> Keep<C> {
    /// Returns what has to be dropped.
    pub(crate) fn empty(&mut self) -> Option<Box<dyn Any>> {
        if unlocked(&mut self.values).0.is_empty() {
            return None;
        }
        self.serial = next_serial();
        Some(Box::new(std::mem::take(unlocked(&mut self.values))))
    }

    pub(super) fn hold(&self, value: Shared) {
        lock(&self.values).0.push(value);
    }

    /// Panics unless `T` [`fits`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn seal<T: Copy>(&self, value: T) -> Draft {
        assert!(fits::<T>());
        let mut bits = MaybeUninit::<u64>::uninit();
        // SAFETY: there is room for it.
        unsafe { bits.as_mut_ptr().cast::<T>().write_unaligned(value) };
        Draft { keep: self.serial, bits }
    }

    /// # Safety
    /// Each draft of a `Keep<C>` is sealed from a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn unseal<T: Copy>(&self, draft: Draft) -> T {
        assert!(draft.keep == self.serial, "a draft is read from the keep that made it");
        // SAFETY: this keep has sealed it.
        unsafe { draft.bits.as_ptr().cast::<T>().read_unaligned() }
    }
}

fn next_serial() -> NonZeroU64 {
    NonZeroU64::MIN.saturating_add(serial::next())
}

/// Whether a draft has room for a `T`.
pub(super) const fn fits<T>() -> bool {
    size_of::<T>() <= size_of::<u64>()
}
