//! Gives some nodes of one tree the numbers from 0, for a solver that keeps its state in arrays.

use crate::api::glue::convert::AsRaw;
use crate::api::handle::Handle;
use crate::base::id::Id;
use crate::runtime::node::Raw;

const EMPTY: u32 = u32::MAX;
/// Spreads the bits of a number.
const GOLDEN: usize = 0x9E37_79B9;

pub(crate) struct Numbering<S> {
    /// It stands for the tree of all.
    pub(crate) first: Option<S>,
    pub(crate) ids: Vec<Id>,
    /// A hash table of the nodes' numbers, at most half full. The nodes of one kind mostly lie in
    /// neighbouring rows, and so get neighbouring slots, which a general hash map would scatter.
    slots: Vec<u32>,
}

impl<'t, S: Handle<'t>> Numbering<S> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let slots = vec![EMPTY; (2 * capacity.max(4)).next_power_of_two()];
        Numbering { first: None, ids: Vec::with_capacity(capacity), slots }
    }

    pub(crate) fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> Option<S> {
        Some(S::from_raw(self.first?.raw().to(*self.ids.get(number)?)))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = S> {
        (0..self.len()).filter_map(|number| self.get(number))
    }

    /// The number of a node, which may be new.
    #[inline]
    pub(crate) fn add(&mut self, handle: S) -> usize {
        let node = handle.raw();
        self.first.get_or_insert(handle).raw().own(node);
        self.search(node).unwrap_or_else(|slot| {
            let number = self.ids.len();
            self.slots[slot] = number as u32;
            self.ids.push(node.id);
            if 2 * self.ids.len() > self.slots.len() {
                self.grow(node);
            }
            number
        })
    }

    #[inline]
    pub(crate) fn number(&self, node: S) -> Option<usize> {
        let node = node.raw();
        self.search(node)
            .ok()
            .filter(|_| self.first.is_some_and(|it| it.raw().tree() == node.tree()))
    }

    /// The node's number, or else the slot for it.
    #[inline]
    fn search(&self, node: Raw<'_>) -> Result<usize, usize> {
        let row = node.id.row(node.store().kind_bits);
        let mut slot = row.wrapping_add(node.kind().wrapping_mul(GOLDEN));
        loop {
            slot &= self.slots.len() - 1;
            let number = self.slots[slot] as usize;
            match self.ids.get(number) {
                None => return Err(slot),
                Some(&id) if id == node.id => return Ok(number),
                // An odd stride reaches each slot, and leaves a run of full ones at once.
                Some(_) => slot += (node.id.word() as usize).wrapping_mul(GOLDEN) >> 8 | 1,
            }
        }
    }

    #[cold]
    fn grow(&mut self, tree: Raw<'_>) {
        self.slots = vec![EMPTY; 4 * self.slots.len()];
        for (number, &id) in self.ids.iter().enumerate() {
            if let Err(slot) = self.search(tree.to(id)) {
                self.slots[slot] = number as u32;
            }
        }
    }
}

impl<S: PartialEq> PartialEq for Numbering<S> {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.ids == other.ids
    }
}
