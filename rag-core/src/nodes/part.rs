//! What can be read of a node, or of a value.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// A set of the things about a node that can be read, and changed by an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part(u32);

impl Part {
    pub(crate) const NONE: Part = Part(0);
    /// Its ancestors, which change only when the node is removed and its id used again.
    pub(crate) const PLACE: Part = Part(1 << 31);
    /// Its position in a list.
    pub(crate) const INDEX: Part = Part(1 << 30);
    /// Of the root, which has no index: it changes whenever any text moves.
    pub(crate) const ANY_SHIFT: Part = Part::INDEX;
    /// Its spans, and those of the nodes that it stands for: see `Nodes::move_spans`. No other
    /// part changes with them.
    pub(crate) const POSITION: Part = Part(1 << 29);
    /// What is sent to it in any collection.
    pub(crate) const ITEMS: Part = Part(1 << 28);
    /// All that [is of](Part::is_of_region) the region that starts at it.
    pub(crate) const REGION: Part = Part(1 << 27);

    /// Marks a part of a value. Its other bits are then those of the [keys](Part::key) in it.
    pub(crate) const OF_VALUE: Part = Part(1 << 26);
    pub(crate) const WHOLE_VALUE: Part = Part(u32::MAX);

    /// One entry of a table, as three bits. Keys that share them only run each other's readers.
    pub(crate) fn key(key: &impl Hash) -> Part {
        Part::key_with(FxBuildHasher.hash_one(key))
    }

    fn key_with(hash: u64) -> Part {
        let hash = hash.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let below = |shift: u32, limit: u32| u32::from((hash >> shift) as u16) % limit;
        // Two steps of at most 15 never come round to the first bit.
        let first = below(48, 31);
        let second = first + 1 + below(32, 15);
        let bits = [first, second, second + 1 + below(16, 15)];
        let bits = bits.map(|bit| Part(Part::OF_VALUE.0.rotate_left(1 + bit % 31)));
        bits.into_iter().fold(Part::OF_VALUE, Part::and)
    }

    /// Child fields count first, then data. From the 26th on they count as one.
    #[inline]
    pub(crate) fn field(field: usize) -> Part {
        Part(1 << field.min(25))
    }

    /// Whether it changes only by an edit to the node's own region.
    #[inline]
    pub(crate) fn is_of_region(self) -> bool {
        self.0 & !(Part::INDEX.0 | Part::POSITION.0 | Part::ITEMS.0) != 0
    }

    /// `count` is at least one.
    #[inline]
    pub(crate) fn first_fields(count: usize) -> Part {
        Part(Part::field(count - 1).0 * 2 - 1)
    }

    #[inline]
    pub(crate) fn and(self, other: Part) -> Part {
        Part(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn holds(self, other: Part) -> bool {
        self.0 & other.0 == other.0
    }

    #[inline]
    pub(crate) fn meets(self, other: Part) -> bool {
        self.0 & other.0 != 0
    }
}
