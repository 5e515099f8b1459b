//! How a node is named, and what it knows of its place.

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

    /// The ids of some rows of nodes that exist.
    #[inline]
    pub(crate) fn of_rows(
        kind: usize,
        rows: std::ops::Range<usize>,
        kind_bits: u32,
    ) -> impl Iterator<Item = Id> {
        let (kind, step) = (NonZeroU32::new(kind as u32).expect("no kind of list"), 1 << kind_bits);
        rows.map(move |row| Id(kind | (row as u32 * step)))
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

/// Where a node stands. Of all this, an edit changes `index` alone.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(crate) parent: Id,
    /// The position in the outermost list of the parent's field.
    pub(crate) index: u32,
    /// The preorder number in the tree as first built; of a replacement, its original's id.
    pub(crate) order: u32,
    /// The field or higher-order attribute that holds the node, numbered across the language.
    pub(crate) edge: u16,
    pub(crate) origin: Origin,
}

/// Who made a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user, in `Tree::new` or an edit.
    Written,
    /// An equation or a rewrite.
    Computed,
    /// A rewrite, as the top of its result.
    Replacement,
}

impl Header {
    pub(crate) const ROOT: Header = Header::under(Id::NONE, u16::MAX, Origin::Written);

    pub(crate) const fn under(parent: Id, edge: u16, origin: Origin) -> Header {
        Header { parent, index: 0, order: 0, edge, origin }
    }

    /// The node that this one was rewritten from.
    pub(crate) fn original(&self) -> Option<Id> {
        Id::from_word(self.order).filter(|_| self.origin == Origin::Replacement)
    }
}
