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

/// Holds one attribute's provisional values, and its values that were overwritten, until the next edit.
pub struct Arena<C> {
    serial: NonZeroU64,
    values: Mutex<Kept>,
    cell: PhantomData<fn(C) -> C>,
}

#[derive(Default)]
struct Kept(Vec<Arc<dyn Any + Send + Sync>>);

/// Stands for a value that can be lent but is in no cell, such as an approximation in a fixpoint.
#[derive(Clone, Copy)]
pub struct Provisional {
    /// The serial of the arena that made it.
    arena: NonZeroU64,
    /// The value itself if it is [small](Cell::IS_SMALL), and else the address of an [`OnHeap`].
    bits: MaybeUninit<u64>,
}

/// `None` once an [`EarlyDrop`] has dropped the value. A cell keeps flags in the address's low
/// bits.
#[repr(align(4))]
pub(super) struct OnHeap<V: Family>(pub(super) Option<Erased<V>>);

/// Dropping this drops a provisional value, ahead of the arena and the cells that hold it.
pub struct EarlyDrop {
    _value: Box<dyn Send + Sync>,
}

struct DropsValue<V: Family>(Arc<OnHeap<V>>);

impl<C> Default for Arena<C> {
    fn default() -> Self {
        Arena { serial: next_serial(), values: Mutex::default(), cell: PhantomData }
    }
}

impl<C> Arena<C> {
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
    fn pack<T>(&self, value: T) -> Provisional {
        assert!(fits::<T>());
        let mut bits = MaybeUninit::<u64>::uninit();
        // SAFETY: there is room for it.
        unsafe { bits.as_mut_ptr().cast::<T>().write_unaligned(value) };
        Provisional { arena: self.serial, bits }
    }

    #[inline]
    fn check(&self, provisional: Provisional) {
        assert!(
            provisional.arena == self.serial,
            "a provisional value is read from the arena that made it"
        );
    }
}

impl<C: Cell> Arena<C> {
    #[inline]
    pub(crate) fn make_provisional(&self, value: Erased<C::Family>) -> Provisional {
        if C::IS_SMALL {
            return self.pack(value);
        }
        let value = Arc::new(OnHeap(Some(value)));
        let provisional = self.pack(Arc::as_ptr(&value));
        self.hold(value);
        provisional
    }

    /// `None` if dropping the value does nothing.
    ///
    /// # Safety
    /// Once the result is dropped, the provisional value is neither read nor still lent.
    pub(crate) unsafe fn drop_early(&self, provisional: Provisional) -> Option<EarlyDrop> {
        let needs_drop = std::mem::needs_drop::<Erased<C::Family>>();
        needs_drop.then(|| EarlyDrop { _value: Box::new(DropsValue(self.shared(provisional))) })
    }

    #[inline]
    pub(super) fn copy_of(&self, provisional: Provisional) -> Erased<C::Family>
    where
        for<'t> Value<'t, C>: Copy,
    {
        self.check(provisional);
        let value: *const Erased<C::Family> =
            if C::IS_SMALL { provisional.bits.as_ptr().cast() } else { self.lend(provisional) };
        // SAFETY: `make_provisional` has put a value of this type there, and it is `Copy`.
        unsafe { value.read_unaligned() }
    }

    /// Panics if the cell type is [small](Cell::IS_SMALL).
    #[inline]
    pub(super) fn lend(&self, provisional: Provisional) -> &Erased<C::Family> {
        // SAFETY: the arena holds the value until it is emptied, which takes `&mut self`.
        unsafe { &*self.address(provisional) }.get()
    }

    /// Panics if the cell type is [small](Cell::IS_SMALL).
    pub(super) fn shared(&self, provisional: Provisional) -> Arc<OnHeap<C::Family>> {
        let address = self.address(provisional);
        // SAFETY: the address is that of an `Arc` which the arena holds.
        unsafe {
            Arc::increment_strong_count(address);
            Arc::from_raw(address)
        }
    }

    #[inline]
    fn address(&self, provisional: Provisional) -> *const OnHeap<C::Family> {
        assert!(!C::IS_SMALL);
        self.check(provisional);
        // SAFETY: this arena has made the provisional value, and has packed an address in it.
        unsafe { ptr::read_unaligned(provisional.bits.as_ptr().cast()) }
    }
}

impl<V: Family> OnHeap<V> {
    #[inline]
    pub(super) fn get(&self) -> &Erased<V> {
        self.0.as_ref().expect("nobody reads a value that was dropped early")
    }
}

impl<V: Family> Drop for DropsValue<V> {
    fn drop(&mut self) {
        // SAFETY: the caller of `drop_early` has promised that nobody else looks at it any more.
        drop(unsafe { (*Arc::as_ptr(&self.0).cast_mut()).0.take() });
    }
}

impl Drop for Kept {
    /// Each provisional value may be nested a level deeper than the one before, and its `drop` then
    /// recurses.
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

/// Whether a [`Provisional`] has room for a `T`.
pub(super) const fn fits<T>() -> bool {
    size_of::<T>() <= size_of::<u64>()
}
