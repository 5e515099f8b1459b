//! Reading and storing one instance of a tracked tree.

use super::active::{note_seen, with_log};
use super::check::Refresh;
use super::dependency::Dependency;
use super::graph::Identity;
use super::log::Log;
use super::spread::Change;
use super::status::{Memo, MemoState};
use super::tag::{CellState, InstanceKey, MemoTag};
use super::tracker::{RunGuard, Tracker};
use crate::base::detours::Detour;
use crate::base::error::quietly;
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::nodes::mask::Mask;

/// One instance, as its tracker knows it.
#[derive(Clone, Copy)]
pub(crate) struct TrackedInstance<'a> {
    tracker: &'a Tracker,
    tag: MemoTag<'a>,
    instance: InstanceKey,
    /// The region of its node.
    region: Option<Id>,
}

/// What a reader is to do.
pub(crate) enum Lookup<'a> {
    /// Take the cached value.
    Holds,
    /// Run the equation within the caller's run, whose group the value then joins.
    InGroup,
    /// Run the equation in this new run.
    Own(RunGuard<'a>),
    /// Fail: the reader is a user's `==`, which looks at a stale value.
    InComparison,
}

/// Where the reads of a value that is being computed are recorded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recording {
    Untracked,
    /// The innermost run is the value's own, and becomes its memo.
    Own,
    /// The innermost run is a caller's, and the value joins that run's group.
    InGroup,
}

impl Tracker {
    #[inline]
    pub(crate) fn tracked<'a>(
        &'a self,
        instance: InstanceKey,
        tag: MemoTag<'a>,
        region: Option<Id>,
    ) -> TrackedInstance<'a> {
        TrackedInstance { tracker: self, tag, instance, region }
    }

    /// Whether the value that a tag is for is known to hold, with nothing run again.
    pub(crate) fn is_final(&self, tag: MemoTag<'_>) -> bool {
        tag.get().memo().is_some_and(|memo| self.holds(memo))
    }

    /// Notes a read of a value whose memo is verified or is the reader's own group, and says whether
    /// that was all there is to do. A value in another group gets a memo of its own first, unless the
    /// reader `is_in_region` of the value's node.
    #[inline]
    pub(crate) fn note_quickly(
        &self,
        tag: MemoTag<'_>,
        is_in_region: impl FnOnce() -> bool,
    ) -> bool {
        let cell_state = tag.get();
        let Some(memo) = cell_state.memo() else { return false };
        if !self.statuses.is_verified(memo) {
            let is_own_group = self.is_running() && with_log(|log| log.is_filling(memo));
            if is_own_group {
                note_seen(cell_state);
            }
            return is_own_group;
        }
        if self.is_running() {
            if cell_state == CellState::InGroup(memo) && !is_in_region() {
                return false;
            }
            with_log(|log| log.note(Dependency::on_memo(memo)));
            note_seen(cell_state);
        }
        true
    }

    /// Present if the cell is empty, or has a value that will never be read or compared again.
    #[inline]
    pub(crate) fn vacancy<'a>(&self, tag: MemoTag<'a>) -> Option<Vacancy<'a>> {
        let word = tag.word();
        (word == CellState::Empty.word() || self.is_outdated(word)).then_some(Vacancy(tag, word))
    }

    /// A stale group never holds again.
    #[inline(never)]
    fn is_outdated(&self, word: u32) -> bool {
        match CellState::of(word) {
            Some(CellState::Orphaned) => true,
            Some(CellState::InGroup(group)) => self.statuses.state(group) == MemoState::Stale,
            _ => false,
        }
    }

    /// Lets the innermost run depend on one key of a table, and note no further read of that table.
    /// Unless the table holds and has a memo of its own, the run will depend on all of it.
    pub(crate) fn note_key(&self, table: MemoTag<'_>, key: Mask) {
        if let cell_state @ CellState::Own(memo) = table.get()
            && self.statuses.is_verified(memo)
        {
            with_log(|log| log.note(Dependency::on_key(memo, key)));
            note_seen(cell_state);
        }
    }

    /// Ends the run of a fixpoint's head, once all members are stored.
    pub(crate) fn end_component(&self) {
        with_log(Log::set_done);
    }

    /// Runs a user's `==` on a stale value and its successor. If it fails, as it does on reading a
    /// removed node, they differ. It may evaluate nothing: the new value is not yet in its place.
    pub(crate) fn compare(&self, compare: &mut dyn FnMut() -> Change) -> Change {
        let _guard = self.enter(None);
        with_log(|log| {
            log.set_done();
            log.is_comparing = true;
        });
        let change = quietly(compare);
        with_log(|log| log.is_comparing = false);
        change.unwrap_or(Change::Whole)
    }

    /// Whether the values of a memo are final: it is verified, or a group that is still being
    /// filled.
    #[inline]
    fn holds(&self, memo: Memo) -> bool {
        // In this order, since another thread may be sealing it.
        self.statuses.state(memo) == MemoState::Open || self.statuses.is_verified(memo)
    }
}

