//! Columns of many types in one table, each reached by a key that knows its type.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::sync::atomic::AtomicU32;

use super::array::Array;
use super::slots::{Label, Slot, Slots};
use crate::base::sync::{self, Mutex, Ordering, lock, unlocked};

/// No column is opened for a label from here on.
const UNNUMBERED: u32 = 1 << 31;

/// A word beside an element, which starts as zero.
pub(crate) type Tag = sync::AtomicU32;

/// Names some columns of `T`, its *lanes*, in every grid of one `SPACE`. A lane is opened either
/// as a plain column of `T`, or as a *tagged* one of `(T, Tag)`.
///
/// It takes its numbers from a counter of the whole process, so no other key leads to its columns.
pub struct ColumnKey<T, const SPACE: usize> {
    lanes: Lanes,
    column: PhantomData<fn(T) -> T>,
}

struct Lanes {
    /// The [`Label`] of the first lane's plain column.
    first: AtomicU32,
    lane_bits: u32,
}

/// Columns are opened through a shared reference, and never move.
pub(crate) struct Grid<const SPACE: usize> {
    slots: Slots,
    /// The elements of each column, which are reached through `slots` alone.
    open: Mutex<Vec<Array>>,
}

/// What [`Grid::find`] finds.
pub(crate) enum Found<'a, T> {
    Plain(&'a T),
    Tagged(&'a T, &'a Tag),
    Nothing,
}

/// The label of a column whose elements are of type `E`. Only a [`ColumnKey`] makes one.
struct Column<E>(Label, PhantomData<fn(E) -> E>);

impl<T, const SPACE: usize> ColumnKey<T, SPACE> {
    /// Any `lanes` numbers in a row name different lanes. Only a number's low bits count.
    pub(crate) const fn new(lanes: usize) -> Self {
        assert!(lanes <= UNNUMBERED as usize / 4, "no lane of an unnumbered key may wrap round");
        let lane_bits = lanes.next_power_of_two() as u32 - 1;
        ColumnKey {
            lanes: Lanes { first: AtomicU32::new(UNNUMBERED), lane_bits },
            column: PhantomData,
        }
    }

    /// Takes its numbers, unless it has them, and says how many slots a grid needs for all lanes up
    /// to these. No crate knows all keys, so this happens as languages are first used.
    pub(crate) fn register(&self) -> usize {
        self.lanes.register(SPACE)
    }

    #[inline]
    fn plain(&self, lane: usize) -> Column<T> {
        Column(self.lanes.label(lane), PhantomData)
    }

    #[inline]
    fn tagged(&self, lane: usize) -> Column<(T, Tag)> {
        self.plain(lane).tagged()
    }
}

impl Lanes {
    fn register(&self, space: usize) -> usize {
        static TAKEN: std::sync::Mutex<[u32; 2]> = std::sync::Mutex::new([1; 2]);
        let taken = &mut TAKEN.lock().expect("there are numbers enough")[space];
        if self.first.load(Ordering::Relaxed) == UNNUMBERED {
            assert!(self.lane_bits < UNNUMBERED / 2 - *taken, "there are numbers enough");
            self.first.store(2 * *taken, Ordering::Relaxed);
            *taken += self.lane_bits + 1;
        }
        self.label(self.lane_bits as usize).0 as usize / 2 + 1
    }

    /// Relaxed is enough: a thread that sees no number yet finds no slot.
    #[inline]
    fn label(&self, lane: usize) -> Label {
        Label(self.first.load(Ordering::Relaxed).wrapping_add((lane as u32 & self.lane_bits) << 1))
    }
}

impl<const SPACE: usize> Grid<SPACE> {
    /// It takes any number of columns, but finds them sooner the more `slots` it has.
    pub(crate) fn new(slots: usize) -> Self {
        Grid { slots: Slots::new(slots), open: Mutex::default() }
    }

