//! What can be read of a node, or of a value.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// A set of the things about a node that can be read, and changed by an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mask(u32);

impl Mask {
    pub(crate) const NONE: Mask = Mask(0);
    /// Its ancestors, which change only when the node is removed and its id used again.
    pub(crate) const ANCESTORS: Mask = Mask(1 << 31);
    /// Its position in a list.
    pub(crate) const INDEX: Mask = Mask(1 << 30);
    /// This changes whenever any text moves. It is of the root, which has no index.
    pub(crate) const ANY_SHIFT: Mask = Mask::INDEX;
    /// Its spans, and those of the nodes that it stands for: see `Nodes::move_spans`. No other bit
    /// changes with them.
    pub(crate) const POSITION: Mask = Mask(1 << 29);
    /// What is sent to it in any collection.
    pub(crate) const ITEMS: Mask = Mask(1 << 28);
    /// All that [is of](Mask::is_of_region) the region that starts at it.
    pub(crate) const REGION: Mask = Mask(1 << 27);

    /// Set if a value was read, and no node. The other bits then stand for the [keys](Mask::key)
    /// read in it.
    pub(crate) const OF_VALUE: Mask = Mask(1 << 26);
    pub(crate) const WHOLE_VALUE: Mask = Mask(u32::MAX);

    /// One entry of a table, as three bits. Keys that share them only run each other's readers.
    pub(crate) fn key(key: &impl Hash) -> Mask {
        Mask::key_with(FxBuildHasher.hash_one(key))
    }

    fn key_with(hash: u64) -> Mask {
        let hash = hash.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let below = |shift: u32, limit: u32| u32::from((hash >> shift) as u16) % limit;
        // Two steps of at most 15 never come round to the first bit.
        let first = below(48, 31);
        let second = first + 1 + below(32, 15);
        let bits = [first, second, second + 1 + below(16, 15)];
        let bits = bits.map(|bit| Mask(Mask::OF_VALUE.0.rotate_left(1 + bit % 31)));
        bits.into_iter().fold(Mask::OF_VALUE, Mask::union)
    }

    /// Child fields count first, then data. From the 26th on they count as one.
    #[inline]
    pub(crate) fn field(field: usize) -> Mask {
        Mask(1 << field.min(25))
    }

    /// Whether it changes only by an edit to the node's own region.
    #[inline]
    pub(crate) fn is_of_region(self) -> bool {
        self.0 & !(Mask::INDEX.0 | Mask::POSITION.0 | Mask::ITEMS.0) != 0
    }

    /// `count` is at least one.
    #[inline]
    pub(crate) fn first_fields(count: usize) -> Mask {
        Mask(Mask::field(count - 1).0 * 2 - 1)
    }

    #[inline]
    pub(crate) fn union(self, other: Mask) -> Mask {
        Mask(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn contains(self, other: Mask) -> bool {
        self.0 & other.0 == other.0
    }

    #[inline]
    pub(crate) fn intersects(self, other: Mask) -> bool {
        self.0 & other.0 != 0
    }
}
