//! Gives some nodes of one tree the numbers from 0, for a solver that keeps its state in arrays.

use crate::base::id::Id;

const EMPTY: Slot = Slot { word: 0, number: 0 };
/// Spreads the bits of a number.
const GOLDEN: usize = 0x9E37_79B9;

pub(crate) struct Numbering {
    pub(crate) ids: Vec<Id>,
    /// A hash table, at most two thirds full. The nodes of one kind mostly lie in neighbouring rows, and
    /// so get neighbouring slots, which a general hash map would scatter.
    slots: Vec<Slot>,
    kind_bits: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    /// That of an id, which is never 0.
    word: u32,
    number: u32,
}

impl Numbering {
    pub(crate) fn with_capacity(capacity: usize, kind_bits: u32) -> Self {
        let slots = vec![EMPTY; (3 * capacity.max(4) / 2 + 1).next_power_of_two()];
        Numbering { ids: Vec::with_capacity(capacity), slots, kind_bits }
    }

    /// The number of a node, which may be new.
    #[inline]
    pub(crate) fn add(&mut self, id: Id) -> usize {
        self.search(id).unwrap_or_else(|slot| {
            let number = self.ids.len();
            self.slots[slot] = Slot { word: id.word(), number: number as u32 };
            self.ids.push(id);
            if 3 * self.ids.len() > 2 * self.slots.len() {
                self.grow();
            }
            number
        })
    }

    #[inline]
    pub(crate) fn number(&self, id: Id) -> Option<usize> {
        self.search(id).ok()
    }

    /// The node's number, or else the slot for it.
    #[inline]
    fn search(&self, id: Id) -> Result<usize, usize> {
        let start = id.kind(self.kind_bits).wrapping_mul(GOLDEN);
        let mut slot = start.wrapping_add(id.row(self.kind_bits));
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot] {
                Slot { word, number } if word == id.word() => return Ok(number as usize),
                Slot { word: 0, .. } => return Err(slot),
                // An odd stride reaches each slot, and leaves a run of full ones at once.
                _ => slot += (id.word() as usize).wrapping_mul(GOLDEN) >> 8 | 1,
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![EMPTY; 4 * self.slots.len()];
        for (number, &id) in (0..).zip(&self.ids) {
            if let Err(slot) = self.search(id) {
                self.slots[slot] = Slot { word: id.word(), number };
            }
        }
    }
}
