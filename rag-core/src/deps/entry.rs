//! Reading and storing one instance of a tracked tree.

use super::check::Refresh;
use super::edge::Edge;
use super::focus::{note_seen, with_log};
use super::graph::Identity;
use super::log::Log;
use super::scope::{Scope, Tracker};
use super::spread::Change;
use super::standing::{Memo, State};
use super::voucher::{Named, Vouched, Voucher};
use crate::base::detours::Detour;
use crate::base::error::quietly;
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::nodes::part::Part;

/// One instance, as its tracker knows it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    tracker: &'a Tracker,
    voucher: Voucher<'a>,
    name: Named,
    /// That of its node.
    region: Option<Id>,
}

/// What a reader is to do.
pub(crate) enum Lookup<'a> {
    /// Take the cached value.
    Current,
    /// Run the equation, as a part of the caller's run.
    Shared,
    /// Run it in this scope.
    Own(Scope<'a>),
    /// Fail: the reader is a user's `==`, which looks at a stale value.
    InComparison,
}

/// Where the dependencies of a value that is being computed are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reads {
    Untracked,
    /// They are those of the innermost run.
    Own,
    /// They are among those of the innermost run.
    Shared,
}

impl Tracker {
    #[inline]
    pub(crate) fn entry<'a>(
        &'a self,
        name: Named,
        voucher: Voucher<'a>,
        region: Option<Id>,
    ) -> Entry<'a> {
        Entry { tracker: self, voucher, name, region }
    }

    /// Whether the value that a voucher is for is known to hold, with nothing run again.
    pub(crate) fn is_final(&self, voucher: Voucher<'_>) -> bool {
        voucher.get().memo().is_some_and(|memo| self.holds(memo))
    }

    /// The short way for a reader, if the value has a trusted memo or is in a sealed group that the
    /// reader `leans` on. False if it takes the long way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn note_quickly(&self, voucher: Voucher<'_>, leans: impl FnOnce() -> bool) -> bool {
        let vouched = voucher.get();
        let Some(memo) = vouched.memo().filter(|&memo| self.standings.is_trusted(memo)) else {
            return false;
        };
        if self.is_running() {
            if vouched == Vouched::InGroup(memo) && !leans() {
                return false;
            }
            with_log(|log| log.note(Edge::to_memo(memo)));
            note_seen(vouched);
        }
        true
    }

    /// Present if the cell is empty, or has a value that will never be read or compared again.
    #[inline]
    pub(crate) fn vacancy<'a>(&self, voucher: Voucher<'a>) -> Option<Vacancy<'a>> {
        let word = voucher.word();
        (word == Vouched::Never.word() || self.is_outdated(word)).then_some(Vacancy(voucher, word))
    }

    /// A stale group never holds again.
    #[inline(never)]
    fn is_outdated(&self, word: u32) -> bool {
        match Vouched::of(word) {
            Some(Vouched::Lapsed) => true,
            Some(Vouched::InGroup(group)) => self.standings.state(group) == State::Stale,
            _ => false,
        }
    }

    /// Lets the innermost run depend on one key of a table, and note no further read of that table.
    /// Unless the table holds and has a memo of its own, the run will depend on all of it.
    pub(crate) fn note_key(&self, table: Voucher<'_>, key: Part) {
        if let vouched @ Vouched::Alone(memo) = table.get()
            && self.standings.is_trusted(memo)
        {
            with_log(|log| log.note(Edge::to_key(memo, key)));
            note_seen(vouched);
        }
    }

    /// Ends the run of a fixpoint's head, once all members are stored.
    pub(crate) fn end_component(&self) {
        with_log(Log::set_done);
    }

    /// Runs a user's `==` on a stale value and its successor. If it fails, as it does on reading a
    /// removed node, they differ. It may evaluate nothing: the new value is not yet in its place.
    pub(crate) fn compare(&self, compare: &mut dyn FnMut() -> Change) -> Change {
        let _scope = self.enter(None);
        with_log(|log| {
            log.set_done();
            log.is_comparing = true;
        });
        let change = quietly(compare);
        with_log(|log| log.is_comparing = false);
        change.unwrap_or(Change::Whole)
    }

    /// Whether the values that a memo vouches for are final.
    #[inline]
    fn holds(&self, memo: Memo) -> bool {
        // In this order, since another thread may be sealing it.
        self.standings.state(memo) == State::Open || self.standings.is_trusted(memo)
    }
}

/// A voucher, and the word that it had when its cell was found vacant.
#[derive(Clone, Copy)]
pub(crate) struct Vacancy<'a>(Voucher<'a>, u32);

/// The right to fill a vacant cell, as a part of the innermost run.
pub(crate) struct Share<'a>(Voucher<'a>, Memo);

impl<'a> Share<'a> {
    /// `None` if another run has taken the cell, or it is not empty and the caller cannot overwrite it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn claim(Vacancy(voucher, seen): Vacancy<'a>, overwrites: bool) -> Option<Self> {
        if !overwrites && seen != Vouched::Never.word() {
            return None;
        }
        with_log(|log| {
            let group = log.group();
            voucher.claim_from(seen).then(|| {
                log.evaluations += 1;
                note_seen(Vouched::InGroup(group));
                Share(voucher, group)
            })
        })
    }

    #[inline]
    pub(crate) fn vouch(self) {
        self.0.set(Vouched::InGroup(self.1));
    }
}

