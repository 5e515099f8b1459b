//! Columns of many types in one table, each reached by a key that knows its type.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::sync::atomic::AtomicU32;

use super::column::Column;
pub(crate) use super::column::Tag;
use super::slots::{Lane, Slot, Slots};
use crate::base::sync::{Mutex, Ordering, lock, unlocked};

/// No column is opened for a lane from here on.
const UNNUMBERED: u32 = 1 << 31;

/// Names some columns of `T`, its *lanes*, in every grid of one `SPACE`.
///
/// It takes its numbers from a counter of the whole process, so no other key leads to its columns.
pub struct Key<T, const SPACE: usize> {
    lanes: Lanes,
    column: PhantomData<fn(T) -> T>,
}

struct Lanes {
    /// A [`Lane`].
    first: AtomicU32,
    mask: u32,
}

/// Columns are opened through a shared reference, and never move.
pub(crate) struct Grid<const SPACE: usize> {
    slots: Slots,
    /// Whether each element has a [`Tag`].
    has_tags: bool,
    open: Mutex<Vec<Column>>,
}

/// What [`Grid::find`] finds.
pub(crate) enum Found<'a, T> {
    Quick(&'a T),
    Tagged(&'a T, &'a Tag),
    Nothing,
}

/// An open column of `T`.
struct View<'a, T>(&'a Slot, PhantomData<&'a [T]>);

impl<T, const SPACE: usize> Key<T, SPACE> {
    /// Any `lanes` numbers in a row name different lanes. Only a number's low bits count.
    pub(crate) const fn new(lanes: usize) -> Self {
        assert!(lanes <= UNNUMBERED as usize / 4, "no lane of an unnumbered key may wrap round");
        let mask = lanes.next_power_of_two() as u32 - 1;
        Key { lanes: Lanes { first: AtomicU32::new(UNNUMBERED), mask }, column: PhantomData }
    }

    /// Takes its numbers, unless it has them, and says how many slots a grid needs for all lanes up
    /// to these. No crate knows all keys, so this happens as languages are first used.
    pub(crate) fn enrol(&self) -> usize {
        self.lanes.enrol(SPACE)
    }
}

impl Lanes {
    fn enrol(&self, space: usize) -> usize {
        static TAKEN: std::sync::Mutex<[u32; 2]> = std::sync::Mutex::new([1; 2]);
        let taken = &mut TAKEN.lock().expect("there are numbers enough")[space];
        if self.first.load(Ordering::Relaxed) == UNNUMBERED {
            assert!(self.mask < UNNUMBERED / 2 - *taken, "there are numbers enough");
            self.first.store(2 * *taken, Ordering::Relaxed);
            *taken += self.mask + 1;
        }
        self.at(self.mask as usize).0 as usize / 2 + 1
    }

    /// Relaxed is enough: a thread that sees no number yet finds no slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, lane: usize) -> Lane {
        Lane(self.first.load(Ordering::Relaxed).wrapping_add((lane as u32 & self.mask) << 1))
    }
}

impl<const SPACE: usize> Grid<SPACE> {
    /// It takes any number of columns, but finds them sooner the more `slots` it has.
    pub(crate) fn new(slots: usize, has_tags: bool) -> Self {
        Grid { slots: Slots::new(slots), has_tags, open: Mutex::default() }
    }

    /// Gives each of a key's columns a slot of its own.
    pub(crate) fn admit<T>(&mut self, key: &Key<T, SPACE>) {
        self.grow(key.enrol());
    }

    pub(crate) fn slots(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn grow(&mut self, slots: usize) {
        self.slots.grow(slots);
    }

    pub(crate) fn is_empty(&mut self) -> bool {
        unlocked(&mut self.open).is_empty()
    }

    /// One element, if its column is open, not hidden and found at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Option<&T> {
        self.quick_column(key, lane)?.get(row)
    }

