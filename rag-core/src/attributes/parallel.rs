//! Surveys on all threads of rayon's current pool.

use std::cell::Cell;

use rayon::prelude::*;

use super::contribution::{Sent, Sink, Survey};
use super::scan::{STRETCH, Scan};
use super::walk::Walk;
use crate::error::{Error, catch};
use crate::stack;

thread_local! {
    static IN_JOB: Cell<bool> = const { Cell::new(false) };
}

impl Survey {
    /// Approximations and frames belong to one thread. A survey inside a job stays on its thread
    /// too, so that a cycle through it is found there.
    pub(super) fn may_run_in_parallel(self) -> bool {
        self.root.store().options.parallel && !IN_JOB.get() && stack::is_direct()
    }

    pub(super) fn run_in_parallel<I: Clone>(self) -> Vec<Sent<I>> {
        if let Some(scan) = Scan::of(self) {
            return self
                .run_jobs((0..scan.stretches).collect(), |stretch, sink| scan.run(stretch, sink));
        }
        let mut contributors = Vec::new();
        Walk::contributors(&self, self.top(), |node| contributors.push(node));
        let jobs = contributors.chunks(STRETCH).collect();
        self.run_jobs(jobs, |nodes: &[_], sink| nodes.iter().for_each(|&node| self.ask(node, sink)))
    }

    fn run_jobs<J: Send, I>(
        self,
        jobs: Vec<J>,
        run: impl Fn(J, &mut Sink<I>) + Sync,
    ) -> Vec<Sent<I>> {
        let run_job = |job: J| -> Result<Vec<Sent<I>>, Error> {
            let _mark = JobMark(IN_JOB.replace(true));
            let mut sink = self.sink();
            catch(|| run(job, &mut sink)).map(|()| sink.sent)
        };
        let results: Vec<_> = jobs.into_par_iter().map(run_job).collect();
        results
            .into_iter()
            .flat_map(|result| result.unwrap_or_else(|error| error.raise()))
            .collect()
    }
}

struct JobMark(bool);

impl Drop for JobMark {
    fn drop(&mut self) {
        IN_JOB.set(self.0);
    }
}
