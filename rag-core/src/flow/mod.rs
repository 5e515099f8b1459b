//! Dataflow: a worklist that runs inside one equation, and whose result is an ordinary value.
//!
//! The [manual](crate::manual::types#dataflow) has an example.

mod edges;
mod steps;
mod worklist;

use std::fmt;
use std::sync::Arc;

use self::edges::Edges;
use self::steps::Steps;
use self::worklist::Worklist;
use crate::api::glue::convert::AsRaw;
use crate::api::glue::locality::Searchable;
use crate::api::handle::Handle;
use crate::api::numbering::Numbering;
use crate::base::error::{Error, ErrorKind};
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::node::Raw;

/// The rounds that any analysis may take. A fact may need one more to pass each step.
const ROUNDS: usize = 25_000;

/// The steps of one unit, such as a procedure, and the edges between them. `S` is a handle.
///
/// Cache it in an attribute, and all analyses of the unit share it.
pub struct Graph<S> {
    steps: Arc<Steps<S>>,
    successors: Edges,
    predecessors: Edges,
}

/// What holds before and after each step of a [`Graph`], in the order in which the program runs.
pub struct Facts<S, F> {
    steps: Arc<Steps<S>>,
    before: Vec<F>,
    after: Vec<F>,
}

impl<'t, S: Handle<'t>> Graph<S> {
    /// The graph of these steps, and of all that they lead to.
    ///
    /// An analysis is fastest if most edges lead to a later step, as in the order of the text.
    pub fn new<Next: IntoIterator<Item = S>>(
        steps: impl IntoIterator<Item = S>,
        successors: impl Fn(S) -> Next,
    ) -> Self {
        let mut given = steps.into_iter();
        let count = given.size_hint().0;
        let first = given.next();
        let kind_bits = first.map_or(0, |step| step.raw().store().kind_bits);
        let mut numbers = Numbering::with_capacity(count, kind_bits);
        let mut starts = Vec::with_capacity(count + 1);
        let mut targets = Vec::with_capacity(2 * count);
        if let Some(tree) = first.map(|step| step.raw()) {
            numbers.add(tree.id);
            for step in given {
                numbers.add(tree.own(step.raw()));
            }
            while let Some(&id) = numbers.ids.get(starts.len()) {
                starts.push(targets.len() as u32);
                let next = successors(S::from_raw(tree.to(id))).into_iter();
                next.for_each(|next| targets.push(numbers.add(tree.own(next.raw())) as u32));
            }
        }
        starts.push(targets.len() as u32);
        let successors = Edges { starts, targets };
        let steps = Arc::new(Steps { first, numbers });
        Graph { steps, predecessors: successors.reversed(), successors }
    }

    /// Solves an analysis whose facts flow along the edges.
    ///
    /// The fact before a step is `start`, joined with the facts after its predecessors. `transfer`
    /// makes of it the fact after the step. Both functions must be monotone, as the equations of a
    /// circular attribute are.
    ///
    /// # Panics
    /// With [`ErrorKind::Divergence`], if the facts still change at the
    /// [round limit](crate::Options::round_limit).
    pub fn forwards<F: Clone + PartialEq>(
        &self,
        start: F,
        join: impl Fn(&mut F, &F),
        transfer: impl Fn(S, &F) -> F,
    ) -> Facts<S, F> {
        let [before, after] = self.solve::<F, false>(&start, join, transfer);
        Facts { steps: Arc::clone(&self.steps), before, after }
    }

    /// Solves an analysis whose facts flow against the edges.
    ///
    /// The fact after a step is `start`, joined with the facts before its successors. `transfer`
    /// makes of it the fact before the step.
    ///
    /// # Panics
    /// As [`forwards`](Graph::forwards) does.
    pub fn backwards<F: Clone + PartialEq>(
        &self,
        start: F,
        join: impl Fn(&mut F, &F),
        transfer: impl Fn(S, &F) -> F,
    ) -> Facts<S, F> {
        let [after, before] = self.solve::<F, true>(&start, join, transfer);
        Facts { steps: Arc::clone(&self.steps), before, after }
    }

