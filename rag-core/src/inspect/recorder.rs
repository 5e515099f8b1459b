//! Writes down each step of a shadow's evaluation.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Kind;
use super::print::Printed;
use super::record::{Equation, Record, Records};
use super::shadow::Original;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::sync::{Mutex, MutexGuard, lock};
use crate::runtime::cache::Instance;
use crate::runtime::observer::Look;

/// How many bytes of each value are kept.
pub(super) const VALUE_LIMIT: usize = 2_000;
/// Of a longer fixpoint, the first rounds and the last are kept.
const ROUNDS_KEPT: usize = 20;

pub(crate) struct Recorder {
    pub(super) original: Original,
    /// An equation may start threads of its own, whose steps would get mixed up.
    thread: ThreadId,
    /// While an equation runs whose steps are known already.
    is_muted: AtomicBool,
    log: Mutex<Log>,
}

/// An attribute's number, and an instance's.
type Key = (usize, u32);

#[derive(Default)]
pub(super) struct Log {
    pub(super) records: Records,
    /// The last run of each contribution, by node and then in order.
    pub(super) contributions: FxHashMap<Id, Vec<usize>>,
    /// The subtrees of the original tree that stand for ones made here, and for which instance.
    pub(super) twins: FxHashMap<Id, u32>,
    /// How many steps the current question has taken.
    pub(super) taken: usize,
    /// How many it may take.
    pub(super) limit: usize,
    open: Vec<Open>,
    /// By attribute and node, the step of an uncached call that rests on no approximation, and
    /// its cost.
    calls: FxHashMap<(usize, Id), (usize, usize)>,
    /// How many of the open steps are rounds.
    open_rounds: usize,
    /// The step that last computed each cached instance.
    latest: FxHashMap<Key, usize>,
    /// Where on `open` each cached instance is first being computed.
    running: FxHashMap<Key, usize>,
    /// The instances that a running fixpoint has yet to settle.
    unsettled: Vec<Key>,
    asked: Option<Id>,
}

struct Open {
    record: Record,
    key: Option<Key>,
    /// How often a cached instance's equation has run for this read.
    runs: u32,
    unsettled_before: usize,
    /// How many steps it would take again, now that what it has read is cached.
    cost: usize,
}

/// Nothing is recorded until it is dropped.
pub(super) struct Muted<'a>(&'a Recorder);

/// A step that has begun. If it is dropped, it has failed.
pub(super) struct Opened<'a>(&'a Recorder);

impl Recorder {
    /// Each step takes memory, so only the first `node_limit` nodes add to the steps allowed.
    pub(super) fn new(original: Original, node_limit: usize) -> Recorder {
        let limit = 500_000 + 100 * original.nodes.size().min(node_limit);
        let log = Mutex::new(Log { limit, ..Log::default() });
        Recorder { original, thread: thread::current().id(), is_muted: false.into(), log }
    }

    pub(super) fn is_listening(&self) -> bool {
        !self.is_muted.load(Relaxed) && thread::current().id() == self.thread
    }

