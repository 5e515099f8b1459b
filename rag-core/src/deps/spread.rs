//! Tells the readers of stale values that they are suspect.
//!
//! Nearly everything may hang on one value, such as the global scope, and marking it all would cost
//! as much as a fresh analysis. So a *hub*, a value with many readers, *runs ahead*: it is brought
//! up to date before anyone asks. If it has changed, its direct readers run ahead too. Marking goes on
//! only from those that really differ.
//!
//! These memos run in the order of their heights, and the [frontier](super::status) follows them,
//! so that no equation sees a value that is yet to be marked.

use super::dependency::{Dependency, Input, height_above};
use super::graph::Graph;
use super::status::{Memo, MemoState, TOP};
use super::tag::InstanceKey;
use crate::base::detours::Detour;
use crate::base::id::Id;
use crate::nodes::mask::Mask;

/// The number of readers that makes a hub.
const HUB: usize = 64;
/// After each edit, this many rewrites and parts of surveys in regions run ahead like hubs.
pub(super) const SPARE_TURNS: usize = 24;

/// How a value differs from its stale forerunner.
pub(crate) enum Change {
    None,
    Whole,
    /// Only for those who have read the [items](Mask::ITEMS) of these nodes.
    ForTargets(Vec<Id>),
    /// Only for those who have read one of these [keys](Mask::key) of a table, or all of it.
    ForKeys(Vec<Mask>),
}

impl Change {
    /// From the `keys` that differ, if those are known. Without any, the order still may.
    pub(crate) fn of_table(keys: Option<Vec<Mask>>, is_unchanged: &dyn Fn() -> bool) -> Change {
        if keys.as_ref().is_none_or(Vec::is_empty) && is_unchanged() {
            return Change::None;
        }
        keys.map_or(Change::Whole, Change::ForKeys)
    }
}

/// Memos of one height that one thread runs ahead of demand.
pub(super) struct Batch {
    height: u32,
    pub(super) memos: Vec<(Memo, InstanceKey)>,
}

impl Graph {
    /// Marks as far as the hubs, and returns the next of them, if no other thread has them all.
    pub(super) fn spread(&mut self) -> Option<Batch> {
        while let Some(memo) = self.spreading.pop() {
            let state = self.state(memo);
            if !matches!(state, MemoState::Suspect | MemoState::Stale) {
                continue;
            }
            if self.may_run_ahead(memo) && (self.takes_spare_turn(memo) || self.is_hub(memo)) {
                self.queue_ahead(memo);
            } else if self[memo].identity.is_group() && state == MemoState::Stale {
                // It has no value that could stay the same.
                self.each_reader(Input::Memo(memo), |graph, reader, _| graph.invalidate(reader));
            } else {
                self.each_reader(Input::Memo(memo), |graph, reader, _| graph.suspect(reader));
            }
        }
        let batch =
            self.waiting.pop_first().map(|(height, memos)| self.begin_batch(height, &memos));
        self.statuses.raise_frontier(self.running.iter().copied().min().unwrap_or(TOP));
        batch
    }

    /// Those of the batch that have failed stay stale, and fail again if anyone asks for them. If
    /// it was cut short, they get another turn.
    pub(super) fn end_batch(&mut self, Batch { height, memos }: Batch, is_cut_short: bool) {
        let left = memos.into_iter().map(|(memo, _)| memo);
        let left: Vec<Memo> = left.filter(|&memo| self.state(memo) != MemoState::Current).collect();
        if is_cut_short {
            self.waiting.entry(height).or_default().extend(left);
        } else {
            self.spreading.extend(left);
        }
        let index = self.running.iter().position(|&other| other == height);
        self.running.swap_remove(index.expect("the batch was running"));
    }

    /// Does nothing to a verified memo, which two threads may have checked at once.
    pub(super) fn invalidate(&mut self, memo: Memo) {
        if self.make_stale(memo) {
            self.spreading.push(memo);
        }
    }

    /// A memo has run again.
    pub(super) fn renew(&mut self, memo: Memo, inputs: &[Dependency], change: Change) {
        self.set_inputs(memo, inputs);
        match change {
            Change::None => {}
            Change::Whole => self.value_changed(memo, |_| true),
            Change::ForKeys(keys) => self.value_changed(memo, |read| {
                read == Mask::WHOLE_VALUE || keys.iter().any(|&key| read.contains(key))
            }),
            Change::ForTargets(targets) => {
                targets.into_iter().for_each(|target| self.node_changed(target, Mask::ITEMS));
            }
        }
        self.confirm(memo);
    }

