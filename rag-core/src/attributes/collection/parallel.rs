//! Surveys on all threads of rayon's current pool.

use std::cell::Cell;

use rayon::prelude::*;

use super::gathered::SentList;
use super::scan::{STRETCH, Scan};
use super::sink::{Contribute, Sent, Sink};
use super::survey::Survey;
use super::walk::{Found, Run, Walk};
use crate::attributes::equations::Dispatch;
use crate::base::error::Error;
use crate::base::stack;
use crate::runtime::boundary::{catch, step_aside};
use crate::runtime::node::Raw;
use crate::unchecked::cell::{Family, Sendable};

thread_local! {
    static IN_JOB: Cell<bool> = const { Cell::new(false) };
}

impl<'t> Survey<'t> {
    /// Approximations and frames belong to one thread. A survey inside a job stays on its thread
    /// too, so that a cycle through it is found there.
    pub(super) fn may_run_in_parallel(self) -> bool {
        self.root.store().options.parallel && !IN_JOB.get() && stack::is_direct()
    }

    pub(super) fn run_in_parallel<I: Family>(
        self,
        contributions: &Dispatch<Contribute<I>>,
    ) -> Vec<Sent<I::At<'t>>> {
        if let Some(scan) = Scan::of(self) {
            return self.run_jobs((0..scan.stretches).collect(), |stretch, sink| {
                scan.run(stretch, contributions, sink)
            });
        }
        let mut contributors = Vec::new();
        Walk::contributors(&self, self.top(), |node| contributors.push(node));
        let jobs = contributors.chunks(STRETCH).collect();
        self.run_jobs(jobs, |nodes: &[_], sink| {
            nodes.iter().for_each(|&node| sink.ask(contributions, node))
        })
    }

    /// In a tracked tree: has `find` cache the parts below the root, so that one thread need only
    /// string them together. That thread meets any error again.
    pub(super) fn find_parts_in_parallel(self, find: impl Fn(Raw<'t>, Option<Run>) + Sync) {
        if !self.may_run_in_parallel() || self.root.region().is_some() {
            return;
        }
        let run_job = |(node, run)| {
            let _mark = JobMark(IN_JOB.replace(true));
            _ = catch(|| find(node, run));
        };
        step_aside(|| {
            let parts = catch(|| self.first_fork()).unwrap_or_default();
            parts.into_par_iter().for_each(run_job);
        });
    }

    /// The parts inside the first that has several.
    fn first_fork(self) -> Vec<(Raw<'t>, Option<Run>)> {
        let _mark = JobMark(IN_JOB.replace(true));
        let mut parts = vec![(self.root, None)];
        while let [(top, None)] = parts[..] {
            parts.clear();
            Walk::part(&self, top, None, |found| match found {
                Found::Contributor(_) => {}
                Found::Element(node) => parts.push((node, None)),
                Found::Run(owner, run) => parts.push((owner, Some(run))),
            });
        }
        parts
    }

    fn run_jobs<J: Send, I: Family>(
        self,
        jobs: Vec<J>,
        run: impl Fn(J, &mut Sink<'t, I>) + Sync,
    ) -> Vec<Sent<I::At<'t>>> {
        let run_job = |job: J| -> Result<Sendable<'t, SentList<I>>, Error> {
            let _mark = JobMark(IN_JOB.replace(true));
            let mut sink = self.sink();
            catch(|| run(job, &mut sink)).map(|()| Sendable(sink.sent))
        };
        let results: Vec<_> = step_aside(|| jobs.into_par_iter().map(run_job).collect());
        results
            .into_iter()
            .flat_map(|result| result.unwrap_or_else(|error| error.raise()).0)
            .collect()
    }
}

struct JobMark(bool);

impl Drop for JobMark {
    fn drop(&mut self) {
        IN_JOB.set(self.0);
    }
}
