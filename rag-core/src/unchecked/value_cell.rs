//! The place of a value of any type.

use std::any::Any;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr;
use std::sync::Arc;

use super::cell::{Cell, Draft, Family, Keep, Lodger, fits};
use crate::base::sync::{AtomicPtr, Ordering, UnsafeCell, yield_now};

/// Holds its first value in place. One that was a draft, or that follows another, is on the heap,
/// because neither may move while it is lent. It is read by value if `COPY`, else by reference.
pub struct ValueCell<V: Family, const COPY: bool> {
    /// The address of a value on the heap, if any, with the flags below.
    state: AtomicPtr<()>,
    in_place: UnsafeCell<MaybeUninit<V::At<'static>>>,
}

/// `in_place` holds a value.
const WRITTEN: usize = 1;
/// A thread is moving a value into `in_place`.
const WRITING: usize = 2;
const FLAGS: usize = WRITTEN | WRITING;

#[repr(C, align(4))]
struct OnHeap<V: Family> {
    value: ManuallyDrop<V::At<'static>>,
    is_dropped: bool,
}

/// Has the only right to drop a value on the heap.
struct Lodged<V: Family>(Arc<OnHeap<V>>);

// SAFETY: a family's values are `Send + Sync`.
unsafe impl<V: Family> Send for OnHeap<V> {}
// SAFETY: as above.
unsafe impl<V: Family> Sync for OnHeap<V> {}
// SAFETY: as above.
unsafe impl<V: Family, const COPY: bool> Send for ValueCell<V, COPY> {}
// SAFETY: a family's values are `Send + Sync`, and `state` orders the accesses to `in_place`.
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
    fn lend(&self) -> Option<&V::At<'_>> {
        let state = self.state.load(Ordering::Acquire);
        let value: *const () = if state.addr() == WRITTEN {
            self.in_place.with(|value| value.cast())
        } else {
            std::hint::cold_path();
            if state.addr() <= FLAGS {
                return None;
            }
            without_flags(state)
        };
        // SAFETY: the state says that the value is there, and it stays while the cell is borrowed.
        // Its lifetime may be shortened, as a family is covariant.
        Some(unsafe { &*value.cast() })
    }

    /// # Safety
    /// See the duty of a writer.
    #[inline]
    unsafe fn put<'t>(&'t self, value: V::At<'t>) -> &'t V::At<'t> {
        let (empty, writing) = (ptr::null_mut(), ptr::without_provenance_mut(WRITING));
        if self
            .state
            .compare_exchange(empty, writing, Ordering::Acquire, Ordering::Relaxed)
            .is_err()
        {
            return self.winner();
        }
        let place = self.in_place.with_mut(|place| place.cast::<V::At<'t>>());
        // SAFETY: this thread alone has set `WRITING`, and nobody reads before `WRITTEN`.
        unsafe { place.write(value) };
        self.state.store(ptr::without_provenance_mut(WRITTEN), Ordering::Release);
        // SAFETY: as in `lend`.
        unsafe { &*place }
    }

    /// The value of the thread that was first, which at worst is still being moved in.
    #[cold]
    fn winner(&self) -> &V::At<'_> {
        loop {
            match self.lend() {
                Some(value) => return value,
                None => yield_now(),
            }
        }
    }

    /// # Safety
    /// As for [`Cell::settle`].
    unsafe fn point_at(&self, keep: &Keep<Self>, value: Arc<OnHeap<V>>, overwrites: bool) {
        let value = ManuallyDrop::new(value);
        let new = Arc::as_ptr(&value).cast_mut().cast::<()>();
        match replace(&self.state, new, overwrites) {
            None => drop(ManuallyDrop::into_inner(value)),
            Some(old) if old.addr() > FLAGS => {
                // SAFETY: the cell owned this count. The keep outlasts all who were lent it.
                keep.hold(unsafe { Arc::<OnHeap<V>>::from_raw(without_flags(old).cast()) });
            }
            Some(_) => {}
        }
    }

    fn take_any(&mut self) -> Option<Box<dyn Any>> {
        let taken = std::mem::take(self);
        let needs_drop = std::mem::needs_drop::<V::At<'static>>() && taken.lend().is_some();
        needs_drop.then(|| Box::new(taken) as Box<dyn Any>)
    }
}

impl<V: Family, const COPY: bool> Drop for ValueCell<V, COPY> {
    #[inline]
    fn drop(&mut self) {
        let state = self.state.load(Ordering::Relaxed);
        if state.addr() > FLAGS {
            // SAFETY: the cell owns this count.
            drop(unsafe { Arc::<OnHeap<V>>::from_raw(without_flags(state).cast()) });
        }
        if state.addr() & WRITTEN != 0 {
            // SAFETY: the state says that the value is there.
            self.in_place.with_mut(|value| unsafe { (*value).assume_init_drop() });
        }
    }
}

impl<V: Family> Drop for OnHeap<V> {
    fn drop(&mut self) {
        if !self.is_dropped {
            // SAFETY: it is there, and nothing is left to use it.
            unsafe { ManuallyDrop::drop(&mut self.value) };
        }
    }
}

impl<V: Family> Drop for Lodged<V> {
    fn drop(&mut self) {
        let on_heap = Arc::as_ptr(&self.0).cast_mut();
        // SAFETY: the caller of `lodge` has promised that nobody else looks at it any more.
        unsafe {
            if !std::mem::replace(&mut (*on_heap).is_dropped, true) {
                ManuallyDrop::drop(&mut (*on_heap).value);
            }
        }
    }
}