impl<'a> Entry<'a> {
    /// `may_share` is false for a value that is worth a memo even inside a region.
    #[inline(never)]
    pub(crate) fn look_up(self, tree: &dyn Refresh, may_share: bool) -> Lookup<'a> {
        Detour::MemoLookup.note();
        let tracker = self.tracker;
        if self.voucher.is_blank() {
            if self.name.0.has_arguments {
                tracker.new_arguments.fetch_add(1, Ordering::Relaxed);
            }
        } else if self.note_if_final() {
            return Lookup::Current;
        }
        if tracker.is_running() && with_log(|log| log.is_comparing) {
            return Lookup::InComparison;
        }
        tracker.spread_edits(tree);
        let vouched = self.voucher.get();
        let is_alone = matches!(vouched, Vouched::Alone(_));
        if let Some(memo) = vouched.memo() {
            if !tracker.holds(memo) {
                tracker.check(tree, memo, !is_alone);
            }
            if self.note_if_final() {
                return Lookup::Current;
            }
        }
        if may_share && !is_alone && tracker.covers(self.region) {
            return Lookup::Shared;
        }
        Lookup::Own(tracker.enter(self.region))
    }

    /// Whether the cached value is known to hold. If so the running equation has read it.
    #[inline]
    fn note_if_final(self) -> bool {
        match self.voucher.get() {
            Vouched::Alone(memo) if self.tracker.standings.is_trusted(memo) => {
                if self.tracker.is_running() {
                    with_log(|log| log.note(Edge::to_memo(memo)));
                }
                true
            }
            Vouched::InGroup(group) if self.tracker.holds(group) => {
                if self.tracker.is_running() {
                    with_log(|log| self.note_member(group, log));
                }
                true
            }
            _ => false,
        }
    }

    /// Ends a run, and if it has left a final value lets the caller read that.
    pub(crate) fn leave(self, scope: Scope<'a>) {
        let is_done = with_log(|log| log.is_done());
        drop(scope);
        if is_done {
            self.note_if_final();
        }
    }

    /// Lets `write` put a new value in the cell, unless another thread or a fixpoint further in has
    /// done so. `write` runs no code of the user's.
    #[inline]
    pub(crate) fn publish(
        self,
        reads: Reads,
        change: impl FnOnce() -> Change,
        write: impl FnOnce(),
    ) {
        let is_own = reads == Reads::Own;
        loop {
            match self.voucher.get() {
                Vouched::Alone(memo) => break self.renew(memo, is_own, change, write),
                Vouched::InGroup(group) if self.tracker.holds(group) => break,
                seen if self.claim(seen, is_own) => {
                    write();
                    return with_log(|log| self.vouch(is_own, log));
                }
                _ => {}
            }
        }
        self.end_late(is_own);
    }

    /// The value in the cell is another run's, or this instance has been read before.
    #[inline(never)]
    fn end_late(self, is_own: bool) {
        if is_own {
            with_log(Log::set_done);
        } else {
            self.note_if_final();
        }
    }

    /// Takes the lock of the graph, if at all, before the voucher is claimed.
    #[inline]
    fn claim(self, seen: Vouched, is_own: bool) -> bool {
        with_log(|log| {
            if is_own {
                log.inputs();
                log.next_memo();
            } else {
                log.group();
            }
        });
        self.voucher.claim(seen)
    }

    #[inline]
    fn vouch(self, is_own: bool, log: &mut Log) {
        log.evaluations += 1;
        if is_own {
            log.set_done();
            self.voucher.set(Vouched::Alone(log.finish(self.identity())));
        } else {
            self.voucher.set(Vouched::InGroup(log.group()));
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
        let (tracker, mut write) = (self.tracker, Some(write));
        if !tracker.standings.is_trusted(memo) {
            let change = change();
            self.renew_with(memo, is_own, change, &mut || write.take().map_or((), |write| write()));
        }
    }

    #[inline(never)]
    fn renew_with(self, memo: Memo, is_own: bool, change: Change, write: &mut dyn FnMut()) {
        with_log(|log| {
            let shared = (!is_own).then(|| [Edge::to_memo(log.sealed_group())]);
            let inputs = shared.as_ref().map_or_else(|| log.inputs(), |group| &group[..]);
            let mut graph = self.tracker.graph();
            if !self.tracker.standings.is_trusted(memo) {
                write();
                graph.evaluations += 1;
                graph.renew(memo, inputs, change);
            }
        });
    }

    /// A reader in the same region leans on the group. For any other the value gets a memo of its
    /// own, so that the reader stays as it is while the value does.
    #[inline(never)]
    fn note_member(self, group: Memo, log: &mut Log) {
        if self.tracker.standings.state(group) == State::Open {
            match log.depth_of(group) {
                Some(depth) if log.is_innermost(depth) => return,
                Some(depth) => log.seal(depth),
                // What another thread has read so far is out of reach.
                None => return log.note(Edge::to_memo(Memo::EVERYTHING)),
            }
        }
        let mut input = group;
        if !self.tracker.covers(self.region) {
            log.next_memo();
            if self.voucher.claim(Vouched::InGroup(group)) {
                input = log.finish_on(group, self.identity());
                self.voucher.set(Vouched::Alone(input));
            }
        }
        log.note(Edge::to_memo(input));
    }

    #[inline]
    fn identity(self) -> Identity {
        Identity::of(self.name, self.region.is_some())
    }
}