    /// No code of the user's may run under this lock.
    pub(super) fn log(&self) -> MutexGuard<'_, Log> {
        lock(&self.log)
    }

    pub(super) fn note_asked(&self, node: Id) {
        self.log().asked = Some(node);
    }

    /// The read that is open has given the value for cycles.
    pub(super) fn note_cycle(&self) {
        self.log().top().record.is_on_cycle = true;
    }

    pub(super) fn open(&self, mut record: Record, cached: Option<Instance<'_>>) -> Opened<'_> {
        let mut log = self.charged(1);
        record.node = log.asked.take().unwrap_or(record.node);
        log.push(record, cached.map(|instance| (instance.declaration.number(), instance.number)));
        Opened(self)
    }

    /// If this uncached call without arguments has been recorded, notes that step again. The
    /// explorer asks every node, and would otherwise print a subtree's values once for each level.
    pub(super) fn repeat(&self, attribute: usize, node: Id) -> Option<Muted<'_>> {
        let (step, cost) = *self.log().calls.get(&(attribute, node))?;
        let mut log = self.charged(cost);
        let asked = log.asked.take().unwrap_or(node);
        log.read_again(step, asked);
        log.top().cost += cost;
        self.is_muted.store(true, Relaxed);
        Some(Muted(self))
    }

    fn charged(&self, steps: usize) -> MutexGuard<'_, Log> {
        let mut log = self.log();
        log.taken += steps;
        if log.taken > log.limit {
            let message = format!(
                "given up after {} steps: it unfolds without end, or is too large to explain",
                log.limit
            );
            log.asked = None;
            drop(log);
            Error::new(ErrorKind::TooManySteps, message).raise();
        }
        log
    }

    /// The read that is open has found no value. For a circular attribute, opens a round.
    pub(super) fn begin_run(&self, instance: Instance<'_>) -> Option<Opened<'_>> {
        let mut log = self.log();
        let position = log.open.len().checked_sub(1)?;
        let key = log.open[position].key?;
        log.running.entry(key).or_insert(position);
        let read = &mut log.open[position];
        read.runs += 1;
        let round = Record::new(Kind::Round, read.record.name, read.record.node);
        let round = Record { count: read.runs, ..round };
        drop(log);
        instance.declaration.circular.then(|| self.open(round, None))
    }

    pub(super) fn describe(&self, arguments: Printed, equation: Equation) {
        let mut log = self.log();
        if let Some(open) = log.open.iter_mut().rfind(|open| open.record.kind != Kind::Round) {
            open.record.arguments = arguments;
            open.record.equation = Some(equation);
        }
    }

    /// Runs `read`, which does not panic, and returns its steps apart from any that is open.
    pub(super) fn apart<R>(&self, read: impl FnOnce() -> R) -> (R, Vec<usize>) {
        self.log().push(Record::new(Kind::Field, "", Id::NONE), None);
        let result = read();
        let mut log = self.log();
        log.asked = None;
        (result, log.open.pop().expect("pushed above").record.reads)
    }

    /// A `Debug` may read attributes, whose values are printed in turn.
    pub(super) fn print(&self, show: impl FnOnce(Look<'_>)) -> Option<Printed> {
        const NESTING_LIMIT: u32 = 3;
        thread_local! {
            static NESTING: Cell<u32> = const { Cell::new(0) };
        }
        if NESTING.get() == NESTING_LIMIT {
            return Some(Printed::plain("…"));
        }
        NESTING.set(NESTING.get() + 1);
        let (printed, _) = self.apart(|| Printed::by(&self.original.nodes, VALUE_LIMIT, show));
        NESTING.set(NESTING.get() - 1);
        printed
    }
}

impl<'a> Opened<'a> {
    pub(super) fn close(self, print: impl FnOnce(&Recorder) -> Option<Printed>) -> usize {
        let value = print(self.0);
        let recorder = self.defuse();
        let mut log = recorder.log();
        let record = log.pop(&recorder.original).record;
        log.add_read(Record { value, ..record })
    }

    /// For an uncached call without arguments.
    pub(super) fn close_call(
        self,
        call: (usize, Id),
        print: impl FnOnce(&Recorder) -> Option<Printed>,
    ) {
        let recorder = self.0;
        let cost = recorder.log().top().cost;
        let step = self.close(print);
        let mut log = recorder.log();
        if log.open_rounds == 0 {
            log.calls.insert(call, (step, cost));
        }
    }

    pub(super) fn close_contribution(
        self,
        targets: &[Id],
        print: impl FnOnce(&Recorder) -> Option<Printed>,
    ) {
        let recorder = self.0;
        recorder.log().top().record.targets = targets.to_vec();
        let step = self.close(print);
        let Log { records, contributions, .. } = &mut *recorder.log();
        let steps = contributions.entry(records[step].node).or_default();
        steps.retain(|&earlier| records[earlier].equation != records[step].equation);
        steps.push(step);
    }

    pub(super) fn close_read(
        self,
        is_stored: bool,
        print: impl FnOnce(&Recorder) -> Option<Printed>,
    ) {
        let known = self.0.log().known_step(is_stored);
        let value = if known.is_none() { print(self.0) } else { None };
        let recorder = self.defuse();
        let mut log = recorder.log();
        let Open { mut record, key, runs, unsettled_before, .. } = log.pop(&recorder.original);
        let key = key.expect("a cached instance");
        if let Some(known) = known {
            return log.read_again(known, record.node);
        }
        record.value = value;
        if let Some(&running) = log.running.get(&key).filter(|_| runs == 0) {
            let arguments = log.open[running].record.arguments.clone();
            log.add_read(Record { kind: Kind::Approximation, arguments, equation: None, ..record });
            return;
        }
        let step = log.add_read(record);
        log.latest.insert(key, step);
        if is_stored {
            log.settle(unsettled_before, key, step);
        } else {
            log.unsettled.push(key);
        }
    }

    fn defuse(self) -> &'a Recorder {
        std::mem::ManuallyDrop::new(self).0
    }
}

