//! A whole language: each attribute with all that is said about it.

use std::collections::{BTreeMap, HashSet};

use super::edges::Edge;
use crate::aspect::model::{Aspect, Declaration, Function, Role};
use crate::grammar::model::Grammar;

pub struct Language<'a> {
    pub grammar: &'a Grammar,
    pub attributes: Vec<Attribute<'a>>,
    /// In order of precedence.
    pub rewrites: Vec<Item<'a>>,
    /// For each kind that has one: its `#[subtree(forwards)]`, or else a rewrite that always applies.
    pub translations: BTreeMap<usize, Item<'a>>,
    /// By number. The places of higher-order attributes leave gaps.
    pub edges: Vec<Option<Edge>>,
    /// Attributes with a mistake that has been reported, and that may explain a missing equation.
    pub excused: HashSet<String>,
}

/// A function, and where it comes from.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub position: usize,
    pub aspect: &'a Aspect,
    pub function: &'a Function,
}

pub struct Attribute<'a> {
    pub item: Item<'a>,
    pub declaration: &'a Declaration,
    /// Its equations, refinements or contributions, in the order of the aspects and of writing.
    pub rules: Vec<Item<'a>>,
    /// For a higher-order attribute: the edge of its first kind.
    pub first_edge: usize,
}

/// The functions that apply to some kinds of node, or for an inherited attribute to some edges.
pub struct Choice<'a> {
    /// An equation and then its refinements, or else contributions and theirs. A translation in
    /// place of the equation says that the attribute is forwarded.
    pub functions: Vec<Item<'a>>,
    pub places: Vec<usize>,
}

impl Item<'_> {
    pub fn identity(&self) -> (usize, usize) {
        (self.position, self.function.number)
    }
}

impl Attribute<'_> {
    /// Whether this function of a choice for it is a translation, and no equation.
    pub fn is_forwarded_by(&self, first: &Item<'_>) -> bool {
        let is_equation = matches!(first.function.role, Role::Equation { .. });
        !is_equation && first.identity() != self.item.identity()
    }

    pub fn name(&self) -> String {
        self.item.function.label()
    }
}