    /// One element, if its column is open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Option<&T> {
        self.view(key, lane)?.elements().get(row)
    }

    /// One element and its tag, if its column is open and there are tags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tagged<T>(
        &self,
        key: &Key<T, SPACE>,
        lane: usize,
        row: usize,
    ) -> Option<(&T, &Tag)> {
        self.tagged_in(&self.view(key, lane)?, row)
    }

    /// [`quick`](Self::quick), or else the same for a hidden column with tags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<T>(&self, key: &Key<T, SPACE>, lane: usize, row: usize) -> Found<'_, T> {
        let lane = key.lanes.at(lane);
        if let Some(slot) = self.slots.quick(lane) {
            return View(slot, PhantomData)
                .elements()
                .get(row)
                .map_or(Found::Nothing, Found::Quick);
        }
        std::hint::cold_path();
        let view = self.slots.hidden(lane).map(|slot| View(slot, PhantomData));
        match view.and_then(|view| self.tagged_in(&view, row)) {
            Some((element, tag)) => Found::Tagged(element, tag),
            None => Found::Nothing,
        }
    }

    /// Empty if the column is not open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn column<T>(&self, key: &Key<T, SPACE>, lane: usize) -> &[T] {
        self.view(key, lane).map_or(&[], |view| view.elements())
    }

    /// The column, if it is open, not hidden and found at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn quick_column<T>(&self, key: &Key<T, SPACE>, lane: usize) -> Option<&[T]> {
        Some(View(self.slots.quick(key.lanes.at(lane))?, PhantomData).elements())
    }

    pub(crate) fn hide<T>(&mut self, key: &Key<T, SPACE>, lane: usize) {
        self.slots.get(key.lanes.at(lane)).inspect(|slot| slot.hide());
    }

    /// Empty if the column is not open.
    pub(crate) fn column_mut<T>(&mut self, key: &Key<T, SPACE>, lane: usize) -> &mut [T] {
        let Some(View(slot, _)) = self.view(key, lane) else { return &mut [] };
        // SAFETY: the column is of `T`, and all references to it come from this pointer and borrow
        // the grid.
        unsafe { std::slice::from_raw_parts_mut(slot.start().cast(), slot.len()) }
    }

    /// The column, which is filled by `make` if it is not open yet. Other threads wait for that.
    /// Panics if the key has not been enrolled.
    pub(crate) fn open<T: Send + Sync + 'static>(
        &self,
        key: &Key<T, SPACE>,
        lane: usize,
        is_quick: bool,
        len: usize,
        mut make: impl FnMut() -> T,
    ) -> &[T] {
        let mut column = || Column::of(len, self.has_tags, &mut make);
        View(self.open_slot(key.lanes.at(lane), is_quick, &mut column), PhantomData).elements()
    }

    #[cold]
    fn open_slot(&self, lane: Lane, is_quick: bool, make: &mut dyn FnMut() -> Column) -> &Slot {
        assert!(lane.0 < UNNUMBERED, "a key is enrolled before it is used");
        let mut open = lock(&self.open);
        if self.slots.get(lane).is_none() {
            let column = make();
            self.slots.insert(lane, is_quick, column.start, column.len);
            open.push(column);
        }
        self.slots.get(lane).expect("it has been opened")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view<T>(&self, key: &Key<T, SPACE>, lane: usize) -> Option<View<'_, T>> {
        Some(View(self.slots.get(key.lanes.at(lane))?, PhantomData))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tagged_in<'a, T>(&'a self, view: &View<'a, T>, row: usize) -> Option<(&'a T, &'a Tag)> {
        let element = view.elements().get(row).filter(|_| self.has_tags)?;
        // SAFETY: the column has a tag for each row, before its start.
        Some((element, unsafe { &*view.0.start().cast::<Tag>().sub(row + 1) }))
    }
}

impl<const SPACE: usize> Drop for Grid<SPACE> {
    /// After one panic the rest is leaked, since a second would end the program.
    fn drop(&mut self) {
        let mut open = ManuallyDrop::new(std::mem::take(unlocked(&mut self.open)).into_iter());
        open.by_ref().for_each(drop);
        drop(ManuallyDrop::into_inner(open));
    }
}

impl<'a, T> View<'a, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(&self) -> &'a [T] {
        let start = self.0.start();
        // SAFETY: a view is made of the slot of a key for `T`, and its column stays while the grid
        // is borrowed.
        unsafe {
            // The compiler would test it for null, to tell `Some` from `None`.
            std::hint::assert_unchecked(!start.is_null());
            std::slice::from_raw_parts(start.cast(), self.0.len())
        }
    }
}