impl Drop for Opened<'_> {
    fn drop(&mut self) {
        let mut log = self.0.log();
        let Open { record, unsettled_before, .. } = log.pop(&self.0.original);
        log.unsettled.truncate(unsettled_before);
        log.add_read(Record { failed: true, ..record });
    }
}

impl Drop for Muted<'_> {
    fn drop(&mut self) {
        self.0.is_muted.store(false, Relaxed);
    }
}

impl Log {
    fn push(&mut self, record: Record, key: Option<Key>) {
        self.open_rounds += usize::from(record.kind == Kind::Round);
        let unsettled_before = self.unsettled.len();
        self.open.push(Open { record, key, runs: 0, unsettled_before, cost: 1 });
    }

    fn top(&mut self) -> &mut Open {
        self.open.last_mut().expect("a step is open")
    }

    /// Ends a step, and tidies its reads.
    fn pop(&mut self, tree: &Original) -> Open {
        let mut open = self.open.pop().expect("a step is open");
        self.open_rounds -= usize::from(open.record.kind == Kind::Round);
        if let Some(reader) = self.open.last_mut() {
            reader.cost += if open.key.is_some() { 1 } else { open.cost };
        }
        if let Some(key) = open.key.filter(|key| self.running.get(key) == Some(&self.open.len())) {
            self.running.remove(&key);
        }
        let Record { kind, node, reads, count, .. } = &mut open.record;
        if let Some(&last) = reads.last().filter(|&&last| self.records[last].kind == Kind::Round) {
            if open.runs == 1 {
                reads.pop();
                reads.extend(&self.records[last].reads);
            } else if reads.len() > ROUNDS_KEPT {
                reads.drain(ROUNDS_KEPT - 1..reads.len() - 1);
            }
        }
        if *kind == Kind::Collection
            && let Some(&survey) = reads.first()
        {
            (*reads, *count) = self.records.narrow(tree, survey, *node);
        }
        if reads.len() > 1 {
            let mut seen = FxHashSet::default();
            reads.retain(|&read| seen.insert(read));
        }
        open
    }

    /// The step that has computed the value of the open read, if that was another.
    fn known_step(&mut self, is_stored: bool) -> Option<usize> {
        let key = self.top().key?;
        let is_new = self.top().runs > 0 || (!is_stored && self.running.contains_key(&key));
        self.latest.get(&key).copied().filter(|_| !is_new)
    }

    fn add_read(&mut self, record: Record) -> usize {
        let step = self.records.add(record);
        self.note_read(step);
        step
    }

    /// Several nodes may be asked for one inherited value.
    fn read_again(&mut self, step: usize, asked: Id) {
        if self.records[step].node == asked {
            self.note_read(step);
        } else {
            self.add_read(Record { node: asked, ..self.records[step].clone() });
        }
    }

    fn note_read(&mut self, step: usize) {
        if let Some(reader) = self.open.last_mut() {
            reader.record.reads.push(step);
        }
    }

    /// The other members of a fixpoint show their last round, and point to the head for the rest.
    fn settle(&mut self, from: usize, head_key: Key, head: usize) {
        if from >= self.unsettled.len() {
            return;
        }
        let Record { name, node, is_on_cycle, .. } = self.records[head];
        let pointer =
            Record { reads: vec![head], is_on_cycle, ..Record::new(Kind::Fixpoint, name, node) };
        let is_survey = self.records[head].kind == Kind::Survey;
        let pointer = (!is_survey).then(|| self.records.add(pointer));
        let members: FxHashSet<Key> = self.unsettled.drain(from..).collect();
        for key in members.into_iter().filter(|&key| key != head_key) {
            let mut record = self.records[self.latest[&key]].clone();
            record.reads.extend(pointer);
            let step = self.records.add(record);
            self.latest.insert(key, step);
        }
    }
}