impl<V: Family> Cell for ValueCell<V, false> {
    type Value<'t> = V::At<'t>;
    type Read<'t> = &'t V::At<'t>;
    const HOLDS_HANDLES: bool = V::HOLDS_HANDLES;
    const HAS_FREE_DRAFTS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> Option<&V::At<'_>> {
        self.lend()
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Self::Value<'t> {
        read
    }

    #[inline]
    unsafe fn fill<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t> {
        // SAFETY: the caller's duty is the same.
        unsafe { self.put(value) }
    }

    unsafe fn draft<'t>(keep: &'t Keep<Self>, value: Self::Value<'t>) -> Draft {
        // SAFETY: as above.
        unsafe { draft_on_heap(keep, value) }
    }

    #[inline]
    fn read_draft(keep: &Keep<Self>, draft: Draft) -> &V::At<'_> {
        // SAFETY: `draft` seals the address of a value that the keep holds.
        unsafe { &*keep.unseal::<*const OnHeap<V>>(draft).cast() }
    }

    unsafe fn settle(&self, keep: &Keep<Self>, draft: Draft, overwrites: bool) {
        // SAFETY: the caller's duty is the same.
        unsafe {
            self.point_at(keep, shared(keep, draft), overwrites);
        }
    }

    unsafe fn lodge(keep: &Keep<Self>, draft: Draft) -> Option<Lodger> {
        Some(Lodger { _value: Box::new(Lodged(shared(keep, draft))) })
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        self.take_any()
    }
}

impl<V: Family> Cell for ValueCell<V, true>
where
    for<'t> V::At<'t>: Copy,
{
    type Value<'t> = V::At<'t>;
    type Read<'t> = V::At<'t>;
    const HOLDS_HANDLES: bool = V::HOLDS_HANDLES;
    const HAS_FREE_DRAFTS: bool = fits::<V::At<'static>>();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self) -> Option<V::At<'_>> {
        /// Out of line, or the two ways would be joined before the value is loaded.
        #[cold]
        #[inline(never)]
        fn from_heap<V: Family>(cell: &ValueCell<V, true>) -> Option<V::At<'_>>
        where
            for<'t> V::At<'t>: Copy,
        {
            cell.lend().copied()
        }
        let state = self.state.load(Ordering::Acquire);
        if state.addr() == WRITTEN {
            // SAFETY: as in `lend`.
            return Some(self.in_place.with(|value| unsafe { *value.cast() }));
        }
        std::hint::cold_path();
        if state.is_null() { None } else { from_heap(self) }
    }

    #[inline]
    fn value<'a, 't>(read: &'a Self::Read<'t>) -> &'a Self::Value<'t> {
        read
    }

    #[inline]
    unsafe fn fill<'t>(&'t self, value: Self::Value<'t>) -> Self::Read<'t> {
        // SAFETY: the caller's duty is the same.
        *unsafe { self.put(value) }
    }

    #[inline]
    unsafe fn draft<'t>(keep: &'t Keep<Self>, value: Self::Value<'t>) -> Draft {
        // SAFETY: as above.
        if Self::HAS_FREE_DRAFTS { keep.seal(value) } else { unsafe { draft_on_heap(keep, value) } }
    }

    #[inline]
    fn read_draft(keep: &Keep<Self>, draft: Draft) -> V::At<'_> {
        // SAFETY: `draft` seals the value, or the address of one that the keep holds.
        unsafe {
            if Self::HAS_FREE_DRAFTS {
                keep.unseal(draft)
            } else {
                *keep.unseal::<*const OnHeap<V>>(draft).cast()
            }
        }
    }

    #[inline]
    unsafe fn settle(&self, keep: &Keep<Self>, draft: Draft, overwrites: bool) {
        let value = Self::read_draft(keep, draft);
        // SAFETY: the draft's maker has done the duty of a writer, for the same tree.
        unsafe {
            if overwrites && self.lend().is_some() {
                self.point_at(keep, to_heap(value), true);
            } else {
                self.put(value);
            }
        }
    }

    fn take(&mut self) -> Option<Box<dyn Any>> {
        self.take_any()
    }
}

/// # Safety
/// See the duty of a writer.
unsafe fn draft_on_heap<V: Family, const COPY: bool>(
    keep: &Keep<ValueCell<V, COPY>>,
    value: V::At<'_>,
) -> Draft {
    // SAFETY: the caller's duty is the same.
    let value = unsafe { to_heap::<V>(value) };
    let draft = keep.seal(Arc::as_ptr(&value));
    keep.hold(value);
    draft
}

/// # Safety
/// See the duty of a writer.
unsafe fn to_heap<V: Family>(value: V::At<'_>) -> Arc<OnHeap<V>> {
    let value = ManuallyDrop::new(value);
    // SAFETY: the two types differ in a lifetime alone.
    let value = unsafe { ptr::from_ref(&value).cast::<ManuallyDrop<V::At<'static>>>().read() };
    Arc::new(OnHeap { value, is_dropped: false })
}

fn shared<V: Family>(keep: &Keep<ValueCell<V, false>>, draft: Draft) -> Arc<OnHeap<V>> {
    // SAFETY: `draft` seals the address of a value that the keep holds.
    unsafe {
        let value: *const OnHeap<V> = keep.unseal(draft);
        Arc::increment_strong_count(value);
        Arc::from_raw(value)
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn without_flags(state: *mut ()) -> *const () {
    state.map_addr(|address| address & !FLAGS)
}