    /// Gives each of a key's columns a slot of its own.
    pub(crate) fn admit<T>(&mut self, key: &ColumnKey<T, SPACE>) {
        self.grow(key.register());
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

    /// An element of a plain or a tagged column, unless finding that takes a search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<T>(
        &self,
        key: &ColumnKey<T, SPACE>,
        lane: usize,
        row: usize,
    ) -> Found<'_, T> {
        let plain = key.plain(lane);
        if let Some(elements) = plain.at_home(&self.slots) {
            return elements.get(row).map_or(Found::Nothing, Found::Plain);
        }
        std::hint::cold_path();
        match plain.tagged().at_home(&self.slots).and_then(|elements| elements.get(row)) {
            Some((element, tag)) => Found::Tagged(element, tag),
            None => Found::Nothing,
        }
    }

    /// An element of a plain column, if that is open.
    #[inline]
    pub(crate) fn get<T>(&self, key: &ColumnKey<T, SPACE>, lane: usize, row: usize) -> Option<&T> {
        key.plain(lane).search(&self.slots).get(row)
    }

    /// A plain column, if it is open and finding it takes no search. None does whose key was admitted.
    #[inline]
    pub(crate) fn column_at_home<T>(&self, key: &ColumnKey<T, SPACE>, lane: usize) -> Option<&[T]> {
        key.plain(lane).at_home(&self.slots)
    }

    /// A tagged column, which is empty if it is not open.
    #[inline]
    pub(crate) fn tagged<T>(&self, key: &ColumnKey<T, SPACE>, lane: usize) -> &[(T, Tag)] {
        key.tagged(lane).search(&self.slots)
    }

    /// A plain column, which is empty if it is not open.
    pub(crate) fn column_mut<T>(&mut self, key: &ColumnKey<T, SPACE>, lane: usize) -> &mut [T] {
        key.plain(lane).search_mut(&mut self.slots)
    }

    /// A tagged column, which is empty if it is not open.
    pub(crate) fn tagged_mut<T>(
        &mut self,
        key: &ColumnKey<T, SPACE>,
        lane: usize,
    ) -> &mut [(T, Tag)] {
        key.tagged(lane).search_mut(&mut self.slots)
    }

    /// A plain column, which is filled by `make` if it is not open yet. Other threads wait for that.
    /// Panics if the key has not been registered.
    pub(crate) fn open<T: Send + Sync + 'static>(
        &self,
        key: &ColumnKey<T, SPACE>,
        lane: usize,
        len: usize,
        make: impl Fn() -> T + Copy,
    ) -> &[T] {
        let column = key.plain(lane);
        column.elements(self.open_slot(column.0, &mut || Array::of(len, make)))
    }

    /// A tagged column, which is filled with defaults if it is not open yet.
    pub(crate) fn open_tagged<T: Default + Send + Sync + 'static>(
        &self,
        key: &ColumnKey<T, SPACE>,
        lane: usize,
        len: usize,
    ) -> &[(T, Tag)] {
        let column = key.tagged(lane);
        column.elements(self.open_slot(column.0, &mut || Array::of(len, <(T, Tag)>::default)))
    }

    #[cold]
    fn open_slot(&self, label: Label, make: &mut dyn FnMut() -> Array) -> &Slot {
        assert!(label.0 < UNNUMBERED, "a key is registered before it is used");
        let mut open = lock(&self.open);
        if self.slots.get(label).is_none() {
            let elements = make();
            self.slots.insert(label, elements.start(), elements.len());
            open.push(elements);
        }
        self.slots.get(label).expect("it has been opened")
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

impl<E> Column<E> {
    /// For a plain column: the tagged one of the same lane.
    #[inline]
    fn tagged(&self) -> Column<(E, Tag)> {
        Column(self.0.tagged(), PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_home<'a>(&self, slots: &'a Slots) -> Option<&'a [E]> {
        Some(self.elements(slots.at_home(self.0)?))
    }

    #[inline]
    fn search<'a>(&self, slots: &'a Slots) -> &'a [E] {
        let Some(slot) = slots.get(self.0) else { return &[] };
        self.elements(slot)
    }

    fn search_mut<'a>(&self, slots: &'a mut Slots) -> &'a mut [E] {
        let Some(slot) = slots.get(self.0) else { return &mut [] };
        // SAFETY: the column is of `E`, and each other reference to it borrows `slots`.
        unsafe { std::slice::from_raw_parts_mut(slot.start().cast(), slot.len()) }
    }

    /// `slot` has this column's label.
    #[inline]
    fn elements<'a>(&self, slot: &'a Slot) -> &'a [E] {
        let start = slot.start();
        // SAFETY: a column of this label is opened as an array of `E`, which stays while the grid does.
        unsafe {
            // The compiler would test it for null, to tell `Some` from `None`.
            std::hint::assert_unchecked(!start.is_null());
            std::slice::from_raw_parts(start.cast(), slot.len())
        }
    }
}
