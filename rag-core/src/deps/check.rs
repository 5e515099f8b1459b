//! Finds out whether a doubtful memo still holds, and runs hubs ahead of demand.

use super::focus::with_log;
use super::graph::Graph;
use super::scope::Tracker;
use super::standing::{Memo, State, TOP};
use super::voucher::Named;
use crate::base::cancel::Canceller;
use crate::base::error::quietly;
use crate::base::stack;

/// A tree, as the graph knows it.
pub(crate) trait Refresh {
    /// Reads an instance for the sake of bringing it up to date.
    fn refresh(&self, instance: Named);
    fn is_removed(&self, instance: Named) -> bool;
    fn canceller(&self) -> &Canceller;
}

impl Tracker {
    /// Each read from outside starts with this. It does not wait for what another thread has begun.
    #[inline]
    pub(crate) fn spread_edits(&self, tree: &dyn Refresh) {
        if self.standings.frontier() != TOP && !self.is_running() {
            self.run_ahead(tree);
        }
    }

    /// Leaves a memo trusted or stale.
    pub(super) fn check(&self, tree: &dyn Refresh, memo: Memo, is_group: bool) {
        if self.standings.state(memo) != State::Stale {
            let _scope = self.enter(None);
            if is_group { self.check_group(tree, memo) } else { self.check_inputs(tree, memo) }
        }
    }

    /// An error is not lost: the memo stays stale, and fails again if anyone asks for it.
    #[cold]
    fn run_ahead(&self, tree: &dyn Refresh) {
        let _scope = self.enter(None);
        let mut next = self.graph().spread();
        while let Some(batch) = next {
            for &(memo, name) in &batch.memos {
                if self.is_due(tree, memo) && !tree.is_removed(name) {
                    _ = quietly(|| tree.refresh(name));
                }
            }
            let (is_cancelled, mut graph) = (tree.canceller().is_cancelled(), self.graph());
            graph.end_batch(batch, is_cancelled);
            if is_cancelled {
                return;
            }
            next = graph.spread();
        }
    }

    #[inline]
    fn is_due(&self, tree: &dyn Refresh, memo: Memo) -> bool {
        !self.standings.is_trusted(memo) && !tree.canceller().is_cancelled()
    }

    /// In the order in which it has read them, so that none runs that it would no longer ask for.
    fn check_inputs(&self, tree: &dyn Refresh, memo: Memo) {
        let mut next = 0;
        let mut doubtful = self.graph().begin_check(memo, &mut next);
        while let Some((input, name)) = doubtful {
            tree.canceller().check();
            if !stack::deep(|| self.refresh(tree, input, name)) {
                return self.graph().invalidate(memo);
            }
            doubtful = self.graph().next_doubtful_input(memo, &mut next);
        }
    }

    /// The member that asks may need only some of a group's inputs. So an error here proves
    /// nothing, and only makes the members run again.
    fn check_group(&self, tree: &dyn Refresh, group: Memo) {
        // Only the outermost check catches, or each of a chain would run into the error again.
        if with_log(|log| std::mem::replace(&mut log.is_checking_group, true)) {
            return self.check_inputs(tree, group);
        }
        let failed = !cfg!(panic = "unwind") || quietly(|| self.check_inputs(tree, group)).is_err();
        with_log(|log| log.is_checking_group = false);
        if failed {
            tree.canceller().check();
            self.graph().invalidate(group);
        }
    }

    /// Tries to make a memo trusted, and says whether it is. In a running fixpoint it may not be.
    fn refresh(&self, tree: &dyn Refresh, memo: Memo, name: Option<Named>) -> bool {
        let mut scope = self.enter(None);
        // The asker may catch an error, which rests on more than was read here.
        scope.is_incomplete = true;
        match name {
            Some(name) => tree.refresh(name),
            None => self.check_group(tree, memo),
        }
        scope.is_incomplete = false;
        let is_trusted = self.standings.is_trusted(memo);
        if is_trusted {
            with_log(|log| log.set_done());
        }
        is_trusted
    }
}

type Doubtful = Option<(Memo, Option<Named>)>;

impl Graph {
    fn begin_check(&mut self, memo: Memo, next: &mut usize) -> Doubtful {
        // Either its own input needs it now, or another thread is at it, whom nobody waits for.
        if std::mem::replace(&mut self[memo].is_being_checked, true) {
            self.invalidate(memo);
        }
        self.next_doubtful_input(memo, next)
    }

    /// After the last, the memo is trusted.
    fn next_doubtful_input(&mut self, memo: Memo, next: &mut usize) -> Doubtful {
        if self.standings.is_trusted(memo) {
            self[memo].is_being_checked = false;
            return None;
        }
        if self.state(memo) == State::Stale {
            return None;
        }
        for edge in &self.inputs(memo)[*next..] {
            *next += 1;
            if let Some(input) = edge.memo().filter(|&input| !self.standings.is_trusted(input)) {
                return Some((input, self.name(input)));
            }
        }
        self.confirm(memo);
        None
    }
}
