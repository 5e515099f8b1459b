//! What one thread's running equations have read, and the memos that they have finished.
//!
//! No edit can reach a new memo before the next `&mut Tree`. So the graph hears of them in batches,
//! and threads seldom meet at its lock.

use std::sync::Arc;

use super::dependency::{Dependency, height_above};
use super::graph::{Graph, Identity};
use super::status::{Memo, Statuses};
use crate::base::sync::{Mutex, MutexGuard, lock};

/// How many memos a thread takes from the graph at a time.
const BATCH: usize = 256;

pub(super) struct Log {
    statuses: Arc<Statuses>,
    graph: Arc<Mutex<Graph>>,
    /// The reads of all open runs, those of the outermost first.
    reads: Vec<Dependency>,
    /// By hash: where a read of the same input may be. It needs no clearing.
    recent: [u32; 256],
    runs: Vec<Run>,
    /// The first read that the innermost run has given to no group.
    first: usize,
    vacant: Vec<Memo>,
    /// Each with the number of its inputs, which follow each other in `finished_inputs`.
    finished: Vec<(Memo, Identity, usize)>,
    finished_inputs: Vec<Dependency>,
    pub(super) evaluations: u64,
    /// Whether a user's `==` is looking at a stale value.
    pub(super) is_comparing: bool,
    /// Whether a group's inputs are being checked, further out.
    pub(super) is_checking_group: bool,
}

struct Run {
    start: usize,
    /// The caller's `first`.
    outer_first: usize,
    /// The memo of the cells that it has filled so far. Its reads will be that group's inputs.
    open_group: Option<Memo>,
    /// Its last group that is complete, or *sealed*. In `reads` that stands for all before it.
    sealed_group: Option<Memo>,
    /// Whether its reads are of no concern to the caller.
    is_done: bool,
}

impl Log {
    pub(super) fn new(statuses: Arc<Statuses>, graph: Arc<Mutex<Graph>>) -> Log {
        Log {
            statuses,
            graph,
            reads: Vec::new(),
            recent: [0; 256],
            runs: Vec::new(),
            first: 0,
            vacant: Vec::new(),
            finished: Vec::new(),
            finished_inputs: Vec::new(),
            evaluations: 0,
            is_comparing: false,
            is_checking_group: false,
        }
    }

    /// Joins most repeated reads of one input into the first.
    #[inline]
    pub(super) fn note(&mut self, read: Dependency) {
        let guess = &mut self.recent[usize::from(read.hash_of_input())];
        match self.reads.get_mut(*guess as usize) {
            Some(dependency) if *guess as usize >= self.first && dependency.has_input_of(read) => {
                dependency.mask = dependency.mask.union(read.mask);
            }
            _ => {
                *guess = self.reads.len() as u32;
                self.reads.push(read);
            }
        }
    }

    #[inline]
    pub(super) fn begin_run(&mut self) {
        let start = self.reads.len();
        let outer_first = std::mem::replace(&mut self.first, start);
        let run = Run { start, outer_first, open_group: None, sealed_group: None, is_done: false };
        self.runs.push(run);
    }

    #[inline]
    pub(super) fn set_done(&mut self) {
        self.innermost().is_done = true;
    }

    #[inline]
    pub(super) fn is_done(&mut self) -> bool {
        self.innermost().is_done
    }

    /// Ends the innermost run. If it is not done, it has failed or is a member of a fixpoint, and
    /// its reads become the caller's.
    #[inline]
    pub(super) fn end_run(&mut self) {
        self.seal(self.runs.len() - 1);
        let run = self.runs.pop().expect("a run is open");
        if run.is_done || self.runs.is_empty() {
            self.reads.truncate(run.start);
        }
        self.first = run.outer_first;
    }

    /// A group that depends on all that the innermost run has read.
    #[inline]
    pub(super) fn group(&mut self) -> Memo {
        self.innermost().open_group.unwrap_or_else(|| self.next_group())
    }

    /// Whether this is the innermost run's open group.
    #[inline]
    pub(super) fn is_filling(&mut self, group: Memo) -> bool {
        self.innermost().open_group == Some(group)
    }

    /// A sealed group that depends on all that the innermost run has read.
    pub(super) fn sealed_group(&mut self) -> Memo {
        let group = self.group();
        self.seal(self.runs.len() - 1);
        group
    }

