//! A tree's tracker, and how a thread enters and leaves a run in it.

use std::sync::Arc;

use super::edge::Edge;
use super::focus::{Aim, swap_log, with_log};
use super::graph::Graph;
use super::log::Log;
use super::standing::{Memo, Standings};
use crate::base::id::Id;
use crate::base::sync::{AtomicU32, Mutex, MutexGuard, lock};
use crate::nodes::part::Part;
use crate::schema::Schema;

pub(crate) struct Tracker {
    pub(super) standings: Arc<Standings>,
    /// No code of the user's runs under this lock.
    graph: Arc<Mutex<Graph>>,
    /// How many lists of arguments were first asked for since the last edit. Each takes memory,
    /// even if its read fails.
    pub(super) new_arguments: AtomicU32,
    #[expect(clippy::vec_box, reason = "a log is large, and moves to a thread and back")]
    idle_logs: Mutex<Vec<Box<Log>>>,
}

/// One run. Dropping it ends the run, on a panic too.
pub(crate) struct Scope<'a> {
    tracker: &'a Tracker,
    outer: Aim,
    /// Present if the thread has come from outside this tree: the log that it had there.
    outer_log: Option<Option<Box<Log>>>,
    /// Whether the caller depends on more than the run has noted.
    pub(super) is_incomplete: bool,
}

/// Until it is dropped, this thread's reads are not those of its running equations.
pub(crate) struct Detached(Aim);

impl Tracker {
    pub(crate) fn new(language: &'static Schema) -> Tracker {
        let standings = Arc::new(Standings::new());
        Tracker {
            graph: Arc::new(Mutex::new(Graph::new(language, Arc::clone(&standings)))),
            standings,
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
        let aim = Aim::now();
        Some(aim.region) == region && aim.tracker == self.address()
    }

    /// Does nothing outside an equation, or in one that depends on all of `region`.
    #[inline]
    pub(crate) fn note_node(&self, node: Id, part: Part, region: Option<Id>) {
        if self.is_running() && Some(Aim::now().region) != region {
            with_log(|log| log.note(Edge::to_node(node, part)));
        }
    }

    /// Whether this thread's innermost run is in this tree.
    #[inline]
    pub(super) fn is_running(&self) -> bool {
        Aim::now().tracker == self.address()
    }

    #[inline]
    pub(super) fn enter(&self, region: Option<Id>) -> Scope<'_> {
        let outer = Aim::take(self.address(), region.unwrap_or(Id::NONE));
        let outer_log = (outer.tracker != self.address()).then(|| self.install_log());
        with_log(|log| {
            log.begin_run();
            region.inspect(|&region| log.note(Edge::to_node(region, Part::REGION)));
        });
        Scope { tracker: self, outer, outer_log, is_incomplete: false }
    }

    pub(super) fn graph(&self) -> MutexGuard<'_, Graph> {
        lock(&self.graph)
    }

    #[inline(never)]
    fn install_log(&self) -> Option<Box<Log>> {
        let new = || Box::new(Log::new(Arc::clone(&self.standings), Arc::clone(&self.graph)));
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

impl Drop for Scope<'_> {
    #[inline]
    fn drop(&mut self) {
        with_log(|log| {
            if self.is_incomplete {
                log.note(Edge::to_memo(Memo::EVERYTHING));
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
        let outer = Aim::take(0, Id::NONE);
        if may_depend && outer.tracker != 0 {
            with_log(|log| log.note(Edge::to_memo(Memo::EVERYTHING)));
        }
        Detached(outer)
    }
}

impl Drop for Detached {
    fn drop(&mut self) {
        self.0.restore();
    }
}
