//! Which run this thread is in, in a form that costs a read next to nothing to consult.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::log::Log;
use super::tag::{CellState, MemoTag};
use crate::base::id::Id;
use crate::base::sync::thread_local;
use crate::unchecked::local;

const SEEN: usize = 256;
const ONE_RUN: u64 = 1 << 32;

/// The innermost run.
#[derive(Clone, Copy)]
pub(super) struct ActiveRun {
    /// The address of its tracker.
    pub(super) tracker: usize,
    /// The region that it depends on as a whole, or [`Id::NONE`].
    pub(super) region: Id,
    /// In the upper half: what tells it from the thread's other runs.
    serial: u64,
}

struct ThreadState {
    active: Cell<ActiveRun>,
    runs: Cell<u64>,
    /// A small cache of the memos on which runs depend already, and which they need not note again.
    /// Each entry is a run's serial and the word of a cell's tag.
    seen: [Cell<u64>; SEEN],
    /// Without a destructor, it can be used by those of other thread-locals.
    log: ManuallyDrop<RefCell<Option<Box<Log>>>>,
}

thread_local! {
    static THREAD: ThreadState = const {
        ThreadState {
            active: Cell::new(ActiveRun::NONE),
            runs: Cell::new(0),
            seen: [const { Cell::new(0) }; SEEN],
            log: ManuallyDrop::new(RefCell::new(None)),
        }
    };
}

impl ActiveRun {
    const NONE: ActiveRun = ActiveRun { tracker: 0, region: Id::NONE, serial: 0 };

    #[inline]
    pub(super) fn now() -> ActiveRun {
        local::with(&THREAD, |thread| thread.active.get())
    }

    /// Whether the run is in this tracker. To compare addresses saves a look inside the `Option`.
    /// Should a tracker ever start elsewhere in it, this is false, and reads take the slow path.
    #[inline]
    fn is_at<T>(self, tracker: &Option<T>) -> bool {
        self.tracker == std::ptr::from_ref(tracker).addr()
    }

    /// Begins a new run, and returns the former one.
    #[inline]
    pub(super) fn take(tracker: usize, region: Id) -> ActiveRun {
        local::with(&THREAD, |thread| {
            thread.runs.set(thread.runs.get().checked_add(ONE_RUN).unwrap_or_else(|| {
                thread.seen.iter().for_each(|seen| seen.set(0));
                ONE_RUN
            }));
            thread.active.replace(ActiveRun { tracker, region, serial: thread.runs.get() })
        })
    }

    #[inline]
    pub(super) fn restore(self) {
        local::with(&THREAD, |thread| thread.active.set(self));
    }
}

/// Whether the innermost run is in this tracker, and depends on what this tag names already.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn has_seen<T>(tracker: &Option<T>, tag: MemoTag<'_>) -> bool {
    let word = tag.word();
    local::with(&THREAD, |thread| {
        let active = thread.active.get();
        thread.seen[word as usize % SEEN].get() == active.serial | u64::from(word)
            && active.is_at(tracker)
    })
}

/// Whether the innermost run is in this tracker, and depends on all of the region with this id.
#[inline]
pub(crate) fn is_in_region<T>(tracker: &Option<T>, region: u32) -> bool {
    let active = ActiveRun::now();
    active.region.word() == region && active.is_at(tracker)
}

#[inline]
pub(super) fn note_seen(cell_state: CellState) {
    let word = cell_state.word();
    local::with(&THREAD, |thread| {
        thread.seen[word as usize % SEEN].set(thread.active.get().serial | u64::from(word));
    });
}

/// No code of the user's may run in `use_log`.
#[inline]
pub(super) fn with_log<R>(use_log: impl FnOnce(&mut Log) -> R) -> R {
    local::with(&THREAD, |thread| use_log(thread.log.borrow_mut().as_mut().expect("a run is open")))
}

pub(super) fn swap_log(log: Option<Box<Log>>) -> Option<Box<Log>> {
    local::with(&THREAD, |thread| thread.log.replace(log))
}
