//! Columns of many types in one flat table, each reached by a key that knows its type.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::sync::atomic::AtomicUsize;

use super::column::Column;
pub(crate) use super::column::Tag;
use crate::base::sync::{AtomicPtr, AtomicU32, Mutex, Ordering, lock, unlocked};

/// Past the end of every grid.
const UNNUMBERED: usize = 1 << (usize::BITS - 1);

/// Names some columns of `T`, its *lanes*, in every grid of one `SPACE`.
///
/// It takes its slots from a counter of the whole process, so no other key leads to them.
pub struct Key<T, const SPACE: usize> {
    lanes: Lanes,
    column: PhantomData<fn(T) -> T>,
}

struct Lanes {
    /// The [`Offset`] of the first.
    first: AtomicUsize,
    mask: usize,
}

/// Twice the index of a slot. A processor scales an address by half a slot for free, but not by a whole.
#[derive(Clone, Copy)]
struct Offset(usize);

/// Columns are opened through a shared reference, and never move.
pub(crate) struct Grid<const SPACE: usize> {
    slots: Vec<Slot>,
    /// Of the slot after the last.
    end: Offset,
    /// Whether each element has a [`Tag`].
    has_tags: bool,
    open: Mutex<Vec<Column>>,
}

#[derive(Default)]
struct Slot {
    column: AtomicPtr<()>,
    /// The length, or zero if the column is hidden from [`Grid::quick`].
    quick_len: AtomicU32,
    len: AtomicU32,
}

impl<T, const SPACE: usize> Key<T, SPACE> {
    /// Any `lanes` numbers in a row name different lanes. Only a number's low bits count.
    pub(crate) const fn new(lanes: usize) -> Self {
        assert!(lanes <= UNNUMBERED / 4, "no offset of an unnumbered key may wrap round");
        let mask = lanes.next_power_of_two() - 1;
        Key { lanes: Lanes { first: AtomicUsize::new(UNNUMBERED), mask }, column: PhantomData }
    }

    /// Takes its slots, unless it has them, and says how many a grid needs to hold them. No crate
    /// knows all keys, so this happens as languages are first used.
    pub(crate) fn enrol(&self) -> usize {
        self.lanes.enrol(SPACE)
    }
}

impl Lanes {
    fn enrol(&self, space: usize) -> usize {
        static TAKEN: std::sync::Mutex<[usize; 2]> = std::sync::Mutex::new([0; 2]);
        let taken = &mut TAKEN.lock().expect("there are slots enough")[space];
        if self.first.load(Ordering::Relaxed) == UNNUMBERED {
            assert!(self.mask < UNNUMBERED / 2 - *taken, "there are slots enough");
            self.first.store(2 * *taken, Ordering::Relaxed);
            *taken += self.mask + 1;
        }
        self.offset(self.mask).index() + 1
    }

    /// Relaxed is enough: a thread that sees no number yet finds no slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self, lane: usize) -> Offset {
        Offset(self.first.load(Ordering::Relaxed).wrapping_add((lane & self.mask) << 1))
    }
}

impl Offset {
    fn index(self) -> usize {
        self.0 / 2
    }
}

impl<const SPACE: usize> Grid<SPACE> {
    pub(crate) fn new(slots: usize, has_tags: bool) -> Self {
        let mut grid = Grid { slots: Vec::new(), end: Offset(0), has_tags, open: Mutex::default() };
        grid.grow(slots);
        grid
    }

    /// Makes room for a key's columns.
    pub(crate) fn admit<T>(&mut self, key: &Key<T, SPACE>) {
        self.grow(key.enrol());
    }

    fn grow(&mut self, slots: usize) {
        self.slots.resize_with(slots.max(self.slots.len()), Slot::default);
        self.end = Offset(2 * self.slots.len());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(&self, offset: Offset) -> Option<&Slot> {
        if offset.0 >= self.end.0 {
            return None;
        }
        // SAFETY: an offset is even, and this one is before the end.
        Some(unsafe { &*self.slots.as_ptr().byte_add(offset.0 * (size_of::<Slot>() / 2)) })
    }

    pub(crate) fn is_empty(&mut self) -> bool {
        unlocked(&mut self.open).is_empty()
    }

    /// One element, if its column is open and not hidden.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Option<&T> {
        let slot = self.slot(key.lanes.offset(lane))?;
        // SAFETY: the slot is this key's.
        unsafe { slot.element(&slot.quick_len, row) }
    }

