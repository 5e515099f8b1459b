//! The equations of the attributes that `#[rules]` declares for inference.
//!
//! A group is solved once for its signatures and its errors, which is all that a check needs. The
//! types of its inner nodes take far more memory, so it is solved again if one of those is read.

use std::fmt;

use rustc_hash::FxHashMap;

use super::groups::{Groups, Membership, Needs, groups};
use super::{Solver, Term};
use crate::api::glue::convert::AsRaw;
use crate::api::glue::locality::Searchable;
use crate::api::handle::Handle;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::runtime::cache::foreign::HandleSearch;
use crate::runtime::node::Raw;
use crate::types::mismatch::Mismatch;
use crate::types::proof::{Constraint, Forest};
use crate::types::ty::{Shape, Type};

/// The attributes of one `#[rules]`. Those that only units have give `None` for other nodes.
#[allow(clippy::type_complexity, reason = "each is used once")]
pub struct Rules<'t, N, T, E> {
    pub rule: fn(Raw<'t>, &Solver<'t, N, T, E>) -> Option<Term>,
    pub mismatch: fn(N, Mismatch<T>) -> E,
    pub is_unit: fn(Raw<'t>) -> bool,
    pub enclosing_unit: fn(N) -> Option<N>,
    /// It is `None` for a unit that is solved by itself, too.
    pub membership: fn(N) -> Option<&'t Membership<N>>,
    pub solution: fn(N) -> Option<&'t Vec<Solved<T, E>>>,
    pub details: fn(N) -> Option<&'t Details<N, T>>,
    /// A node's type, cached, so that an unchanged one stops an edit.
    pub solved: fn(N) -> &'t Type<T>,
}

/// A member's signature and its errors.
pub type Solved<T, E> = (Type<T>, Vec<E>);

/// The types of all nodes of a group, and why they have them.
pub struct Details<N, T> {
    types: FxHashMap<Id, (Term, Type<T>)>,
    constraints: Vec<Constraint<N, T>>,
    forest: Forest,
}

impl<'t, N: Handle<'t, Node = N>, T: Shape, E> Rules<'t, N, T, E> {
    /// No walk from the root finds a loaded file, so each has groups of its own.
    pub fn groups(self, node: N, needs: Needs<N>) -> Groups<N> {
        if node.raw().file_or_root() != node.raw() {
            return Groups::default();
        }
        groups(node, |node| (self.is_unit)(node.raw()), needs)
    }

    pub fn solve(self, leader: N) -> Vec<Solved<T, E>> {
        let members = self.members(&leader);
        let mut state = Solver::solve(self, members, false);
        let signature = |member| {
            let term = state.term_of(member);
            let ty = if state.is_spent { Type::bottom() } else { state.table.export(term) };
            (ty, Vec::new())
        };
        let mut solution = Vec::from_iter((0..members.len()).map(signature));
        for (member, error) in state.errors {
            solution[member as usize].1.push(error);
        }
        solution
    }

    pub fn solve_in_detail(self, leader: N) -> Details<N, T> {
        let members = self.members(&leader);
        let mut state = Solver::solve(self, members, true);
        let terms = Vec::from_iter((0..state.visits.len()).map(|number| state.term_of(number)));
        let (types, constraints) = state.table.export_all(&[], |export| {
            let mut export = |term| if state.is_spent { Type::bottom() } else { export(term) };
            let ids = state.visits.iter().map(|visit| visit.node);
            let types = ids.zip(terms).map(|(id, term)| (id, (term, export(term)))).collect();
            let constraint = |&(rule, node, term): &_| Constraint { rule, node, ty: export(term) };
            (types, state.constraints.iter().map(constraint).collect())
        });
        let forest = Forest::new(state.table.cells, state.table.proof.unwrap_or_default());
        Details { types, constraints, forest }
    }

    pub fn errors(self, unit: N) -> &'t [E] {
        self.solved_member(unit).map_or(&[], |(_, errors)| errors)
    }

    pub fn type_of(self, node: N) -> Type<T> {
        if let Some((signature, _)) = self.solved_member(node) {
            return signature.clone();
        }
        let Some(details) = self.details_around(node) else {
            let message = format!(
                "{node:?} has no inferred type, as it lies in no unit: widen the option `unit` of `#[rules]`"
            );
            Error::new(ErrorKind::NoEquation, message).raise()
        };
        let known = details.types.get(&node.raw().id);
        known.map_or(Type::bottom(), |(_, ty)| ty.clone())
    }

    pub fn constraints(self, node: N) -> Vec<Constraint<N, T>> {
        let Some(details) = self.details_around(node) else { return Vec::new() };
        let term = details.types.get(&node.raw().id).map(|(term, _)| *term);
        let numbers = term.into_iter().flat_map(|term| details.forest.constraints(term));
        numbers.map(|number| details.constraints[number as usize].clone()).collect()
    }

    /// A unit that does not lead its group solves nothing.
    fn members<'a>(&self, unit: &'a N) -> &'a [N]
    where
        't: 'a,
    {
        (self.membership)(*unit).map_or(std::slice::from_ref(unit), |group| &group.members)
    }

    fn solved_member(&self, unit: N) -> Option<&'t Solved<T, E>> {
        let group = (self.membership)(unit);
        let (leader, position) = group.map_or((unit, 0), |group| (group.leader, group.position));
        (self.solution)(leader)?.get(position)
    }

    fn details_around(&self, node: N) -> Option<&'t Details<N, T>> {
        let unit = if (self.is_unit)(node.raw()) { node } else { (self.enclosing_unit)(node)? };
        (self.details)((self.membership)(unit).map_or(unit, |group| group.leader))
    }
}

impl<N, T, E> Clone for Rules<'_, N, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N, T, E> Copy for Rules<'_, N, T, E> {}

impl<N, T> fmt::Debug for Details<N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} types from {} constraints", self.types.len(), self.constraints.len())
    }
}

impl<N, T: Searchable<B>, A, B> Searchable<(A, B)> for Details<N, T> {
    /// A solver takes only the nodes of its own tree.
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        let of_nodes = self.types.values().map(|(_, ty)| ty);
        let mut types = of_nodes.chain(self.constraints.iter().map(|constraint| &constraint.ty));
        types.all(|ty| Searchable::<(B,)>::is_local(ty, search))
    }
}
