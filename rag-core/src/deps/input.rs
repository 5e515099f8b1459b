//! Dependencies on inputs. The memo of an input is a group that has read nothing.
//!
//! Its height is the least, so it is verified whenever an equation runs, unless an edit has made it
//! stale. That edit also takes it from the input.

use super::active::with_log;
use super::dependency::Dependency;
use super::log::Log;
use super::tag::{CellState, MemoTag};
use super::tracker::Tracker;

impl Tracker {
    /// Lets the innermost run depend on the input that has this tag.
    pub(crate) fn note_input(&self, tag: MemoTag<'_>) {
        while self.is_running() {
            if let Some(memo) = tag.get().memo() {
                return with_log(|log| log.note(Dependency::on_memo(memo)));
            }
            // This may take the graph's lock, which must not happen while the tag is claimed.
            with_log(Log::next_memo);
            if tag.claim(CellState::Empty) {
                tag.set(CellState::InGroup(with_log(Log::finish_input)));
            }
        }
    }

    /// Marks as stale what has read the input that had this tag.
    pub(crate) fn input_changed(&self, tag: MemoTag<'_>) {
        if let Some(memo) = tag.get().memo() {
            self.graph().invalidate(memo);
        }
    }

    /// Whether a sweep has just freed this input's memo, as no value rests on it.
    pub(crate) fn has_freed(&self, tag: MemoTag<'_>) -> bool {
        tag.get().memo().is_some_and(|memo| !self.graph().is_live(memo))
    }
}

impl MemoTag<'_> {
    /// For an input whose memo is gone.
    pub(crate) fn clear(self) {
        self.set(CellState::Empty);
    }
}
