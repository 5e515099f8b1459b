//! The word beside each cell of a tracked tree, which names the memo of its value.

use super::status::Memo;
use crate::base::sync::{Ordering, yield_now};
use crate::schema::declaration::Declaration;
use crate::unchecked::grid::Tag;

/// An instance, by its attribute and its number.
pub(crate) type InstanceKey = (&'static Declaration, u32);

/// The tag of a cell, which holds a [`CellState`].
#[derive(Clone, Copy)]
pub(crate) struct MemoTag<'a>(pub(crate) &'a Tag);

/// All cells of a tree.
pub(crate) trait MemoTags {
    /// `None` if the cell was never allocated.
    fn of(&self, instance: InstanceKey) -> Option<MemoTag<'_>>;
    /// Visits each instance that has had a value, and each list of arguments that was asked for.
    fn each(&self, visit: &mut dyn FnMut(InstanceKey, MemoTag<'_>));
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellState {
    /// The cell is empty.
    Empty,
    /// The cell has an outdated value, whose group has been freed.
    Orphaned,
    /// The instance has this memo to itself, and keeps it.
    Own(Memo),
    InGroup(Memo),
}

/// A thread is moving a value into the cell.
const CLAIMED: u32 = 2;

impl CellState {
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        match self {
            CellState::Own(memo) | CellState::InGroup(memo) => Some(memo),
            CellState::Empty | CellState::Orphaned => None,
        }
    }

    /// `None` while it is claimed.
    #[inline]
    pub(super) fn of(word: u32) -> Option<CellState> {
        match word {
            0 => Some(CellState::Empty),
            1 => Some(CellState::Orphaned),
            CLAIMED => None,
            _ if word & 1 == 0 => Some(CellState::Own(Memo(word >> 1))),
            _ => Some(CellState::InGroup(Memo(word >> 1))),
        }
    }

    #[inline]
    pub(super) fn word(self) -> u32 {
        match self {
            CellState::Empty => 0,
            CellState::Orphaned => 1,
            CellState::Own(memo) => memo.0 << 1,
            CellState::InGroup(memo) => memo.0 << 1 | 1,
        }
    }
}

impl MemoTag<'_> {
    /// As [`CellState::word`] has it, unless it is claimed.
    #[inline]
    pub(super) fn word(self) -> u32 {
        self.0.load(Ordering::Acquire)
    }

    #[inline]
    pub(crate) fn is_blank(self) -> bool {
        self.0.load(Ordering::Relaxed) == 0
    }

    #[inline]
    pub(super) fn get(self) -> CellState {
        loop {
            match CellState::of(self.word()) {
                Some(cell_state) => return cell_state,
                None => yield_now(),
            }
        }
    }

    /// Wins the right to fill the cell, unless the tag has changed. Others wait for
    /// [`set`](Self::set), so no code of the user's may run before that.
    #[inline]
    pub(super) fn claim(self, seen: CellState) -> bool {
        self.claim_from(seen.word())
    }

    #[inline]
    pub(super) fn claim_from(self, word: u32) -> bool {
        self.0.compare_exchange(word, CLAIMED, Ordering::Acquire, Ordering::Relaxed).is_ok()
    }

    #[inline]
    pub(super) fn set(self, cell_state: CellState) {
        self.0.store(cell_state.word(), Ordering::Release);
    }
}
