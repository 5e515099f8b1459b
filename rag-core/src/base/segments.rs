//! Storage that grows through a shared reference, and never moves what it holds.

use super::sync::OnceLock;

const FIRST_SEGMENT_BITS: u32 = 4;
const SEGMENT_COUNT: usize = (u32::BITS + 1 - FIRST_SEGMENT_BITS) as usize;

/// An endless array of default values, allocated in segments that double in size.
pub(crate) struct Segments<T>([OnceLock<Box<[T]>>; SEGMENT_COUNT]);

/// [`Segments`] that take two words until they are used, where a tree has some for each kind.
pub(crate) struct BoxedSegments<T>(OnceLock<Box<Segments<T>>>);

impl<T> Default for Segments<T> {
    fn default() -> Self {
        Segments(Default::default())
    }
}

impl<T> Default for BoxedSegments<T> {
    fn default() -> Self {
        BoxedSegments(OnceLock::new())
    }
}

impl<T: Default> Segments<T> {
    /// The element, if its segment exists.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        let (segment, offset) = locate(index);
        self.0.get(segment)?.get()?.get(offset)
    }

    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let (segment, offset) = locate(index);
        self.0.get_mut(segment)?.get_mut()?.get_mut(offset)
    }

    /// The element, with its segment allocated if need be.
    #[inline]
    pub(crate) fn at(&self, index: usize) -> &T {
        self.get(index).unwrap_or_else(|| self.allocate(index))
    }

    /// Past the last element that exists.
    pub(crate) fn bound(&self) -> usize {
        let last = self.0.iter().rposition(|segment| segment.get().is_some());
        last.map_or(0, |segment| 2 * len_of(segment) - len_of(0))
    }

    #[cold]
    fn allocate(&self, index: usize) -> &T {
        let (segment, offset) = locate(index);
        let make = || std::iter::repeat_with(T::default).take(len_of(segment)).collect();
        &self.0[segment].get_or_init(make)[offset]
    }
}

impl<T: Default> BoxedSegments<T> {
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        self.0.get()?.get(index)
    }

    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.0.get_mut()?.get_mut(index)
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> &T {
        self.0.get_or_init(Box::default).at(index)
    }

    pub(crate) fn bound(&self) -> usize {
        self.0.get().map_or(0, |segments| segments.bound())
    }
}

fn len_of(segment: usize) -> usize {
    1 << (segment as u32 + FIRST_SEGMENT_BITS)
}

/// The segment that holds an index, and the offset in it.
#[inline]
fn locate(index: usize) -> (usize, usize) {
    let shifted = index + (1 << FIRST_SEGMENT_BITS);
    let bits = shifted.ilog2();
    ((bits - FIRST_SEGMENT_BITS) as usize, shifted - (1 << bits))
}
