//! Counts the work that the engine's short cuts are there to save, so that tests can show that each
//! of them fires. Only a debug build counts.

use std::cell::Cell;

/// A piece of such work.
#[derive(Clone, Copy)]
pub enum Detour {
    /// A read of a cached attribute takes the slow path.
    SlowRead,
    /// The slow path has to check or to run a memo.
    MemoLookup,
    /// A field is found through its table's trait object.
    SlowField,
    /// A climb to an inherited equation goes through the schema.
    SlowClimb,
    /// An uncached attribute's default is called through the table of equations.
    Dispatch,
    /// A survey walks the tree.
    Walk,
    /// A walk visits a node outside its tight loop.
    SlowVisit,
    /// An edit tells the graph that a node has changed.
    NodeChange,
    /// The graph searches for the readers of such a node.
    ReaderSearch,
    /// A memo is marked as suspect.
    Suspicion,
}

thread_local! {
    static COUNTS: [Cell<usize>; Detour::Suspicion as usize + 1] = Default::default();
}

impl Detour {
    /// How often this thread has taken it.
    pub fn count(self) -> usize {
        COUNTS.with(|counts| counts[self as usize].get())
    }

    #[inline]
    pub(crate) fn note(self) {
        if cfg!(debug_assertions) {
            COUNTS.with(|counts| counts[self as usize].update(|count| count.wrapping_add(1)));
        }
    }
}
