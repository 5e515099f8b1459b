//! What this thread is reading for, in a form that costs a read next to nothing to consult.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::log::Log;
use crate::base::id::Id;
use crate::base::sync::thread_local;
use crate::unchecked::local;

const SEEN_BITS: u32 = 9;

/// The innermost run.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// The address of its tracker.
    pub(super) tracker: usize,
    /// The region that it depends on as a whole, or [`Id::NONE`].
    pub(super) region: Id,
    /// Tells it from all other runs of the thread.
    serial: u64,
}

struct Focus {
    aim: Cell<Aim>,
    runs: Cell<u64>,
    /// The addresses of some cells, each with a run that has read it and need not say so again.
    seen: [Cell<(usize, u64)>; 1 << SEEN_BITS],
    /// Without a destructor, it can be used by those of other thread-locals.
    log: ManuallyDrop<RefCell<Option<Box<Log>>>>,
}

thread_local! {
    static FOCUS: Focus = const {
        Focus {
            aim: Cell::new(Aim::NONE),
            runs: Cell::new(0),
            seen: [const { Cell::new((0, 0)) }; 1 << SEEN_BITS],
            log: ManuallyDrop::new(RefCell::new(None)),
        }
    };
}

impl Aim {
    const NONE: Aim = Aim { tracker: 0, region: Id::NONE, serial: 0 };

    #[inline(always)]
    pub(super) fn now() -> Aim {
        local::with(&FOCUS, |focus| focus.aim.get())
    }

    /// Turns to a new run, and returns the former aim.
    #[inline]
    pub(super) fn take(tracker: usize, region: Id) -> Aim {
        local::with(&FOCUS, |focus| {
            focus.runs.set(focus.runs.get() + 1);
            focus.aim.replace(Aim { tracker, region, serial: focus.runs.get() })
        })
    }

    #[inline]
    pub(super) fn restore(self) {
        local::with(&FOCUS, |focus| focus.aim.set(self));
    }
}

/// Whether the innermost run depends on the value in this cell already.
#[inline(always)]
pub(crate) fn has_seen<C>(cell: &C) -> bool {
    let (address, index) = place_of(cell);
    local::with(&FOCUS, |focus| focus.seen[index].get() == (address, focus.aim.get().serial))
}

#[inline(always)]
pub(super) fn note_seen<C>(cell: &C) {
    let (address, index) = place_of(cell);
    local::with(&FOCUS, |focus| focus.seen[index].set((address, focus.aim.get().serial)));
}

/// No code of the user's may run in `use_log`.
#[inline(always)]
pub(super) fn with_log<R>(use_log: impl FnOnce(&mut Log) -> R) -> R {
    local::with(&FOCUS, |focus| use_log(focus.log.borrow_mut().as_mut().expect("a run is open")))
}

pub(super) fn swap_log(log: Option<Box<Log>>) -> Option<Box<Log>> {
    local::with(&FOCUS, |focus| focus.log.replace(log))
}

#[inline(always)]
fn place_of<C>(cell: &C) -> (usize, usize) {
    let address = std::ptr::from_ref(cell).addr();
    (address, ((address as u32).wrapping_mul(0x9E37_79B9) >> (u32::BITS - SEEN_BITS)) as usize)
}
