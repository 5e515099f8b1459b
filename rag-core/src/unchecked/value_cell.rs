//! The place of a value of any type.

use std::any::Any;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr;
use std::sync::Arc;

use super::arena::{Arena, OnHeap, Provisional, fits};
use super::cell::{Cell, CellInTree, Value};
use super::family::{Erased, Family};
use crate::base::sync::{AtomicPtr, Ordering, UnsafeCell, yield_now};

/// Holds its first value in place. One that was a provisional value, or that follows another, is on
/// the heap, because neither may move while it is lent. It is read by value if `COPY`, else by
/// reference.
pub struct ValueCell<V: Family, const COPY: bool> {
    /// The address of an [`OnHeap`] of which the cell owns one count, if any, and the [`FLAGS`].
    state: AtomicPtr<()>,
    in_place: UnsafeCell<MaybeUninit<Erased<V>>>,
}

/// `in_place` holds a value.
const WRITTEN: usize = 1;
/// A thread is moving a value into `in_place`.
const WRITING: usize = 2;
const FLAGS: usize = WRITTEN | WRITING;

// SAFETY: an `Erased` is `Send + Sync`, and `state` orders the accesses to `in_place`.
unsafe impl<V: Family, const COPY: bool> Sync for ValueCell<V, COPY> {}

impl<V: Family, const COPY: bool> Default for ValueCell<V, COPY> {
    #[inline]
    fn default() -> Self {
        let in_place = UnsafeCell::new(MaybeUninit::uninit());
        ValueCell { state: AtomicPtr::new(ptr::null_mut()), in_place }
    }
}

impl<V: Family, const COPY: bool> ValueCell<V, COPY> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&self) -> Option<&Erased<V>> {
        let state = self.state.load(Ordering::Acquire);
        if state.addr() == WRITTEN {
            // SAFETY: the state says that the value is there, and it stays while the cell is borrowed.
            return Some(self.in_place.with(|value| unsafe { &*value.cast() }));
        }
        std::hint::cold_path();
        // SAFETY: the cell owns a count, and passes it to its tree's arena if it is overwritten.
        unsafe { on_heap::<V>(state).as_ref() }?.0.as_ref()
    }

    #[inline]
    fn put(&self, value: Erased<V>) -> &Erased<V> {
        let empty = ptr::null_mut();
        let writing = ptr::without_provenance_mut(WRITING);
        let won = self.state.compare_exchange(empty, writing, Ordering::Acquire, Ordering::Relaxed);
        if won.is_err() {
            return self.winner();
        }
        // SAFETY: this thread alone has set `WRITING`, and nobody reads before `WRITTEN`.
        let written = self.in_place.with_mut(|place| unsafe {
            place.write(MaybeUninit::new(value));
            &*place.cast()
        });
        self.state.store(ptr::without_provenance_mut(WRITTEN), Ordering::Release);
        written
    }

    /// The value of the thread that was first, which at worst is still being moved in.
    #[cold]
    fn winner(&self) -> &Erased<V> {
        loop {
            match self.lend() {
                Some(value) => return value,
                None => yield_now(),
            }
        }
    }

    fn point_at(target: CellInTree<'_, Self>, value: Arc<OnHeap<V>>, overwrites: bool) {
        let value = ManuallyDrop::new(value);
        let new = Arc::as_ptr(&value).cast_mut().cast::<()>();
        match replace(&target.cell.state, new, overwrites).map(on_heap::<V>) {
            None => drop(ManuallyDrop::into_inner(value)),
            Some(old) if old.is_null() => {}
            // SAFETY: the cell owned this count. The arena outlasts all who were lent the value.
            Some(old) => target.arena.hold(unsafe { Arc::from_raw(old) }),
        }
    }

    fn take_any(&mut self) -> Option<Box<dyn Any>> {
        let taken = std::mem::take(self);
        let needs_drop = std::mem::needs_drop::<Erased<V>>() && taken.lend().is_some();
        needs_drop.then(|| Box::new(taken) as Box<dyn Any>)
    }
}

impl<V: Family, const COPY: bool> Drop for ValueCell<V, COPY> {
    #[inline]
    fn drop(&mut self) {
        let state = self.state.load(Ordering::Relaxed);
        if state.addr() > FLAGS {
            // SAFETY: the cell owns this count.
            drop(unsafe { Arc::from_raw(on_heap::<V>(state)) });
        }
        if state.addr() & WRITTEN != 0 {
            // SAFETY: the state says that the value is there.
            self.in_place.with_mut(|value| unsafe { (*value).assume_init_drop() });
        }
    }
}

impl<V: Family> Cell for ValueCell<V, false> {
    type Family = V;
    type Read<'t> = &'t V::At<'t>;
    const IS_SMALL: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> Option<&V::At<'_>> {
        Some(self.lend()?.get())
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Value<'t, Self> {
        read
    }

    #[inline]
    fn fill(&self, value: Erased<V>) -> &V::At<'_> {
        self.put(value).get()
    }

    #[inline]
    fn read_provisional(arena: &Arena<Self>, provisional: Provisional) -> &V::At<'_> {
        arena.lend(provisional).get()
    }

    fn settle(target: CellInTree<'_, Self>, provisional: Provisional, overwrites: bool) {
        let value = target.arena.shared(provisional);
        Self::point_at(target, value, overwrites);
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        self.take_any()
    }
}

impl<V: Family> Cell for ValueCell<V, true>
where
    for<'t> V::At<'t>: Copy,
{
    type Family = V;
    type Read<'t> = V::At<'t>;
    const IS_SMALL: bool = fits::<Erased<V>>();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> Option<V::At<'_>> {
        Some(*self.lend()?.get())
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Value<'t, Self> {
        read
    }

    #[inline]
    fn fill(&self, value: Erased<V>) -> V::At<'_> {
        *self.put(value).get()
    }

    #[inline]
    fn read_provisional(arena: &Arena<Self>, provisional: Provisional) -> V::At<'_> {
        arena.copy_of(provisional).copied(arena)
    }

    #[inline]
    fn settle(target: CellInTree<'_, Self>, provisional: Provisional, overwrites: bool) {
        let value = target.arena.copy_of(provisional);
        if overwrites && target.cell.lend().is_some() {
            Self::point_at(target, Arc::new(OnHeap(Some(value))), true);
        } else {
            target.cell.put(value);
        }
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        self.take_any()
    }
}

/// Makes a cell's state point at `new`, and returns the old one. `None` if that stays.
fn replace(state: &AtomicPtr<()>, new: *mut (), overwrites: bool) -> Option<*mut ()> {
    loop {
        let old = state.load(Ordering::Acquire);
        if old.addr() == WRITING {
            yield_now();
            continue;
        }
        if !old.is_null() && !overwrites {
            return None;
        }
        let new = new.map_addr(|address| address | (old.addr() & WRITTEN));
        if state.compare_exchange(old, new, Ordering::AcqRel, Ordering::Relaxed).is_ok() {
            return Some(old);
        }
    }
}

/// The address in a cell's state, which is null if it has none.
#[inline]
fn on_heap<V: Family>(state: *mut ()) -> *const OnHeap<V> {
    state.map_addr(|address| address & !FLAGS).cast()
}
