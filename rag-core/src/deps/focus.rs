//! What this thread is reading for, in a form that costs a read next to nothing to consult.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::log::Log;
use super::voucher::{Vouched, Voucher};
use crate::base::id::Id;
use crate::base::sync::thread_local;
use crate::unchecked::local;

const SEEN: usize = 256;
const ONE_RUN: u64 = 1 << 32;

/// The innermost run.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// The address of its tracker.
    pub(super) tracker: usize,
    /// The region that it depends on as a whole, or [`Id::NONE`].
    pub(super) region: Id,
    /// In the upper half: what tells it from the thread's other runs.
    serial: u64,
}

struct Focus {
    aim: Cell<Aim>,
    runs: Cell<u64>,
    /// Some vouchers, each with the serial of a run that depends on it and need not say so again.
    seen: [Cell<u64>; SEEN],
    /// Without a destructor, it can be used by those of other thread-locals.
    log: ManuallyDrop<RefCell<Option<Box<Log>>>>,
}

thread_local! {
    static FOCUS: Focus = const {
        Focus {
            aim: Cell::new(Aim::NONE),
            runs: Cell::new(0),
            seen: [const { Cell::new(0) }; SEEN],
            log: ManuallyDrop::new(RefCell::new(None)),
        }
    };
}

impl Aim {
    const NONE: Aim = Aim { tracker: 0, region: Id::NONE, serial: 0 };

    #[inline]
    pub(super) fn now() -> Aim {
        local::with(&FOCUS, |focus| focus.aim.get())
    }

    /// It saves a look inside the `Option`. Should a tracker ever start elsewhere, this is false,
    /// and reads take the long way.
    #[inline]
    fn is_at<T>(self, tracker: &Option<T>) -> bool {
        self.tracker == std::ptr::from_ref(tracker).addr()
    }

    /// Turns to a new run, and returns the former aim.
    #[inline]
    pub(super) fn take(tracker: usize, region: Id) -> Aim {
        local::with(&FOCUS, |focus| {
            focus.runs.set(focus.runs.get().checked_add(ONE_RUN).unwrap_or_else(|| {
                focus.seen.iter().for_each(|seen| seen.set(0));
                ONE_RUN
            }));
            focus.aim.replace(Aim { tracker, region, serial: focus.runs.get() })
        })
    }

    #[inline]
    pub(super) fn restore(self) {
        local::with(&FOCUS, |focus| focus.aim.set(self));
    }
}

/// Whether the innermost run is in this tracker, and depends on what this voucher names already.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn has_seen<T>(tracker: &Option<T>, voucher: Voucher<'_>) -> bool {
    let word = voucher.word();
    local::with(&FOCUS, |focus| {
        let aim = focus.aim.get();
        focus.seen[word as usize % SEEN].get() == aim.serial | u64::from(word) && aim.is_at(tracker)
    })
}

/// Whether the innermost run is in this tracker, and depends on all of the region with this id.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_in_region<T>(tracker: &Option<T>, region: u32) -> bool {
    let aim = Aim::now();
    aim.region.word() == region && aim.is_at(tracker)
}

#[inline]
pub(super) fn note_seen(vouched: Vouched) {
    let word = vouched.word();
    local::with(&FOCUS, |focus| {
        focus.seen[word as usize % SEEN].set(focus.aim.get().serial | u64::from(word));
    });
}

/// No code of the user's may run in `use_log`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn with_log<R>(use_log: impl FnOnce(&mut Log) -> R) -> R {
    local::with(
        &FOCUS,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |focus| use_log(focus.log.borrow_mut().as_mut().expect("a run is open")),
    )
}

pub(super) fn swap_log(log: Option<Box<Log>>) -> Option<Box<Log>> {
    local::with(&FOCUS, |focus| focus.log.replace(log))
}
