//! Storage that grows through a shared reference, and never moves what it holds.

use std::marker::PhantomData;

use super::array::Array;
use crate::base::sync::{AtomicPtr, Mutex, OnceLock, Ordering, lock};

const FIRST_SEGMENT_BITS: u32 = 4;
const SEGMENT_COUNT: usize = (u32::BITS + 1 - FIRST_SEGMENT_BITS) as usize;

/// An endless array of default values, allocated in segments that double in size.
pub(crate) struct Segments<T> {
    untyped: Untyped,
    /// Any thread may add an element, and another drop it.
    elements: PhantomData<std::sync::OnceLock<T>>,
}

#[derive(Default)]
struct Untyped(OnceLock<Box<Table>>);

#[derive(Default)]
struct Table {
    /// Null until the segment is there.
    starts: [AtomicPtr<()>; SEGMENT_COUNT],
    owned: Mutex<Vec<Array>>,
}

impl<T> Default for Segments<T> {
    fn default() -> Self {
        Segments { untyped: Untyped::default(), elements: PhantomData }
    }
}

impl<T: Default> Segments<T> {
    /// The element, if its segment exists.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        let (start, offset) = self.untyped.find(index)?;
        // SAFETY: all segments are of `T`, and stay until `self` is dropped.
        Some(unsafe { &*start.cast::<T>().add(offset) })
    }

    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let (start, offset) = self.untyped.find(index)?;
        // SAFETY: all segments are of `T`, and each reference to an element borrows `self`.
        Some(unsafe { &mut *start.cast::<T>().add(offset) })
    }

    /// The element, with its segment allocated if need be.
    #[inline]
    pub(crate) fn at(&self, index: usize) -> &T {
        let (start, offset) = match self.untyped.find(index) {
            Some(found) => found,
            None => self.untyped.allocate(index, |len| Array::of(len, T::default)),
        };
        // SAFETY: all segments are of `T`, and stay until `self` is dropped.
        unsafe { &*start.cast::<T>().add(offset) }
    }

    /// Past the last element that exists.
    pub(crate) fn bound(&self) -> usize {
        self.untyped.bound()
    }
}

impl Untyped {
    /// The start of the element's segment, and an offset within its length.
    #[inline]
    fn find(&self, index: usize) -> Option<(*mut (), usize)> {
        let (segment, offset) = locate(index);
        let start = self.0.get()?.starts[segment].load(Ordering::Acquire);
        (!start.is_null()).then_some((start, offset))
    }

    #[cold]
    fn allocate(&self, index: usize, make: fn(usize) -> Array) -> (*mut (), usize) {
        let table = self.0.get_or_init(Box::default);
        let (segment, offset) = locate(index);
        let start = &table.starts[segment];
        let mut owned = lock(&table.owned);
        if start.load(Ordering::Relaxed).is_null() {
            owned.push(make(len_of(segment)));
            start.store(owned[owned.len() - 1].start(), Ordering::Release);
        }
        (start.load(Ordering::Relaxed), offset)
    }

    fn bound(&self) -> usize {
        let is_there = |start: &AtomicPtr<()>| !start.load(Ordering::Acquire).is_null();
        let last = self.0.get().and_then(|table| table.starts.iter().rposition(is_there));
        last.map_or(0, |segment| 2 * len_of(segment) - len_of(0))
    }
}

fn len_of(segment: usize) -> usize {
    1 << (segment as u32 + FIRST_SEGMENT_BITS)
}

#[inline]
fn locate(index: usize) -> (usize, usize) {
    let shifted = index + (1 << FIRST_SEGMENT_BITS);
    let bits = shifted.ilog2();
    ((bits - FIRST_SEGMENT_BITS) as usize, shifted - (1 << bits))
}
