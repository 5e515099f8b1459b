//! Which memo vouches for the value in each cell.

use super::standing::Memo;
use crate::base::segments::{Segments, defaults};
use crate::base::sync::{AtomicU32, Ordering, yield_now};
use crate::schema::Schema;
use crate::schema::declaration::Declaration;

/// An instance, by its attribute and its number.
pub(crate) type Named = (&'static Declaration, u32);

#[derive(Default)]
pub(super) struct Voucher(AtomicU32);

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

/// By slot and row. An attribute with arguments uses its first slot, by instance.
pub(super) struct Vouchers {
    language: &'static Schema,
    slots: Box<[Segments<Voucher>]>,
}

impl Vouched {
    #[inline]
    pub(super) fn memo(self) -> Option<Memo> {
        match self {
            Vouched::Alone(memo) | Vouched::InGroup(memo) => Some(memo),
            Vouched::Never | Vouched::Lapsed => None,
        }
    }

    #[inline]
    fn word(self) -> u32 {
        match self {
            Vouched::Never => 0,
            Vouched::Lapsed => 1,
            Vouched::Alone(memo) => memo.0 << 1,
            Vouched::InGroup(memo) => memo.0 << 1 | 1,
        }
    }
}

impl Voucher {
    #[inline]
    pub(super) fn get(&self) -> Vouched {
        loop {
            return match self.0.load(Ordering::Acquire) {
                0 => Vouched::Never,
                1 => Vouched::Lapsed,
                CLAIMED => {
                    yield_now();
                    continue;
                }
                word if word & 1 == 0 => Vouched::Alone(Memo(word >> 1)),
                word => Vouched::InGroup(Memo(word >> 1)),
            };
        }
    }

    /// Wins the right to fill the cell, unless the voucher has changed. Others wait for
    /// [`set`](Self::set), so no code of the user's may run before that.
    #[inline]
    pub(super) fn claim(&self, seen: Vouched) -> bool {
        self.0.compare_exchange(seen.word(), CLAIMED, Ordering::Acquire, Ordering::Relaxed).is_ok()
    }

    #[inline]
    pub(super) fn set(&self, vouched: Vouched) {
        self.0.store(vouched.word(), Ordering::Release);
    }
}

impl Vouchers {
    pub(super) fn new(language: &'static Schema) -> Self {
        Vouchers { language, slots: defaults(language.slot_count) }
    }

    #[inline]
    pub(super) fn at(&self, (declaration, number): Named) -> &Voucher {
        let (slot, row) = declaration.address(number, self.language.grammar.kind_bits);
        self.slots[slot].at(row)
    }

    /// Allocates nothing.
    #[inline]
    pub(super) fn existing(&self, (declaration, number): Named) -> Option<&Voucher> {
        let (slot, row) = declaration.address(number, self.language.grammar.kind_bits);
        self.slots[slot].get(row)
    }

    /// How many there is room for.
    pub(super) fn size(&self) -> usize {
        self.slots.iter().flat_map(Segments::allocated).map(|(_, segment)| segment.len()).sum()
    }

    pub(super) fn each(&self, mut visit: impl FnMut(Named, &Voucher)) {
        let kind_bits = self.language.grammar.kind_bits;
        for declaration in self.language.attributes.iter().flatten().map(|one| one.declaration) {
            for kind in declaration.kinds.clone() {
                for (first, segment) in self.slots[declaration.slot_of(kind)].allocated() {
                    for (row, voucher) in (first as u32..).zip(segment) {
                        let is_keyed = declaration.has_arguments;
                        let number = if is_keyed { row } else { row << kind_bits | kind as u32 };
                        visit((declaration, number), voucher);
                    }
                }
            }
        }
    }
}