    /// What flows into each step, and what flows out of it.
    fn solve<F: Clone + PartialEq, const IS_BACKWARD: bool>(
        &self,
        start: &F,
        join: impl Fn(&mut F, &F),
        transfer: impl Fn(S, &F) -> F,
    ) -> [Vec<F>; 2] {
        let steps = &self.steps.numbers.ids[..];
        let readers = if IS_BACKWARD { &self.predecessors } else { &self.successors };
        // From a step's number to its turn in a round, and back.
        let turn = |number: usize| if IS_BACKWARD { steps.len() - 1 - number } else { number };
        let mut inflows = vec![start.clone(); steps.len()];
        let mut outflows = inflows.clone();
        let mut worklist = Worklist::of_all(steps.len());
        let mut joined = start.clone();
        let mut rounds = 0;
        let Some(tree) = self.steps.first.map(|step| step.raw()) else {
            return [inflows, outflows];
        };
        let step = |number: usize| tree.to(steps[number]);
        let most_rounds = tree.store().options.round_limit.unwrap_or(ROUNDS + steps.len());
        while let Some(first) = worklist.begin_round() {
            tree.store().canceller.check();
            if rounds == most_rounds {
                diverge(step(turn(first)), rounds);
            }
            rounds += 1;
            while let Some(number) = worklist.take().map(turn) {
                let outflow = transfer(S::from_raw(step(number)), &inflows[number]);
                // Its readers have this already, even if it is only the start.
                if outflow == outflows[number] {
                    continue;
                }
                for &reader in readers.of(number) {
                    let inflow = &mut inflows[reader as usize];
                    joined.clone_from(inflow);
                    join(&mut joined, &outflow);
                    if joined != *inflow {
                        std::mem::swap(inflow, &mut joined);
                        worklist.wake(turn(reader as usize));
                    }
                }
                outflows[number] = outflow;
            }
        }
        [inflows, outflows]
    }
}

#[cold]
fn missing(step: Raw<'_>) -> ! {
    panic!("{step:?} is no step of this graph")
}

#[cold]
fn diverge(step: Raw<'_>, rounds: usize) -> ! {
    let message = format!(
        "the facts at {step:?} still change after {rounds} rounds: the join or the transfer is not monotone, or the facts grow without end"
    );
    Error::new(ErrorKind::Divergence, message).raise()
}

impl<'t, S: Handle<'t>, F> Facts<S, F> {
    /// What holds just before the step runs.
    ///
    /// # Panics
    /// If the step is not in the graph.
    #[inline]
    pub fn before(&self, step: S) -> &F {
        &self.before[self.number(step)]
    }

    /// What holds just after the step has run.
    ///
    /// # Panics
    /// If the step is not in the graph.
    #[inline]
    pub fn after(&self, step: S) -> &F {
        &self.after[self.number(step)]
    }

    #[inline]
    fn number(&self, step: S) -> usize {
        self.steps.number(step).unwrap_or_else(|| missing(step.raw()))
    }
}

impl<S: PartialEq> PartialEq for Graph<S> {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps && self.successors == other.successors
    }
}

impl<S: Eq> Eq for Graph<S> {}

impl<S: PartialEq, F: PartialEq> PartialEq for Facts<S, F> {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps && self.before == other.before && self.after == other.after
    }
}

impl<S: Eq, F: Eq> Eq for Facts<S, F> {}

/// Each step with its successors.
impl<'t, S: Handle<'t>> fmt::Debug for Graph<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = Vec::from_iter(self.steps.iter());
        let successors = (0..steps.len()).map(|number| {
            Vec::from_iter(self.successors.of(number).iter().map(|&next| &steps[next as usize]))
        });
        f.debug_map().entries(steps.iter().zip(successors)).finish()
    }
}

/// Each step with the facts before and after it.
impl<'t, S: Handle<'t>, F: fmt::Debug> fmt::Debug for Facts<S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facts = self.before.iter().zip(&self.after);
        f.debug_map().entries(self.steps.iter().zip(facts)).finish()
    }
}

impl<S: Searchable<A>, A> Searchable<(A,)> for Graph<S> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        // All steps are of one tree.
        self.steps.first.as_ref().is_none_or(|step| step.is_local(search))
    }
}

impl<S: Searchable<A>, F: Searchable<B>, A, B> Searchable<(A, B)> for Facts<S, F> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.steps.first.as_ref().is_none_or(|step| step.is_local(search))
            && self.before.iter().chain(&self.after).all(|fact| fact.is_local(search))
    }
}
