//! Which memos hold, in a form that any thread can read without a lock.
//!
//! A memo's *height* is greater than that of all its inputs. While an edit is being spread, the
//! *frontier* is the height up to which it has been: no memo at or below that can still be marked.
//! A memo is *verified* if it is current and at or below the frontier, or was checked since the
//! edit. It stays so until the next edit.

use crate::base::sync::{AtomicU32, Ordering};
use crate::unchecked::segments::Segments;

/// What one run, or one group of values, has read: an index into the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Memo(pub(super) u32);

impl Memo {
    /// Stands for reads that nobody has seen. Each edit changes it.
    pub(super) const EVERYTHING: Memo = Memo(0);
    /// The numbers below this have other meanings.
    pub(super) const FIRST: usize = 2;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MemoState {
    /// Nothing that it has read has changed, as far as the edits have been spread.
    Current,
    /// A group that a running equation may add to.
    Open,
    /// Something that it depends on, perhaps distantly, has changed.
    Suspect,
    /// It must run again. It keeps its value, for comparison.
    Stale,
    Free,
}

/// The frontier once all edits have been spread. The levels above it stand for states.
pub(super) const TOP: u32 = u32::MAX - MemoState::Free as u32;

pub(super) struct Statuses {
    all: Segments<Status>,
    frontier: AtomicU32,
    /// Counts the edits. It changes only while nobody reads.
    revision: AtomicU32,
}

#[derive(Default)]
struct Status {
    /// The height of a current memo.
    level: AtomicU32,
    /// The revision in which it was last checked. For an open group, the depth of its run.
    stamp: AtomicU32,
}

impl Statuses {
    pub(super) fn new() -> Self {
        let frontier = AtomicU32::new(TOP);
        let revision = AtomicU32::new(1);
        Statuses { all: Segments::default(), frontier, revision }
    }

    #[inline]
    pub(super) fn is_verified(&self, memo: Memo) -> bool {
        // The frontier first: it rises only after all below it has been marked.
        let frontier = self.frontier();
        let status = self.of(memo);
        let level = status.level.load(Ordering::Acquire);
        level <= frontier
            || (level <= TOP && status.stamp.load(Ordering::Acquire) == self.revision())
    }

    #[inline]
    pub(super) fn state(&self, memo: Memo) -> MemoState {
        let level = self.of(memo).level.load(Ordering::Acquire);
        let states = [
            MemoState::Current,
            MemoState::Open,
            MemoState::Suspect,
            MemoState::Stale,
            MemoState::Free,
        ];
        states[level.saturating_sub(TOP) as usize]
    }

    /// The height of a verified memo.
    #[inline]
    pub(super) fn height(&self, memo: Memo) -> u32 {
        self.of(memo).level.load(Ordering::Relaxed)
    }

    /// How many runs lie below that of an open group, on its own thread.
    #[inline]
    pub(super) fn depth(&self, group: Memo) -> usize {
        self.of(group).stamp.load(Ordering::Relaxed) as usize
    }

    #[inline]
    pub(super) fn mark_verified(&self, memo: Memo, height: u32) {
        let status = self.of(memo);
        status.stamp.store(self.revision(), Ordering::Release);
        status.level.store(height, Ordering::Release);
    }

    #[inline]
    pub(super) fn open(&self, group: Memo, depth: usize) {
        self.of(group).stamp.store(depth as u32, Ordering::Relaxed);
        self.set(group, MemoState::Open);
    }

    /// Sets any state but `Current`, for which there is `mark_verified`.
    #[inline]
    pub(super) fn set(&self, memo: Memo, state: MemoState) {
        self.of(memo).level.store(TOP + state as u32, Ordering::Release);
    }

    #[inline]
    pub(super) fn frontier(&self) -> u32 {
        self.frontier.load(Ordering::Acquire)
    }

    pub(super) fn raise_frontier(&self, to: u32) {
        self.frontier.store(to, Ordering::Release);
    }

    #[inline]
    pub(super) fn revision(&self) -> u32 {
        self.revision.load(Ordering::Relaxed)
    }

    /// From here on no memo is verified. Nobody is reading.
    pub(super) fn begin_revision(&self) {
        self.revision.store(self.revision() + 1, Ordering::Relaxed);
        self.frontier.store(0, Ordering::Relaxed);
    }

    #[inline]
    fn of(&self, memo: Memo) -> &Status {
        self.all.at(memo.0 as usize)
    }
}
