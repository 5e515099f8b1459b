//! Which constraints have given a type.
//!
//! Each join of two classes is an edge between the two cells that were to be unified. The edges form
//! a forest, and the path between two cells is why they are equal.

use std::collections::BTreeSet;
use std::fmt;

use super::cells::{Cells, Content, Term};
use super::ty::{Shape, Type};

/// One demand of a rule that two types unify.
#[derive(Clone)]
#[non_exhaustive]
pub struct Constraint<N, T> {
    /// The node whose rule has made the demand.
    pub rule: N,
    /// The node at which a mismatch would have been reported.
    pub node: N,
    /// What both types have come to be.
    pub ty: Type<T>,
}

impl<N: PartialEq, T: Shape> PartialEq for Constraint<N, T> {
    fn eq(&self, other: &Self) -> bool {
        self.rule == other.rule && self.node == other.node && self.ty == other.ty
    }
}

impl<N: Eq, T: Shape> Eq for Constraint<N, T> {}

impl<N: fmt::Debug, T: fmt::Debug> fmt::Debug for Constraint<N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} demands {:?}: {:?}", self.rule, self.node, self.ty)
    }
}

/// Why two cells were to be unified: the number of the meeting whose parts they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Reason(u32);

impl Reason {
    /// They are the two sides of a constraint.
    pub(super) const DEMANDED: Reason = Reason(u32::MAX);
}

/// Two structures whose parts are unified, each with the cell that has led to it.
struct Meeting {
    sides: [[Term; 2]; 2],
    reason: Reason,
}

struct Join {
    ends: [Term; 2],
    reason: Reason,
    constraint: u32,
}

/// The constraints are numbered in the order in which they have succeeded.
#[derive(Default)]
pub(super) struct Proof {
    meetings: Vec<Meeting>,
    joins: Vec<Join>,
    constraints: u32,
}

impl Proof {
    pub(super) fn meeting(&mut self, one: [Term; 2], other: [Term; 2], reason: Reason) -> Reason {
        self.meetings.push(Meeting { sides: [one, other], reason });
        Reason(self.meetings.len() as u32 - 1)
    }

    pub(super) fn join(&mut self, one: Term, other: Term, reason: Reason) {
        self.joins.push(Join { ends: [one, other], reason, constraint: self.constraints });
    }

    pub(super) fn end_attempt(&mut self, has_succeeded: bool) {
        if has_succeeded {
            self.constraints += 1;
        }
        while self.joins.pop_if(|join| join.constraint == self.constraints).is_some() {}
    }
}

/// A finished proof, with each tree hung up by the root of its class.
pub(super) struct Forest {
    cells: Cells,
    proof: Proof,
    /// For each cell, how many joins lie above it, and the number of the nearest.
    above: Vec<(u32, u32)>,
}

impl Forest {
    pub(super) fn new(cells: Cells, proof: Proof) -> Forest {
        let mut joins_at = vec![Vec::new(); cells.len()];
        for (number, join) in (0..).zip(&proof.joins) {
            join.ends.iter().for_each(|end| joins_at[end.0 as usize].push(number));
        }
        let mut above = vec![(0, u32::MAX); cells.len()];
        let all = (0..cells.len() as u32).map(Term);
        let mut waiting = Vec::from_iter(all.filter(|&term| cells.root(term) == term));
        while let Some(term) = waiting.pop() {
            let (depth, upwards) = above[term.0 as usize];
            for number in std::mem::take(&mut joins_at[term.0 as usize]) {
                if number != upwards {
                    let below = proof.joins[number as usize].across(term);
                    above[below.0 as usize] = (depth + 1, number);
                    waiting.push(below);
                }
            }
        }
        Forest { cells, proof, above }
    }

    /// The numbers of the constraints from which the type of `term` follows.
    pub(super) fn constraints(&self, term: Term) -> BTreeSet<u32> {
        let mut equalities = self.equalities(term);
        let mut constraints = BTreeSet::new();
        let mut meetings = BTreeSet::new();
        while let Some(ends) = equalities.pop() {
            for join in self.path(ends) {
                constraints.insert(join.constraint);
                let mut reason = join.reason;
                while reason != Reason::DEMANDED && meetings.insert(reason.0) {
                    let meeting = &self.proof.meetings[reason.0 as usize];
                    equalities.extend(meeting.sides);
                    reason = meeting.reason;
                }
            }
        }
        constraints
    }

    /// Each variable in the type, with the root of its class.
    fn equalities(&self, term: Term) -> Vec<[Term; 2]> {
        let mut equalities = Vec::new();
        let mut seen = BTreeSet::new();
        let mut waiting = vec![term];
        while let Some(term) = waiting.pop() {
            if !seen.insert(term.0) {
                continue;
            }
            if let Content::Variable = self.cells.content(term) {
                equalities.push([term, self.cells.root(term)]);
                waiting.push(self.cells.root(term));
            }
            waiting.extend(self.cells.places(term).map(|place| self.cells.part(place)));
        }
        equalities
    }

    fn path(&self, mut ends: [Term; 2]) -> impl Iterator<Item = &Join> {
        std::iter::from_fn(move || {
            ends.sort_by_key(|end| self.above[end.0 as usize].0);
            let [upper, lower] = ends;
            let (_, number) = self.above[lower.0 as usize];
            let join = self.proof.joins.get(number as usize).filter(|_| upper != lower)?;
            ends[1] = join.across(lower);
            Some(join)
        })
    }
}

impl Join {
    fn across(&self, end: Term) -> Term {
        if self.ends[0] == end { self.ends[1] } else { self.ends[0] }
    }
}
