//! A tree's tracker, and how a thread enters and leaves a run in it.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use super::active::{ActiveRun, swap_log, with_log};
use super::dependency::Dependency;
use super::graph::Graph;
use super::log::Log;
use super::status::{Memo, Statuses};
use crate::base::id::Id;
use crate::base::sync::{Mutex, MutexGuard, lock};
use crate::nodes::mask::Mask;
use crate::schema::Schema;

pub(crate) struct Tracker {
    pub(super) statuses: Arc<Statuses>,
    /// No code of the user's runs under this lock.
    graph: Arc<Mutex<Graph>>,
    /// How many lists of arguments were first asked for since the last edit. Each takes memory,
    /// even if its read fails.
    pub(super) new_arguments: AtomicU32,
    #[expect(clippy::vec_box, reason = "a log is large, and moves to a thread and back")]
    idle_logs: Mutex<Vec<Box<Log>>>,
}

/// One run. Dropping it ends the run, on a panic too.
pub(crate) struct RunGuard<'a> {
    tracker: &'a Tracker,
    outer: ActiveRun,
    /// Present if the thread has come from outside this tree: the log that it had there.
    outer_log: Option<Option<Box<Log>>>,
    /// Whether the caller depends on more than the run has noted.
    pub(super) is_incomplete: bool,
}

/// Until it is dropped, this thread's reads are not those of its running equations.
pub(crate) struct Detached(ActiveRun);

impl Tracker {
    pub(crate) fn new(language: &'static Schema) -> Tracker {
        let statuses = Arc::new(Statuses::new());
        Tracker {
            graph: Arc::new(Mutex::new(Graph::new(language, Arc::clone(&statuses)))),
            statuses,
            new_arguments: AtomicU32::new(0),
            idle_logs: Mutex::default(),
        }
    }

    pub(crate) fn evaluations(&self) -> u64 {
        if self.is_running() {
            with_log(Log::flush);
        }
        self.graph().evaluations
    }

    /// Whether this thread's innermost run depends on all of this region.
    #[inline]
    pub(crate) fn covers(&self, region: Option<Id>) -> bool {
        let active = ActiveRun::now();
        Some(active.region) == region && active.tracker == self.address()
    }

    /// Does nothing outside an equation.
    #[inline]
    pub(crate) fn note_node(&self, node: Id, mask: Mask) {
        if self.is_running() {
            with_log(|log| log.note(Dependency::on_node(node, mask)));
        }
    }

    /// Whether this thread's innermost run is in this tree.
    #[inline]
    pub(super) fn is_running(&self) -> bool {
        ActiveRun::now().tracker == self.address()
    }

    #[inline]
    pub(super) fn enter(&self, region: Option<Id>) -> RunGuard<'_> {
        let outer = ActiveRun::take(self.address(), region.unwrap_or(Id::NONE));
        let outer_log = (outer.tracker != self.address()).then(|| self.install_log());
        with_log(|log| {
            log.begin_run();
            region.inspect(|&region| log.note(Dependency::on_node(region, Mask::REGION)));
        });
        RunGuard { tracker: self, outer, outer_log, is_incomplete: false }
    }

    pub(super) fn graph(&self) -> MutexGuard<'_, Graph> {
        lock(&self.graph)
    }

    #[inline(never)]
    fn install_log(&self) -> Option<Box<Log>> {
        let new = || Box::new(Log::new(Arc::clone(&self.statuses), Arc::clone(&self.graph)));
        let idle = lock(&self.idle_logs).pop();
        swap_log(Some(idle.unwrap_or_else(new)))
    }

    #[inline(never)]
    fn retire_log(&self, outer: Option<Box<Log>>) {
        with_log(Log::flush);
        lock(&self.idle_logs).extend(swap_log(outer));
    }

    #[inline]
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl Drop for RunGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        with_log(|log| {
            if self.is_incomplete {
                log.note(Dependency::on_memo(Memo::EVERYTHING));
            }
            log.end_run();
        });
        self.outer.restore();
        if let Some(outer) = self.outer_log.take() {
            self.tracker.retire_log(outer);
        }
    }
}

impl Detached {
    /// If the innermost run `may_depend` on those reads, each edit will make it run again.
    pub(crate) fn begin(may_depend: bool) -> Detached {
        let outer = ActiveRun::take(0, Id::NONE);
        if may_depend && outer.tracker != 0 {
            with_log(|log| log.note(Dependency::on_memo(Memo::EVERYTHING)));
        }
        Detached(outer)
    }
}

impl Drop for Detached {
    fn drop(&mut self) {
        self.0.restore();
    }
}