    fn value_changed(&mut self, memo: Memo, concerns: impl Fn(Mask) -> bool) {
        let is_hub = self.is_hub(memo);
        self.each_reader(Input::Memo(memo), |graph, reader, read| {
            if !concerns(read) {
                return;
            }
            if !(is_hub && graph.may_run_ahead(reader)) {
                graph.invalidate(reader);
            } else if graph.make_stale(reader) {
                graph.queue_ahead(reader);
            }
        });
    }

    /// Verifies a memo whose inputs are verified.
    pub(super) fn confirm(&mut self, memo: Memo) {
        let old = self[memo].height;
        let new = height_above(self.inputs(memo), &self.statuses);
        if new > old {
            // A check will lift them in turn.
            self.each_reader(Input::Memo(memo), |graph, reader, _| {
                if graph[reader].height <= new {
                    graph.suspect(reader);
                }
            });
        }
        // It does not sink without need, since it would often have to rise again.
        let height = if old < TOP / 4 { old.max(new) } else { new };
        self[memo].height = height;
        self[memo].is_being_checked = false;
        self.statuses.mark_verified(memo, height);
    }

    pub(super) fn node_changed(&mut self, node: Id, changed: Mask) {
        // Each keystroke moves the end of the root, which has many readers, but seldom of its span.
        if !changed.intersects(self.ever_read[node.kind(self.language.grammar.kind_bits)]) {
            return;
        }
        Detour::ReaderSearch.note();
        self.each_reader(Input::Node(node), |graph, reader, mask| {
            if changed.intersects(mask) {
                graph.invalidate(reader);
            }
        });
    }

    /// Marks a memo as stale. Says whether it was current, so that its readers are yet to be told.
    #[inline]
    fn make_stale(&mut self, memo: Memo) -> bool {
        let was_current = self.state(memo) == MemoState::Current;
        if was_current && self.statuses.is_verified(memo) {
            return false;
        }
        self.statuses.set(memo, MemoState::Stale);
        was_current
    }

    #[inline]
    fn suspect(&mut self, memo: Memo) {
        if self.state(memo) == MemoState::Current {
            Detour::Suspicion.note();
            self.statuses.set(memo, MemoState::Suspect);
            self.spreading.push(memo);
        }
    }

    /// A memo runs ahead once for each edit. Such a run may panic, so it needs unwinding.
    #[inline]
    fn may_run_ahead(&self, memo: Memo) -> bool {
        cfg!(panic = "unwind")
            && self.runs_ahead
            && self[memo].ran_ahead_in != self.statuses.revision()
            && !self[memo].identity.is_group()
    }

    #[inline]
    fn queue_ahead(&mut self, memo: Memo) {
        self[memo].ran_ahead_in = self.statuses.revision();
        self.waiting.entry(self[memo].height).or_default().push(memo);
    }

    fn begin_batch(&mut self, height: u32, memos: &[Memo]) -> Batch {
        self.running.push(height);
        let named = |&memo: &Memo| (memo, self.instance_of(memo).expect("no group runs ahead"));
        Batch { height, memos: memos.iter().map(named).collect() }
    }

    /// A region's rewrites and its parts of surveys mostly stay the same when it is edited. To find
    /// that out first costs less than to mark all that rests on them, and then to check it.
    fn takes_spare_turn(&mut self, memo: Memo) -> bool {
        let is_hidden = |(of, _): InstanceKey| of.is_rewrite() || of.is_part_of_node();
        let may_take = self.spare_turns > 0
            && self[memo].identity.is_coarse
            && self.state(memo) == MemoState::Stale
            && self.instance_of(memo).is_some_and(is_hidden);
        let mut is_wanted = false;
        if may_take {
            self.each_reader(Input::Memo(memo), |graph, reader, _| {
                is_wanted |= graph.state(reader) == MemoState::Current;
            });
        }
        self.spare_turns -= usize::from(is_wanted);
        is_wanted
    }

    /// Whether a memo has many readers. A value in a region mostly stays the same when that is
    /// edited, so there the readers of readers count too.
    fn is_hub(&mut self, memo: Memo) -> bool {
        let mut found = std::mem::take(&mut self.scratch);
        self.readers(Input::Memo(memo), HUB, &mut found);
        let mut next = if self[memo].identity.is_coarse { 0 } else { HUB };
        while let Some(&(reader, _)) = found.get(next).filter(|_| found.len() < HUB) {
            if self.state(reader) == MemoState::Current {
                self.readers(Input::Memo(reader), HUB, &mut found);
            }
            next += 1;
        }
        let is_hub = found.len() >= HUB;
        found.clear();
        self.scratch = found;
        is_hub
    }
}
