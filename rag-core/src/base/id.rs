//! How a node is named.

use std::num::NonZeroU32;

/// The kind of the rows that hold lists of children. Kinds of node count from 1.
pub(crate) const LIST: usize = 0;

/// A kind in the low bits and a row of that kind's table above them, so that matching on a node
/// reads no memory. The grammar says how many bits the kind takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Id(NonZeroU32);

impl Id {
    /// An absent child, or the parent of the root.
    pub(crate) const NONE: Id = Id(NonZeroU32::MAX);

    /// `None` if the row does not fit.
    #[inline]
    pub(crate) fn new(kind: usize, row: usize, kind_bits: u32) -> Option<Id> {
        let fits = row < (u32::MAX >> kind_bits) as usize;
        Id::from_word((row as u32) << kind_bits | kind as u32).filter(|_| fits)
    }

    #[inline]
    pub(crate) fn from_word(word: u32) -> Option<Id> {
        NonZeroU32::new(word).map(Id)
    }

    #[inline]
    pub(crate) fn word(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn kind(self, kind_bits: u32) -> usize {
        (self.0.get() & ((1 << kind_bits) - 1)) as usize
    }

    #[inline]
    pub(crate) fn row(self, kind_bits: u32) -> usize {
        (self.0.get() >> kind_bits) as usize
    }
}
