//! Which memos hold, in a form that any thread can read without a lock.
//!
//! A memo stands higher than all that it has read. So while an edit is still being spread, those
//! up to the *frontier* cannot be reached by it any more. A memo that is *trusted*, for that reason
//! or because it was checked since the edit, stays so until the next one.

use crate::base::segments::Segments;
use crate::base::sync::{AtomicU32, Ordering};

/// The record of one cached value, or of what a group of them has read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Memo(pub(super) u32);

impl Memo {
    /// Stands for reads that nobody has seen. Each edit changes it.
    pub(super) const EVERYTHING: Memo = Memo(0);
    /// The numbers below this have other meanings.
    pub(super) const FIRST: usize = 2;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// As far as the edits have been spread.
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
pub(super) const TOP: u32 = u32::MAX - State::Free as u32;

pub(super) struct Standings {
    all: Segments<Standing>,
    frontier: AtomicU32,
    /// Counts the edits. It changes only while nobody reads.
    revision: AtomicU32,
}

#[derive(Default)]
struct Standing {
    /// The height of a current memo.
    level: AtomicU32,
    /// The revision in which it was last checked. For an open group, the depth of its run.
    stamp: AtomicU32,
}

impl Standings {
    pub(super) fn new() -> Self {
        let (frontier, revision) = (AtomicU32::new(TOP), AtomicU32::new(1));
        Standings { all: Segments::default(), frontier, revision }
    }

    #[inline]
    pub(super) fn is_trusted(&self, memo: Memo) -> bool {
        // The frontier first: it rises only after all below it has been marked.
        let (frontier, standing) = (self.frontier(), self.of(memo));
        let level = standing.level.load(Ordering::Acquire);
        level <= frontier
            || (level <= TOP && standing.stamp.load(Ordering::Acquire) == self.revision())
    }

    #[inline]
    pub(super) fn state(&self, memo: Memo) -> State {
        let level = self.of(memo).level.load(Ordering::Acquire);
        let states = [State::Current, State::Open, State::Suspect, State::Stale, State::Free];
        states[level.saturating_sub(TOP) as usize]
    }

    /// Of a trusted memo.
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
    pub(super) fn trust(&self, memo: Memo, height: u32) {
        let standing = self.of(memo);
        standing.stamp.store(self.revision(), Ordering::Release);
        standing.level.store(height, Ordering::Release);
    }

    #[inline]
    pub(super) fn open(&self, group: Memo, depth: usize) {
        self.of(group).stamp.store(depth as u32, Ordering::Relaxed);
        self.set(group, State::Open);
    }

    /// For any state but the current one.
    #[inline]
    pub(super) fn set(&self, memo: Memo, state: State) {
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

    /// From here on no memo is trusted. Nobody is reading.
    pub(super) fn begin_revision(&self) {
        self.revision.store(self.revision() + 1, Ordering::Relaxed);
        self.frontier.store(0, Ordering::Relaxed);
    }

    #[inline]
    fn of(&self, memo: Memo) -> &Standing {
        self.all.at(memo.0 as usize)
    }
}
