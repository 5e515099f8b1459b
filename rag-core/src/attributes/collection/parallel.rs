//! Surveys on all threads of rayon's current pool.

use std::cell::Cell;

use rayon::prelude::*;

use super::gathered::SentList;
use super::scan::Scan;
use super::sink::{Contribute, Sent, Sink};
use super::sublists::Sublist;
use super::survey::Survey;
use super::walk::{Met, Walk};
use crate::attributes::equations::Dispatch;
use crate::base::error::Error;
use crate::base::id::Id;
use crate::base::stack;
use crate::base::sync::{Mutex, lock};
use crate::nodes::PAGE;
use crate::nodes::regions::RowRange;
use crate::runtime::boundary::{catch, step_aside};
use crate::runtime::node::Raw;
use crate::unchecked::family::{Family, Sendable};

const ENOUGH_JOBS: usize = 48;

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
            let size = job_size(scan.row_ranges.iter().map(|rows| rows.len as usize).sum());
            let pieces = pieces(&scan.row_ranges, size, self.root.store().kind_bits);
            let jobs = batches(&pieces, size);
            let mut sent =
                self.gather(jobs.len(), &|job, sink| scan.ask(jobs[job], contributions, sink));
            scan.sort(&mut sent);
            return sent;
        }
        let mut contributors = Vec::new();
        Walk::contributors(&self, self.top(), |node| contributors.push(node));
        let jobs: Vec<_> = contributors.chunks(job_size(contributors.len())).collect();
        self.gather(jobs.len(), &|job, sink| {
            jobs[job].iter().for_each(|&node| sink.ask(contributions, node));
        })
    }

    /// In a tracked tree: has `find` cache the parts below the root, so that one thread need only
    /// string them together. That thread meets any error again.
    pub(super) fn find_parts_in_parallel(self, find: &(dyn Fn(Raw<'t>, Option<Sublist>) + Sync)) {
        if !self.may_run_in_parallel() || self.root.region().is_some() {
            return;
        }
        let run_job = |(node, sublist)| {
            let _mark = JobMark(IN_JOB.replace(true));
            _ = catch(|| find(node, sublist));
        };
        step_aside(|| {
            let parts = catch(|| self.first_fork()).unwrap_or_default();
            parts.into_par_iter().for_each(run_job);
        });
    }

    /// The parts inside the first that has several, with long sublists taken apart.
    fn first_fork(self) -> Vec<(Raw<'t>, Option<Sublist>)> {
        let _mark = JobMark(IN_JOB.replace(true));
        let mut parts = vec![(self.root, None)];
        while let [(top, None)] = parts[..] {
            parts.clear();
            Walk::part(&self, top, None, &mut |found| match found {
                Met::Contributor(_) => {}
                Met::Element(node) => parts.push((node, None)),
                Met::Sublist(owner, sublist) => parts.push((owner, Some(sublist))),
            });
        }
        let has_inner = |sublist: &Sublist| !sublist.inner().is_empty();
        while parts.len() < ENOUGH_JOBS
            && parts.iter().flat_map(|(_, sublist)| sublist).any(has_inner)
        {
            for (node, sublist) in std::mem::take(&mut parts) {
                match sublist.as_ref().filter(|sublist| has_inner(sublist)) {
                    Some(sublist) => {
                        parts.extend(sublist.inner().iter().map(|it| (node, Some(it.clone()))))
                    }
                    None => parts.push((node, sublist)),
                }
            }
        }
        parts
    }

    /// What some numbered jobs send, in their order.
    fn gather<I: Family>(
        self,
        jobs: usize,
        run: &(dyn Fn(usize, &mut Sink<'t, I>) + Sync),
    ) -> Vec<Sent<I::At<'t>>> {
        let outboxes: Vec<Mutex<Sendable<'t, SentList<I>>>> =
            (0..jobs).map(|_| Mutex::new(Sendable(Vec::new()))).collect();
        run_jobs(jobs, &|job| {
            let mut sink = self.sink();
            run(job, &mut sink);
            lock(&outboxes[job]).0 = sink.sent;
        });
        let mut sent = Vec::new();
        for outbox in &outboxes {
            sent.append(&mut lock(outbox).0);
        }
        sent
    }
}

/// How many of all these nodes make one job. A few contributors may have much to do, as a function
/// has whose types are inferred.
fn job_size(nodes: usize) -> usize {
    (nodes / ENOUGH_JOBS).clamp(8, PAGE)
}

/// The same rows, in ranges of at most `size`.
fn pieces(row_ranges: &[RowRange], size: usize, kind_bits: u32) -> Vec<RowRange> {
    let of_range = |&RowRange { first, len }: &RowRange| {
        (0..len as usize).step_by(size).filter_map(move |skipped| {
            let first = Id::new(first.kind(kind_bits), first.row(kind_bits) + skipped, kind_bits)?;
            Some(RowRange { first, len: size.min(len as usize - skipped) as u32 })
        })
    };
    row_ranges.iter().flat_map(of_range).collect()
}

/// Joins the rows into jobs, each with about `size` nodes.
fn batches(row_ranges: &[RowRange], size: usize) -> Vec<&[RowRange]> {
    let mut nodes = 0;
    let is_last = |row_range: &RowRange| {
        nodes += row_range.len as usize;
        nodes >= size && std::mem::take(&mut nodes) > 0
    };
    row_ranges.split_inclusive(is_last).collect()
}

/// Fails as the first of them does.
fn run_jobs(jobs: usize, run: &(dyn Fn(usize) + Sync)) {
    let run_job = |job: usize| {
        let _mark = JobMark(IN_JOB.replace(true));
        catch(|| run(job))
    };
    let results: Vec<Result<(), Error>> =
        step_aside(|| (0..jobs).into_par_iter().map(run_job).collect());
    results.into_iter().for_each(|result| result.unwrap_or_else(|error| error.raise()));
}

struct JobMark(bool);

impl Drop for JobMark {
    fn drop(&mut self) {
        IN_JOB.set(self.0);
    }
}
