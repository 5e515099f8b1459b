//! Finds out whether a memo that is not verified still holds, and runs hubs ahead of demand.

use super::active::with_log;
use super::graph::Graph;
use super::status::{Memo, MemoState, TOP};
use super::tag::InstanceKey;
use super::tracker::Tracker;
use crate::base::cancel::Canceller;
use crate::base::error::quietly;
use crate::base::stack;

/// A tree, as the graph knows it.
pub(crate) trait Refresh {
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&self, instance: InstanceKey);
    /// Runs reads that no equation may need. They fail rather than close a cycle that has a value.
    fn speculate(&self, reads: &mut dyn FnMut());
    fn is_removed(&self, instance: InstanceKey) -> bool;
    fn canceller(&self) -> &Canceller;
}

impl Tracker {
    /// Each read from outside starts with this. It does not wait for what another thread has begun.
    #[inline]
    pub(crate) fn spread_edits(&self, tree: &dyn Refresh) {
        if self.statuses.frontier() != TOP && !self.is_running() {
            self.run_ahead(tree);
        }
    }

    /// Leaves a memo verified or stale.
    pub(super) fn check(&self, tree: &dyn Refresh, memo: Memo, is_group: bool) {
        if self.statuses.state(memo) != MemoState::Stale {
            let _guard = self.enter(None);
            if is_group { self.check_group(tree, memo) } else { self.check_inputs(tree, memo) }
        }
    }

    /// An error is not lost: the memo stays stale, and fails again if anyone asks for it.
    #[cold]
    fn run_ahead(&self, tree: &dyn Refresh) {
        let _guard = self.enter(None);
        let mut next = self.graph().spread();
        while let Some(batch) = next {
            for &(memo, instance) in &batch.memos {
                if self.is_due(tree, memo) && !tree.is_removed(instance) {
                    _ = quietly(|| tree.refresh(instance));
                }
            }
            let is_cancelled = tree.canceller().is_cancelled();
            let mut graph = self.graph();
            graph.end_batch(batch, is_cancelled);
            if is_cancelled {
                return;
            }
            next = graph.spread();
        }
    }

    #[inline]
    fn is_due(&self, tree: &dyn Refresh, memo: Memo) -> bool {
        !self.statuses.is_verified(memo) && !tree.canceller().is_cancelled()
    }

    /// Checks a memo's inputs in the order in which it read them, so that none runs that it would
    /// no longer ask for.
    fn check_inputs(&self, tree: &dyn Refresh, memo: Memo) {
        let mut next = 0;
        let mut doubtful = self.graph().begin_check(memo, &mut next);
        while let Some((input, instance)) = doubtful {
            tree.canceller().check();
            if !stack::deep(|| self.refresh(tree, input, instance)) {
                return self.graph().invalidate(memo);
            }
            doubtful = self.graph().next_doubtful_input(memo, &mut next);
        }
    }

    /// The member that asks may need only some of a group's inputs. So an error here proves
    /// nothing, and only makes the members run again.
    fn check_group(&self, tree: &dyn Refresh, group: Memo) {
        let check = || tree.speculate(&mut || self.check_inputs(tree, group));
        // Only the outermost check catches, or each of a chain would run into the error again.
        if with_log(|log| std::mem::replace(&mut log.is_checking_group, true)) {
            return check();
        }
        let failed = !cfg!(panic = "unwind") || quietly(check).is_err();
        with_log(|log| log.is_checking_group = false);
        if failed {
            tree.canceller().check();
            self.graph().invalidate(group);
        }
    }

    /// Tries to make a memo verified, and says whether it is. In a running fixpoint it may not be.
    fn refresh(&self, tree: &dyn Refresh, memo: Memo, instance: Option<InstanceKey>) -> bool {
        let mut guard = self.enter(None);
        // The asker may catch an error, which rests on more than was read here.
        guard.is_incomplete = true;
        match instance {
            Some(instance) => tree.refresh(instance),
            None => self.check_group(tree, memo),
        }
        guard.is_incomplete = false;
        let is_verified = self.statuses.is_verified(memo);
        if is_verified {
            with_log(|log| log.set_done());
        }
        is_verified
    }
}

type Doubtful = Option<(Memo, Option<InstanceKey>)>;

impl Graph {
    fn begin_check(&mut self, memo: Memo, next: &mut usize) -> Doubtful {
        // Either its own input needs it now, or another thread is at it, whom nobody waits for.
        if std::mem::replace(&mut self[memo].is_being_checked, true) {
            self.invalidate(memo);
        }
        self.next_doubtful_input(memo, next)
    }

    /// The next input that is not verified. If none is left, verifies the memo, unless that has
    /// turned stale.
    fn next_doubtful_input(&mut self, memo: Memo, next: &mut usize) -> Doubtful {
        if self.statuses.is_verified(memo) {
            self[memo].is_being_checked = false;
            return None;
        }
        if self.state(memo) == MemoState::Stale {
            return None;
        }
        for dependency in &self.inputs(memo)[*next..] {
            *next += 1;
            if let Some(input) =
                dependency.memo().filter(|&input| !self.statuses.is_verified(input))
            {
                return Some((input, self.instance_of(input)));
            }
        }
        self.confirm(memo);
        None
    }
}
