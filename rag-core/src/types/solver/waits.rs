//! Rules that wait for a type to be known.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Solver, Term};
use crate::api::handle::Handle;
use crate::base::stack::deep;
use crate::types::cells::Cells;
use crate::types::ty::Shape;

/// The rest of a rule. It gets no shape if the type has never become known.
type Rest<'t, N, T, E> = Box<dyn FnOnce(&Solver<'t, N, T, E>, Option<T>) -> Option<Term> + 't>;

struct Wait<'t, N, T, E> {
    visit: usize,
    awaited: Term,
    /// What stands for the conclusion of the rest.
    result: Term,
    rest: Rest<'t, N, T, E>,
}

pub(super) struct Waits<'t, N, T, E> {
    /// By their numbers, in the order in which they began.
    pending: BTreeMap<u32, Wait<'t, N, T, E>>,
    by_variable: FxHashMap<Term, Vec<u32>>,
    count: u32,
}

impl<N, T, E> Waits<'_, N, T, E> {
    pub(super) fn new() -> Self {
        Waits { pending: BTreeMap::new(), by_variable: FxHashMap::default(), count: 0 }
    }

    /// How many there have been.
    pub(super) fn count(&self) -> u32 {
        self.count
    }

    /// Says whether all but the first `count` are over. It ends those for the bottom type, or one
    /// error would keep a binding from being generalised, and so cause others.
    pub(super) fn end_since(&mut self, count: u32, cells: &mut Cells) -> bool {
        while let Some((&number, wait)) = self.pending.range(count..).next() {
            if cells.is_known(wait.awaited) || !cells.is_tainted(wait.awaited) {
                return false;
            }
            cells.taint(wait.result);
            self.pending.remove(&number);
        }
        true
    }

    fn attach(&mut self, variable: Term, mut numbers: Vec<u32>) {
        let attached = self.by_variable.entry(variable).or_default();
        // The shorter list moves, or a long chain of variables would take quadratic time.
        if attached.len() < numbers.len() {
            std::mem::swap(attached, &mut numbers);
        }
        attached.extend(numbers);
    }
}

impl<'t, N: Handle<'t, Node = N>, T: Shape, E> Solver<'t, N, T, E> {
    /// Runs `rest` as soon as the shape of `awaited` is known, which may be now.
    pub fn when_known(
        &self,
        awaited: Term,
        rest: impl FnOnce(&Self, Option<T>) -> Option<Term> + 't,
    ) -> Option<Term> {
        let shape = self.state.borrow_mut().table.shape(awaited);
        if shape.is_some() {
            return rest(self, shape);
        }
        let state = &mut *self.state.borrow_mut();
        let result = state.table.cells.variable(state.visits[state.current].level);
        let variable = state.table.cells.find(awaited);
        state.table.cells.watch(variable);
        let wait = Wait { visit: state.current, awaited, result, rest: Box::new(rest) };
        let number = state.waits.count;
        state.waits.count += 1;
        state.waits.pending.insert(number, wait);
        state.waits.attach(variable, vec![number]);
        Some(result)
    }

    /// Goes on with the rules whose types have become known.
    pub(super) fn resume_waits(&self) {
        let mut state = self.state.borrow_mut();
        let mut ready = Vec::new();
        for variable in std::mem::take(&mut state.table.cells.woken) {
            let numbers = state.waits.by_variable.remove(&variable).unwrap_or_default();
            if state.table.cells.is_known(variable) {
                ready.extend(numbers);
            } else {
                let root = state.table.cells.find(variable);
                state.table.cells.watch(root);
                state.waits.attach(root, numbers);
            }
        }
        drop(state);
        ready.sort_unstable();
        for number in ready {
            let Some(wait) = self.state.borrow_mut().waits.pending.remove(&number) else {
                continue;
            };
            let shape = self.state.borrow_mut().table.shape(wait.awaited);
            deep(|| self.resume(wait, shape));
        }
    }

    fn resume(&self, wait: Wait<'t, N, T, E>, shape: Option<T>) {
        let outer = std::mem::replace(&mut self.state.borrow_mut().current, wait.visit);
        let conclusion = (wait.rest)(self, shape);
        self.confirm(wait.result, conclusion);
        self.state.borrow_mut().current = outer;
    }

    /// Reports each type that has stayed unknown, unless that follows from another error.
    pub(super) fn abandon_waits(&self) {
        let mut is_stuck = false;
        while self.has_waits() {
            let state = self.state.borrow();
            let waits = &state.waits.pending;
            let numbers = Vec::from_iter(waits.keys().copied());
            let results = waits.values().map(|wait| state.table.cells.root(wait.result));
            let results = FxHashSet::from_iter(results);
            drop(state);
            let mut abandoned = 0;
            for number in numbers {
                // If all wait for each other, the first is reported.
                let is_forced = std::mem::take(&mut is_stuck);
                abandoned += usize::from(self.abandon(number, &results, is_forced));
            }
            is_stuck = abandoned == 0;
        }
    }

    fn has_waits(&self) -> bool {
        !self.state.borrow().waits.pending.is_empty()
    }

    /// Leaves a wait for one of the `results` alone, as that wait's error may yet account for it.
    fn abandon(&self, number: u32, results: &FxHashSet<Term>, is_forced: bool) -> bool {
        let mut state = self.state.borrow_mut();
        let Some(wait) = state.waits.pending.remove(&number) else { return true };
        let awaited = state.table.cells.find(wait.awaited);
        if state.is_spent || state.table.cells.is_tainted(awaited) {
            state.table.cells.taint(wait.result);
        } else if is_forced || !results.contains(&awaited) {
            state.table.cells.taint(awaited);
            drop(state);
            self.resume(wait, None);
        } else {
            state.waits.pending.insert(number, wait);
            return false;
        }
        true
    }
}
