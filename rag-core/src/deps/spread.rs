//! Tells the readers of stale values that they are suspect.
//!
//! Nearly everything may hang on one value, such as the global scope, and marking it all would
//! cost as much as a fresh analysis. So a *hub*, a value with many readers, is brought up to date
//! first, and so are its direct readers if it has changed. Marking goes on only from those that
//! really differ. Such a run may see values that are yet to be marked; it is then marked itself,
//! through the edges that it has just made, before any caller sees a value. If what it saw rests
//! on its own old value, nothing may seem to change: then the memos' heights give the cycle away.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::edge::Input;
use super::graph::{Graph, Memo, State};
use super::{Refresh, Tracker};
use crate::base::error::quietly;

/// The number of reads that makes a hub. A run ahead of demand may panic, so it needs unwinding.
const HUB: usize = if cfg!(panic = "unwind") { 64 } else { usize::MAX };

/// The memos that run ahead of demand.
#[derive(Default)]
struct Ahead {
    waiting: BinaryHeap<Reverse<Memo>>,
    /// Each does so at most once for an edit.
    tried: FxHashSet<Memo>,
}

impl Ahead {
    fn accept(&mut self, memo: Memo) -> bool {
        let new = self.tried.insert(memo);
        if new {
            self.waiting.push(Reverse(memo));
        }
        new
    }
}

impl Tracker {
    pub(super) fn spread_edits(&self, tree: &dyn Refresh) {
        if self.graph(|graph| graph.spreading.is_empty()) {
            return;
        }
        let mut ahead = Ahead::default();
        self.graph(|graph| _ = graph.risen.get_or_insert_default());
        while let Some(memo) = self.graph(|graph| graph.spread(&mut ahead)) {
            if tree.canceller().is_cancelled() {
                // The next read goes on from here.
                let waiting = ahead.waiting.drain().map(|Reverse(memo)| memo);
                self.graph(|graph| graph.spreading.extend(waiting.chain([memo])));
                tree.canceller().check();
                continue;
            }
            let identity = self.graph(|graph| graph.identity(memo));
            let is_removed = identity.is_some_and(|(of, number)| tree.is_removed(of, number));
            // An error is not lost: the memo stays stale, and fails again if anyone asks for it.
            if is_removed || !quietly(|| self.refresh(tree, memo)).unwrap_or(false) {
                self.graph(|graph| graph.spreading.push(memo));
            }
        }
        self.graph(|graph| graph.risen = None);
    }
}

impl Graph {
    /// Marks as far as the hubs, and returns the next memo to run ahead of demand.
    fn spread(&mut self, ahead: &mut Ahead) -> Option<Memo> {
        while let Some((memo, reads_hub)) = self.overtaken.pop() {
            if self[memo].state == State::Current && reads_hub && ahead.accept(memo) {
                self.make_stale(memo);
            } else {
                self.invalidate(memo);
            }
        }
        let mut readers = Vec::new();
        while let Some(memo) = self.risen.as_mut().and_then(Vec::pop) {
            self.readers(Input::Memo(memo), &mut readers);
            for &(reader, _) in &readers {
                if self[reader].height <= self[memo].height {
                    self.suspect(reader);
                }
            }
        }
        while let Some(memo) = self.spreading.pop() {
            if matches!(self[memo].state, State::Current | State::Free) {
                continue;
            }
            self.readers(Input::Memo(memo), &mut readers);
            if readers.len() >= HUB && ahead.accept(memo) {
                continue;
            }
            for &(reader, _) in &readers {
                self.suspect(reader);
            }
        }
        ahead.waiting.pop().map(|Reverse(memo)| memo)
    }

    fn suspect(&mut self, memo: Memo) {
        if self[memo].state == State::Current {
            self[memo].state = State::Suspect;
            self.spreading.push(memo);
        }
    }

    /// A memo has run again, with another result.
    pub(super) fn value_changed(&mut self, memo: Memo) {
        let mut readers = std::mem::take(&mut self.scratch);
        self.readers(Input::Memo(memo), &mut readers);
        for &(reader, _) in &readers {
            if self[reader].state == State::Current {
                // Not marked at once: a running equation may have read it, and has no edges yet.
                self.overtaken.push((reader, readers.len() >= HUB));
            } else {
                self.make_stale(reader);
            }
        }
        self.scratch = readers;
    }
}
