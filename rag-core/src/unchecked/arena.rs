//! Holds the values that are in no cell but may have been lent.

use std::any::Any;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::num::NonZeroU64;
use std::ptr;
use std::sync::Arc;

use super::cell::{Cell, Value};
use super::family::{Erased, Family};
use crate::base::sync::{Mutex, lock, unlocked};
use crate::base::{serial, stack};

/// Holds one attribute's drafts, and its values that were overwritten, until the next edit.
pub struct Keep<C> {
    serial: NonZeroU64,
    values: Mutex<Kept>,
    cell: PhantomData<fn(C) -> C>,
}

#[derive(Default)]
struct Kept(Vec<Arc<dyn Any + Send + Sync>>);

/// A value that can be lent but is in no cell, such as an approximation in a fixpoint.
#[derive(Clone, Copy)]
pub struct Draft {
    /// The serial of the keep that made it.
    keep: NonZeroU64,
    /// The value itself if its cell type has free drafts, and else the address of an [`OnHeap`].
    bits: MaybeUninit<u64>,
}

/// `None` once a [`Lodger`] has dropped the value. A cell keeps flags in the address's low bits.
#[repr(align(4))]
pub(super) struct OnHeap<V: Family>(pub(super) Option<Erased<V>>);

/// Drops a draft's value when it is dropped itself, ahead of the keep and the cells that hold it.
pub struct Lodger {
    _value: Box<dyn Send + Sync>,
}

struct Lodged<V: Family>(Arc<OnHeap<V>>);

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

    pub(super) fn hold(&self, value: Arc<dyn Any + Send + Sync>) {
        lock(&self.values).0.push(value);
    }

    /// Panics unless a `T` [`fits`].
    #[inline]
    fn seal<T>(&self, value: T) -> Draft {
        assert!(fits::<T>());
        let mut bits = MaybeUninit::<u64>::uninit();
        // SAFETY: there is room for it.
        unsafe { bits.as_mut_ptr().cast::<T>().write_unaligned(value) };
        Draft { keep: self.serial, bits }
    }

    #[inline]
    fn check(&self, draft: Draft) {
        assert!(draft.keep == self.serial, "a draft is read from the keep that made it");
    }
}

impl<C: Cell> Keep<C> {
    #[inline]
    pub(crate) fn draft(&self, value: Erased<C::Family>) -> Draft {
        if C::HAS_FREE_DRAFTS {
            return self.seal(value);
        }
        let value = Arc::new(OnHeap(Some(value)));
        let draft = self.seal(Arc::as_ptr(&value));
        self.hold(value);
        draft
    }

    /// `None` if dropping the value does nothing.
    ///
    /// # Safety
    /// Once the result is dropped, the draft is neither read nor still lent.
    pub(crate) unsafe fn lodge(&self, draft: Draft) -> Option<Lodger> {
        let needs_drop = std::mem::needs_drop::<Erased<C::Family>>();
        needs_drop.then(|| Lodger { _value: Box::new(Lodged(self.shared(draft))) })
    }

    #[inline]
    pub(super) fn copy_of(&self, draft: Draft) -> Erased<C::Family>
    where
        for<'t> Value<'t, C>: Copy,
    {
        self.check(draft);
        let value: *const Erased<C::Family> =
            if C::HAS_FREE_DRAFTS { draft.bits.as_ptr().cast() } else { self.lend(draft) };
        // SAFETY: `draft` has put a value of this type there, and it is `Copy`.
        unsafe { value.read_unaligned() }
    }

    /// Panics if drafts are free.
    #[inline]
    pub(super) fn lend(&self, draft: Draft) -> &Erased<C::Family> {
        // SAFETY: the keep holds the value until it is emptied, which takes `&mut self`.
        unsafe { &*self.address(draft) }.get()
    }

    /// Panics if drafts are free.
    pub(super) fn shared(&self, draft: Draft) -> Arc<OnHeap<C::Family>> {
        let address = self.address(draft);
        // SAFETY: the address is that of an `Arc` which the keep holds.
        unsafe {
            Arc::increment_strong_count(address);
            Arc::from_raw(address)
        }
    }

    #[inline]
    fn address(&self, draft: Draft) -> *const OnHeap<C::Family> {
        assert!(!C::HAS_FREE_DRAFTS);
        self.check(draft);
        // SAFETY: this keep has made the draft, and has sealed an address in it.
        unsafe { ptr::read_unaligned(draft.bits.as_ptr().cast()) }
    }
}

impl<V: Family> OnHeap<V> {
    #[inline]
    pub(super) fn get(&self) -> &Erased<V> {
        self.0.as_ref().expect("nobody reads a value that was dropped early")
    }
}

impl<V: Family> Drop for Lodged<V> {
    fn drop(&mut self) {
        // SAFETY: the caller of `lodge` has promised that nobody else looks at it any more.
        drop(unsafe { (*Arc::as_ptr(&self.0).cast_mut()).0.take() });
    }
}

impl Drop for Kept {
    /// Each draft may be nested a level deeper than the one before, and its `drop` then recurses.
    fn drop(&mut self) {
        const MANY: usize = 1000;
        if self.0.len() > MANY {
            stack::on_large_stack(|| self.0.clear());
        }
    }
}

fn next_serial() -> NonZeroU64 {
    NonZeroU64::MIN.saturating_add(serial::next())
}

/// Whether a draft has room for a `T`.
pub(super) const fn fits<T>() -> bool {
    size_of::<T>() <= size_of::<u64>()
}
