//! Storage that grows through a shared reference, and never moves what it holds.

use crate::sync::OnceLock;

/// The rows that a tree was built with, in one block, and those added later.
pub(crate) struct Slab<T> {
    first: Vec<Option<T>>,
    later: Segments<OnceLock<T>>,
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Slab { first: Vec::new(), later: Segments::default() }
    }
}

impl<T> Slab<T> {
    #[inline]
    pub(crate) fn first(&self) -> &[Option<T>] {
        &self.first
    }

    /// Only while the tree is first built: later rows are numbered from the end of this.
    #[inline]
    pub(crate) fn first_mut(&mut self) -> &mut Vec<Option<T>> {
        &mut self.first
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Option<&T> {
        match self.first.get(row) {
            Some(value) => value.as_ref(),
            None => self.later.get(row - self.first.len())?.get(),
        }
    }

    pub(crate) fn get_mut(&mut self, row: usize) -> Option<&mut T> {
        match row.checked_sub(self.first.len()) {
            None => self.first[row].as_mut(),
            Some(later) => self.later.get_mut(later)?.get_mut(),
        }
    }

    /// Fills a vacant row past the first block.
    pub(crate) fn add(&self, row: usize, value: T) {
        let filled = self.later.at(row - self.first.len()).set(value);
        assert!(filled.is_ok(), "a row is handed out once");
    }

    pub(crate) fn take(&mut self, row: usize) -> Option<T> {
        match row.checked_sub(self.first.len()) {
            None => self.first[row].take(),
            Some(later) => self.later.get_mut(later)?.take(),
        }
    }
}

const FIRST_SEGMENT_BITS: u32 = 4;
const SEGMENT_COUNT: usize = (u32::BITS + 1 - FIRST_SEGMENT_BITS) as usize;

type Segment<T> = OnceLock<Box<[T]>>;

/// An endless array of default values, allocated in segments that double in size.
pub(crate) struct Segments<T>(OnceLock<Box<[Segment<T>; SEGMENT_COUNT]>>);

impl<T> Default for Segments<T> {
    fn default() -> Self {
        Segments(OnceLock::new())
    }
}

impl<T: Default> Segments<T> {
    /// The element, if its segment exists.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        let (segment, offset) = locate(index);
        self.0.get()?[segment].get()?.get(offset)
    }

    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let (segment, offset) = locate(index);
        self.0.get_mut()?[segment].get_mut()?.get_mut(offset)
    }

    /// The element, with its segment allocated if need be.
    #[inline]
    pub(crate) fn at(&self, index: usize) -> &T {
        let (segment, offset) = locate(index);
        let segments = self.0.get_or_init(|| Box::new(std::array::from_fn(|_| OnceLock::new())));
        &segments[segment].get_or_init(|| defaults(1 << (segment as u32 + FIRST_SEGMENT_BITS)))
            [offset]
    }
}

pub(crate) fn defaults<T: Default>(count: usize) -> Box<[T]> {
    std::iter::repeat_with(T::default).take(count).collect()
}

#[inline]
fn locate(index: usize) -> (usize, usize) {
    let shifted = index + (1 << FIRST_SEGMENT_BITS);
    let bits = shifted.ilog2();
    ((bits - FIRST_SEGMENT_BITS) as usize, shifted - (1 << bits))
}