/// A tag, and the word that it had when its cell was found vacant.
#[derive(Clone, Copy)]
pub(crate) struct Vacancy<'a>(MemoTag<'a>, u32);

/// The right to fill a vacant cell with a value that joins the innermost run's group.
pub(crate) struct Claim<'a>(MemoTag<'a>, Memo);

impl<'a> Claim<'a> {
    /// `None` if another run has taken the cell, or it is not empty and the caller cannot overwrite it.
    #[inline]
    pub(crate) fn new(Vacancy(tag, seen): Vacancy<'a>, overwrites: bool) -> Option<Self> {
        if !overwrites && seen != CellState::Empty.word() {
            return None;
        }
        with_log(|log| {
            let group = log.group();
            tag.claim_from(seen).then(|| {
                log.evaluations += 1;
                note_seen(CellState::InGroup(group));
                Claim(tag, group)
            })
        })
    }

    #[inline]
    pub(crate) fn finish(self) {
        self.0.set(CellState::InGroup(self.1));
    }
}

impl<'a> TrackedInstance<'a> {
    /// Spreads any edits, checks the instance's memo, and says what the reader is to do.
    /// `may_join_group` is false for a value that is worth a memo even inside a region.
    #[inline(never)]
    pub(crate) fn look_up(self, tree: &dyn Refresh, may_join_group: bool) -> Lookup<'a> {
        Detour::MemoLookup.note();
        let tracker = self.tracker;
        if self.tag.is_blank() {
            if self.instance.0.has_arguments {
                tracker.new_arguments.fetch_add(1, Ordering::Relaxed);
            }
        } else if self.note_if_final() {
            return Lookup::Holds;
        }
        if tracker.is_running() && with_log(|log| log.is_comparing) {
            return Lookup::InComparison;
        }
        tracker.spread_edits(tree);
        let cell_state = self.tag.get();
        let is_own_memo = matches!(cell_state, CellState::Own(_));
        if let Some(memo) = cell_state.memo() {
            if !tracker.holds(memo) {
                tracker.check(tree, memo, !is_own_memo);
            }
            if self.note_if_final() {
                return Lookup::Holds;
            }
        }
        if may_join_group && !is_own_memo && tracker.covers(self.region) {
            return Lookup::InGroup;
        }
        Lookup::Own(tracker.enter(self.region))
    }

    /// Whether the cached value is known to hold. If so the running equation has read it.
    #[inline]
    fn note_if_final(self) -> bool {
        match self.tag.get() {
            CellState::Own(memo) if self.tracker.statuses.is_verified(memo) => {
                if self.tracker.is_running() {
                    with_log(|log| log.note(Dependency::on_memo(memo)));
                }
                true
            }
            CellState::InGroup(group) if self.tracker.holds(group) => {
                if self.tracker.is_running() {
                    with_log(|log| self.note_member(group, log));
                }
                true
            }
            _ => false,
        }
    }

    /// Ends a run. If it has left a final value, the caller's run depends on that.
    pub(crate) fn leave(self, guard: RunGuard<'a>) {
        let is_done = with_log(|log| log.is_done());
        drop(guard);
        if is_done {
            self.note_if_final();
        }
    }

    /// Lets `write` put a new value in the cell, unless another thread or a fixpoint further in has
    /// done so. `write` runs no code of the user's.
    #[inline]
    pub(crate) fn publish(
        self,
        recording: Recording,
        change: impl FnOnce() -> Change,
        write: impl FnOnce(),
    ) {
        let is_own = recording == Recording::Own;
        loop {
            match self.tag.get() {
                CellState::Own(memo) => break self.renew(memo, is_own, change, write),
                CellState::InGroup(group) if self.tracker.holds(group) => break,
                seen if self.claim(seen, is_own) => {
                    write();
                    return with_log(|log| self.set_tag(is_own, log));
                }
                _ => {}
            }
        }
        self.end_late(is_own);
    }

    /// Ends `publish` for a cell that had a memo already, or that another run has filled.
    #[inline(never)]
    fn end_late(self, is_own: bool) {
        if is_own {
            with_log(Log::set_done);
        } else {
            self.note_if_final();
        }
    }

    /// Takes the lock of the graph, if at all, before the tag is claimed.
    #[inline]
    fn claim(self, seen: CellState, is_own: bool) -> bool {
        with_log(|log| {
            if is_own {
                log.inputs();
                log.next_memo();
            } else {
                log.group();
            }
        });
        self.tag.claim(seen)
    }

    #[inline]
    fn set_tag(self, is_own: bool, log: &mut Log) {
        log.evaluations += 1;
        if is_own {
            log.set_done();
            self.tag.set(CellState::Own(log.finish(self.identity())));
        } else {
            self.tag.set(CellState::InGroup(log.group()));
        }
    }

    #[inline]
    fn renew(
        self,
        memo: Memo,
        is_own: bool,
        change: impl FnOnce() -> Change,
        write: impl FnOnce(),
    ) {
        let tracker = self.tracker;
        let mut write = Some(write);
        if !tracker.statuses.is_verified(memo) {
            let change = change();
            self.renew_with(memo, is_own, change, &mut || write.take().map_or((), |write| write()));
        }
    }

    #[inline(never)]
    fn renew_with(self, memo: Memo, is_own: bool, change: Change, write: &mut dyn FnMut()) {
        with_log(|log| {
            let shared = (!is_own).then(|| [Dependency::on_memo(log.sealed_group())]);
            let inputs = shared.as_ref().map_or_else(|| log.inputs(), |group| &group[..]);
            let mut graph = self.tracker.graph();
            if !self.tracker.statuses.is_verified(memo) {
                write();
                graph.evaluations += 1;
                graph.renew(memo, inputs, change);
            }
        });
    }

    /// Notes a read of a value in a group. A reader in the same region depends on the whole group.
    /// For any other the value gets a memo of its own, so that the reader need not run again while
    /// that value stays the same.
    #[inline(never)]
    fn note_member(self, group: Memo, log: &mut Log) {
        if self.tracker.statuses.state(group) == MemoState::Open {
            match log.depth_of(group) {
                Some(depth) if log.is_innermost(depth) => return,
                Some(depth) => log.seal(depth),
                // What another thread has read so far is out of reach.
                None => return log.note(Dependency::on_memo(Memo::EVERYTHING)),
            }
        }
        let mut input = group;
        if !self.tracker.covers(self.region) {
            log.next_memo();
            if self.tag.claim(CellState::InGroup(group)) {
                input = log.finish_on(group, self.identity());
                self.tag.set(CellState::Own(input));
            }
        }
        log.note(Dependency::on_memo(input));
    }

    #[inline]
    fn identity(self) -> Identity {
        Identity::of(self.instance, self.region.is_some())
    }
}