    /// One element, if its column is open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Option<&T> {
        let slot = self.slot(key.lanes.offset(lane))?;
        // SAFETY: as above.
        unsafe { slot.element(&slot.len, row) }
    }

    /// One element and its tag, if its column is open and there are tags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tagged<T>(
        &self,
        key: &Key<T, SPACE>,
        lane: usize,
        row: usize,
    ) -> Option<(&T, &Tag)> {
        // SAFETY: the slot is this key's.
        unsafe { self.tagged_in(self.slot(key.lanes.offset(lane))?, row) }
    }

    /// [`quick`](Self::quick) or else [`tagged`](Self::tagged), for the price of one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Found<'_, T> {
        let Some(slot) = self.slot(key.lanes.offset(lane)) else { return Found::Nothing };
        // SAFETY: the slot is this key's.
        if let Some(element) = unsafe { slot.element(&slot.quick_len, row) } {
            return Found::Quick(element);
        }
        std::hint::cold_path();
        // SAFETY: as above.
        match unsafe { self.tagged_in(slot, row) } {
            Some((element, tag)) => Found::Tagged(element, tag),
            None => Found::Nothing,
        }
    }

    /// # Safety
    /// The slot is of this grid, and of a key for `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn tagged_in<'a, T>(&'a self, slot: &'a Slot, row: usize) -> Option<(&'a T, &'a Tag)> {
        if !self.has_tags || row >= slot.len.load(Ordering::Acquire) as usize {
            return None;
        }
        let column = slot.column.load(Ordering::Relaxed);
        // SAFETY: the length was stored after the address, and the column has tags.
        unsafe {
            std::hint::assert_unchecked(!column.is_null());
            Some((&*column.cast::<T>().add(row), &*column.cast::<Tag>().sub(row + 1)))
        }
    }

    /// Empty if the column is not open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn column<T>(&self, key: &Key<T, SPACE>, lane: usize) -> &[T] {
        let Some(slot) = self.slot(key.lanes.offset(lane)) else { return &[] };
        // SAFETY: the slot is this key's.
        unsafe { slot.elements(&slot.len) }.unwrap_or_default()
    }

    /// The column, if it is open, not hidden and not empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick_column<T>(&self, key: &Key<T, SPACE>, lane: usize) -> Option<&[T]> {
        let slot = self.slot(key.lanes.offset(lane))?;
        // SAFETY: the slot is this key's.
        unsafe { slot.elements(&slot.quick_len) }
    }

    pub(crate) fn hide<T>(&mut self, key: &Key<T, SPACE>, lane: usize) {
        self.slots[key.lanes.offset(lane).index()].quick_len.store(0, Ordering::Relaxed);
    }

    /// Empty if the column is not open.
    pub(crate) fn column_mut<T>(&mut self, key: &Key<T, SPACE>, lane: usize) -> &mut [T] {
        match self.slot(key.lanes.offset(lane)).and_then(Slot::column) {
            // SAFETY: the slot is this key's, and all references to its column come from this
            // pointer and borrow the grid.
            Some((start, len)) => unsafe { std::slice::from_raw_parts_mut(start.cast(), len) },
            None => &mut [],
        }
    }

    /// The column, which is filled by `make` if it is not open yet. Other threads wait for that.
    /// Panics if the grid has no room for the key.
    pub(crate) fn open<T: Send + Sync + 'static>(
        &self,
        key: &Key<T, SPACE>,
        lane: usize,
        is_quick: bool,
        len: usize,
        mut make: impl FnMut() -> T,
    ) -> &[T] {
        let mut column = || Column::of(len, self.has_tags, &mut make);
        let (start, len) = self.open_slot(key.lanes.offset(lane).index(), is_quick, &mut column);
        // SAFETY: the slot is this key's, and its column stays while the grid is borrowed.
        unsafe { std::slice::from_raw_parts(start.cast(), len) }
    }

    #[cold]
    fn open_slot(
        &self,
        index: usize,
        is_quick: bool,
        make: &mut dyn FnMut() -> Column,
    ) -> (*mut (), usize) {
        let (slot, mut open) = (&self.slots[index], lock(&self.open));
        slot.column().unwrap_or_else(|| {
            let column = make();
            let (start, len) = (column.start, column.len);
            let short_len = u32::try_from(len).expect("rows are numbered in 32 bits");
            open.push(column);
            slot.column.store(start, Ordering::Relaxed);
            slot.len.store(short_len, Ordering::Release);
            slot.quick_len.store(if is_quick { short_len } else { 0 }, Ordering::Release);
            (start, len)
        })
    }
}

/// What [`Grid::find`] finds.
pub(crate) enum Found<'a, T> {
    Quick(&'a T),
    Tagged(&'a T, &'a Tag),
    Nothing,
}

impl<const SPACE: usize> Drop for Grid<SPACE> {
    /// After one panic the rest is leaked, since a second would end the program.
    fn drop(&mut self) {
        let mut open = ManuallyDrop::new(std::mem::take(unlocked(&mut self.open)).into_iter());
        open.by_ref().for_each(drop);
        drop(ManuallyDrop::into_inner(open));
    }
}

impl Slot {
    /// # Safety
    /// The slot is of a key for `T`, and `len` is one of its lengths.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn element<T>(&self, len: &AtomicU32, row: usize) -> Option<&T> {
        if row >= len.load(Ordering::Acquire) as usize {
            return None;
        }
        // SAFETY: the length was stored after the address.
        unsafe {
            let column = self.column.load(Ordering::Relaxed).cast::<T>();
            // The compiler would test it for null, to tell `Some` from `None`.
            std::hint::assert_unchecked(!column.is_null());
            Some(&*column.add(row))
        }
    }

    /// # Safety
    /// As for [`element`](Self::element).
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn elements<T>(&self, len: &AtomicU32) -> Option<&[T]> {
        let len = len.load(Ordering::Acquire) as usize;
        // SAFETY: the length was stored after the address.
        (len > 0).then(|| unsafe {
            std::slice::from_raw_parts(self.column.load(Ordering::Relaxed).cast(), len)
        })
    }

    /// For a caller that keeps other threads from opening it.
    fn column(&self) -> Option<(*mut (), usize)> {
        let (column, len) = (self.column.load(Ordering::Relaxed), self.len.load(Ordering::Relaxed));
        (!column.is_null()).then_some((column, len as usize))
    }
}
