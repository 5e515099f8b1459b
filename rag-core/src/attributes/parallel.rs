//! Surveys on all threads of rayon's current pool.

use std::cell::Cell;

use rayon::prelude::*;

use super::contribution::{Sent, Sink, Survey};
use super::survey::{Found, Rows};
use crate::error::{Error, catch};
use crate::stack;

/// Enough work to outweigh handing it to another thread.
const NODES_IN_A_JOB: usize = 2048;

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
        if let Some(all_rows) = self.rows() {
            let jobs = split(&all_rows);
            let sent = self.run_jobs(jobs, |job, sink| {
                job.into_iter().for_each(|rows| self.ask_rows(rows, sink))
            });
            return self.in_document_order(sent);
        }
        let mut contributors = Vec::new();
        self.walk(self.top(), false, &mut |found| {
            if let Found::Contributor(node) = found {
                contributors.push(node);
            }
        });
        let jobs = contributors.chunks(NODES_IN_A_JOB).collect();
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

/// Gives each job the same share of every kind. Rows are in document order, so a job's nodes lie
/// close together, and two threads seldom need the same value.
fn split(all_rows: &[Rows]) -> Vec<Vec<Rows>> {
    let jobs = all_rows.iter().map(|rows| rows.rows.len()).sum::<usize>().div_ceil(NODES_IN_A_JOB);
    let share = |job: usize, Rows { kind, rows }: &Rows| {
        let bound = |job: usize| (rows.len() as u64 * job as u64 / jobs as u64) as usize;
        Rows { kind: *kind, rows: bound(job)..bound(job + 1) }
    };
    (0..jobs).map(|job| all_rows.iter().map(|rows| share(job, rows)).collect()).collect()
}

struct JobMark(bool);

impl Drop for JobMark {
    fn drop(&mut self) {
        IN_JOB.set(self.0);
    }
}
