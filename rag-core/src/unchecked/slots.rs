//! Finds a column by its label.
//!
//! A language has many thousands of lanes, and a small tree opens a few dozen. So this is a hash
//! table, in which a lane's low bits name its *home*. With room for all lanes, each is at home.

use crate::base::sync::{AtomicPtr, AtomicU32, OnceLock, Ordering};

/// How many slots from its home on a column may take. If all are taken, it is in the next table.
const REACH: u32 = 8;
const FREE: u32 = 0;

/// Names a column: twice the number of its lane, which is never zero, plus one if it is tagged.
#[derive(Clone, Copy)]
pub(super) struct Label(pub(super) u32);

impl Label {
    #[inline]
    pub(super) fn tagged(self) -> Label {
        Label(self.0 | 1)
    }
}

pub(super) struct Slots {
    /// A power of two of them.
    slots: Box<[Slot]>,
    /// Twice the last index.
    index_bits: u32,
    next: OnceLock<Box<Slots>>,
}

/// Filled once, the `owner` last.
#[derive(Default)]
pub(super) struct Slot {
    start: AtomicPtr<()>,
    len: AtomicU32,
    owner: AtomicU32,
}

impl Slots {
    pub(super) fn new(at_least: usize) -> Slots {
        let len = at_least.next_power_of_two();
        let index_bits = u32::try_from(2 * (len - 1)).expect("lanes are numbered in 31 bits");
        Slots {
            slots: (0..len).map(|_| Slot::default()).collect(),
            index_bits,
            next: OnceLock::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    /// Moves the columns to a larger table, unless this one has that many slots.
    pub(super) fn grow(&mut self, at_least: usize) {
        if at_least <= self.slots.len() {
            return;
        }
        let old = std::mem::replace(self, Slots::new(at_least));
        let tables = std::iter::successors(Some(&old), |table| table.next.get().map(Box::as_ref));
        for slot in tables.flat_map(|table| &table.slots) {
            let owner = slot.owner.load(Ordering::Relaxed);
            if owner != FREE {
                self.insert(Label(owner), slot.start(), slot.len());
            }
        }
    }

    #[inline]
    fn home(&self, label: u32) -> &Slot {
        // A processor scales an address by half a slot for free, but not by a whole.
        let offset = (label & self.index_bits) as usize * (size_of::<Slot>() / 2);
        // SAFETY: `index_bits` is even, and at most twice the last index.
        unsafe { &*self.slots.as_ptr().byte_add(offset) }
    }

    /// The column's slot, if that is its home.
    #[inline]
    pub(super) fn at_home(&self, label: Label) -> Option<&Slot> {
        let slot = self.home(label.0);
        (slot.owner.load(Ordering::Acquire) == label.0).then_some(slot)
    }

    #[inline]
    pub(super) fn get(&self, label: Label) -> Option<&Slot> {
        let slot = self.home(label.0);
        match slot.owner.load(Ordering::Acquire) {
            owner if owner == label.0 => Some(slot),
            FREE => None,
            _ => self.search(label),
        }
    }

    #[cold]
    fn search(&self, label: Label) -> Option<&Slot> {
        for slot in self.within_reach(label) {
            match slot.owner.load(Ordering::Acquire) {
                owner if owner == label.0 => return Some(slot),
                FREE => return None,
                _ => {}
            }
        }
        self.next.get()?.search(label)
    }

    fn within_reach(&self, label: Label) -> impl Iterator<Item = &Slot> {
        (0..REACH).map(move |step| self.home(label.0.wrapping_add(2 * step)))
    }

    /// The caller keeps other threads from inserting, and the column has no slot yet.
    pub(super) fn insert(&self, label: Label, start: *mut (), len: usize) {
        let is_free = |slot: &&Slot| slot.owner.load(Ordering::Relaxed) == FREE;
        let Some(slot) = self.within_reach(label).find(is_free) else {
            let next = self.next.get_or_init(|| Box::new(Slots::new(2 * self.slots.len())));
            return next.insert(label, start, len);
        };
        slot.start.store(start, Ordering::Relaxed);
        slot.len.store(len.try_into().expect("rows are numbered in 32 bits"), Ordering::Relaxed);
        slot.owner.store(label.0, Ordering::Release);
    }
}

impl Slot {
    #[inline]
    pub(super) fn start(&self) -> *mut () {
        self.start.load(Ordering::Relaxed)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len.load(Ordering::Relaxed) as usize
    }
}
