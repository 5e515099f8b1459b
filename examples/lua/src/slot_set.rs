//! A set of the locals of one function.

use std::ops::{BitOr, Sub};

/// How many locals of one function Lua allows to be in scope at once.
pub const MOST_LOCALS: usize = 200;

/// A set of slots, each below [`MOST_LOCALS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SlotSet([u32; MOST_LOCALS.div_ceil(32)]);

impl SlotSet {
    pub(crate) fn contains(self, slot: usize) -> bool {
        self.0[slot / 32] >> (slot % 32) & 1 == 1
    }

    pub(crate) fn include(&mut self, other: &SlotSet) {
        *self = *self | *other;
    }
}

impl FromIterator<usize> for SlotSet {
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Self {
        let mut set = SlotSet::default();
        slots.into_iter().for_each(|slot| set.0[slot / 32] |= 1 << (slot % 32));
        set
    }
}

/// The union.
impl FromIterator<SlotSet> for SlotSet {
    fn from_iter<I: IntoIterator<Item = SlotSet>>(sets: I) -> Self {
        sets.into_iter().fold(SlotSet::default(), SlotSet::bitor)
    }
}

impl BitOr for SlotSet {
    type Output = SlotSet;

    fn bitor(self, other: SlotSet) -> SlotSet {
        SlotSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Sub for SlotSet {
    type Output = SlotSet;

    fn sub(self, other: SlotSet) -> SlotSet {
        SlotSet(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}
