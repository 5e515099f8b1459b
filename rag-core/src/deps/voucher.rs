//! Which memo vouches for the value in each cell.

use super::standing::Memo;
use crate::base::sync::{Ordering, yield_now};
use crate::schema::declaration::Declaration;
use crate::unchecked::grid::Tag;

/// An instance, by its attribute and its number.
pub(crate) type Named = (&'static Declaration, u32);

/// What the tag of a cell means.
#[derive(Clone, Copy)]
pub(crate) struct Voucher<'a>(pub(crate) &'a Tag);

/// All cells of a tree.
pub(crate) trait Vouchers {
    /// `None` if the cell was never allocated.
    fn of(&self, instance: Named) -> Option<Voucher<'_>>;
    /// Visits each instance that has had a value, and each list of arguments that was asked for.
    fn each(&self, visit: &mut dyn FnMut(Named, Voucher<'_>));
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vouched {
    /// The cell is empty.
    Never,
    /// Its group has been freed.
    Lapsed,
    /// The instance has this memo to itself, and keeps it.
    Alone(Memo),
    InGroup(Memo),
}

/// A thread is moving a value into the cell.
const CLAIMED: u32 = 2;

impl Vouched {
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        match self {
            Vouched::Alone(memo) | Vouched::InGroup(memo) => Some(memo),
            Vouched::Never | Vouched::Lapsed => None,
        }
    }

    /// `None` while it is claimed.
    #[inline]
    pub(super) fn of(word: u32) -> Option<Vouched> {
        match word {
            0 => Some(Vouched::Never),
            1 => Some(Vouched::Lapsed),
            CLAIMED => None,
            _ if word & 1 == 0 => Some(Vouched::Alone(Memo(word >> 1))),
            _ => Some(Vouched::InGroup(Memo(word >> 1))),
        }
    }

    #[inline]
    pub(super) fn word(self) -> u32 {
        match self {
            Vouched::Never => 0,
            Vouched::Lapsed => 1,
            Vouched::Alone(memo) => memo.0 << 1,
            Vouched::InGroup(memo) => memo.0 << 1 | 1,
        }
    }
}

impl Voucher<'_> {
    /// As [`Vouched::word`] has it, unless it is claimed.
    #[inline]
    pub(super) fn word(self) -> u32 {
        self.0.load(Ordering::Acquire)
    }

    #[inline]
    pub(crate) fn is_blank(self) -> bool {
        self.0.load(Ordering::Relaxed) == 0
    }

    #[inline]
    pub(super) fn get(self) -> Vouched {
        loop {
            match Vouched::of(self.word()) {
                Some(vouched) => return vouched,
                None => yield_now(),
            }
        }
    }

    /// Wins the right to fill the cell, unless the voucher has changed. Others wait for
    /// [`set`](Self::set), so no code of the user's may run before that.
    #[inline]
    pub(super) fn claim(self, seen: Vouched) -> bool {
        self.claim_from(seen.word())
    }

    #[inline]
    pub(super) fn claim_from(self, word: u32) -> bool {
        self.0.compare_exchange(word, CLAIMED, Ordering::Acquire, Ordering::Relaxed).is_ok()
    }

    #[inline]
    pub(super) fn set(self, vouched: Vouched) {
        self.0.store(vouched.word(), Ordering::Release);
    }
}