    /// The depth of the run that has this open group, if that is one of this log's.
    #[inline]
    pub(super) fn depth_of(&self, group: Memo) -> Option<usize> {
        let depth = self.statuses.depth(group);
        (self.runs.get(depth)?.open_group == Some(group)).then_some(depth)
    }

    #[inline]
    pub(super) fn is_innermost(&self, depth: usize) -> bool {
        depth + 1 == self.runs.len()
    }

    /// Completes a run's open group, so that others can depend on it without making a cycle.
    #[inline]
    pub(super) fn seal(&mut self, depth: usize) {
        if let Some(group) = self.runs[depth].open_group.take() {
            self.seal_as(group, depth);
        }
    }

    /// A number for [`finish`](Self::finish) or [`finish_on`](Self::finish_on), which take it.
    #[inline]
    pub(super) fn next_memo(&mut self) -> Memo {
        self.vacant.last().copied().unwrap_or_else(|| self.next_batch())
    }

    /// Makes the next memo, with the innermost run's reads as its inputs. No group is open there.
    #[inline]
    pub(super) fn finish(&mut self, identity: Identity) -> Memo {
        let memo = self.take_memo();
        self.record(memo, identity, self.first, self.reads.len());
        memo
    }

    /// Makes the next memo, with one verified group as its input.
    pub(super) fn finish_on(&mut self, group: Memo, identity: Identity) -> Memo {
        let memo = self.take_memo();
        let end = self.reads.len();
        self.reads.push(Dependency::on_memo(group));
        self.record(memo, identity, end, end + 1);
        self.reads.truncate(end);
        memo
    }

    /// Makes the next memo, for an input.
    pub(super) fn finish_input(&mut self) -> Memo {
        let memo = self.take_memo();
        self.record(memo, Identity::GROUP, 0, 0);
        memo
    }

    /// What the innermost run depends on.
    #[inline]
    pub(super) fn inputs(&mut self) -> &[Dependency] {
        self.seal(self.runs.len() - 1);
        &self.reads[self.first..]
    }

    /// Tells the graph what has been finished.
    pub(super) fn flush(&mut self) {
        if self.evaluations > 0 || !self.finished.is_empty() {
            drop(self.flush_and_hold(&Arc::clone(&self.graph)));
        }
    }

    fn flush_and_hold<'a>(&mut self, graph: &'a Mutex<Graph>) -> MutexGuard<'a, Graph> {
        let mut graph = lock(graph);
        let mut rest = &self.finished_inputs[..];
        for (memo, identity, count) in self.finished.drain(..) {
            graph.add(memo, identity, rest.split_off(..count).expect("they were counted"));
        }
        self.finished_inputs.clear();
        graph.evaluations += std::mem::take(&mut self.evaluations);
        graph
    }

    #[cold]
    fn next_batch(&mut self) -> Memo {
        self.flush_and_hold(&Arc::clone(&self.graph)).hand_out(BATCH, &mut self.vacant);
        self.next_memo()
    }

    #[inline]
    fn take_memo(&mut self) -> Memo {
        self.next_memo();
        self.vacant.pop().expect("just made sure of")
    }

    #[inline(never)]
    fn next_group(&mut self) -> Memo {
        let has_read_no_more = self.reads.len() <= self.first + 1;
        if let Some(sealed) = self.innermost().sealed_group.filter(|_| has_read_no_more) {
            return sealed;
        }
        let group = self.take_memo();
        self.statuses.open(group, self.runs.len() - 1);
        *self.innermost().open_group.insert(group)
    }

    #[inline(never)]
    fn seal_as(&mut self, group: Memo, depth: usize) {
        let (first, end) = match self.runs.get(depth + 1) {
            Some(inner) => (inner.outer_first, inner.start),
            None => (self.first, self.reads.len()),
        };
        self.record(group, Identity::GROUP, first, end);
        if first < end {
            self.reads[end - 1] = Dependency::on_memo(group);
            self.runs[depth].sealed_group = Some(group);
            *self.runs.get_mut(depth + 1).map_or(&mut self.first, |run| &mut run.outer_first) =
                end - 1;
        }
    }

    #[inline]
    fn record(&mut self, memo: Memo, identity: Identity, first: usize, end: usize) {
        let inputs = &self.reads[first..end];
        self.statuses.mark_verified(memo, height_above(inputs, &self.statuses));
        self.finished.push((memo, identity, inputs.len()));
        self.finished_inputs.extend_from_slice(inputs);
    }

    #[inline]
    fn innermost(&mut self) -> &mut Run {
        self.runs.last_mut().expect("a run is open")
    }
}
