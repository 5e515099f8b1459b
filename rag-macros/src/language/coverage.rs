//! Checks that every read of an attribute will find an equation.

use std::collections::{HashSet, VecDeque};

use super::edges::Edge;
use super::model::{Attribute, Choice, Language};
use crate::aspect::model::AttributeKind;
use crate::grammar::owner::Level;
use crate::support::errors::{Errors, list};

/// A search from the root: for each kind that it has reached, the edge that it came by.
struct Reached<'l>(Vec<Option<Option<&'l Edge>>>);

impl Language<'_> {
    pub fn check_coverage(&self, choices: &[Vec<Choice<'_>>], errors: &mut Errors) {
        for (attribute, choices) in self
            .attributes
            .iter()
            .zip(choices)
            .filter(|(attribute, _)| !self.excused.contains(&attribute.name()))
        {
            let covered: HashSet<usize> =
                choices.iter().flat_map(|choice| choice.places.iter().copied()).collect();
            let gap = match attribute.declaration.kind {
                AttributeKind::Collection { .. } => None,
                AttributeKind::Inherited { broadcast: true } => {
                    self.gap_at_root(attribute).or_else(|| self.gap_on_path(attribute, &covered))
                }
                AttributeKind::Inherited { broadcast: false } => {
                    self.gap_at_root(attribute).or_else(|| self.gap_at_parent(attribute, &covered))
                }
                AttributeKind::Synthesized | AttributeKind::Subtree { .. } => {
                    self.gap_among_variants(attribute, &covered)
                }
            };
            if let Some(message) = gap {
                errors.add(&attribute.item.function.name, message);
            }
        }
    }

    /// Each kind that has a synthesized attribute has an equation for it.
    fn gap_among_variants(
        &self,
        attribute: &Attribute<'_>,
        covered: &HashSet<usize>,
    ) -> Option<String> {
        let kinds =
            attribute.item.function.owner.kinds.iter().filter(|kind| !covered.contains(kind));
        let missing: Vec<&str> = kinds.map(|&kind| self.grammar.kind(kind).name.as_str()).collect();
        let (name, first) = (attribute.name(), missing.first()?);
        Some(format!(
            "`{name}` has no equation for {}\nhelp: add `fn {name}` to `impl {first}`, or give this declaration a body as the default",
            list(&missing)
        ))
    }

    /// The root inherits from nobody. An attribute of all nodes is taken to mean all others.
    fn gap_at_root(&self, attribute: &Attribute<'_>) -> Option<String> {
        let (function, root) = (attribute.item.function, &self.grammar.types[self.grammar.root]);
        let is_read_there = function.owner.level != Level::Any
            && root.kinds.clone().any(|kind| function.owner.kinds.contains(&kind));
        (is_read_there && function.body.is_none()).then(|| {
            format!("`{}` has no value at the root, since `{}` has no parent there\nhelp: give this declaration a body, for where no ancestor has an equation", attribute.name(), root.name)
        })
    }

    /// Each path from the root to a node that has the attribute passes an equation.
    fn gap_on_path(&self, attribute: &Attribute<'_>, covered: &HashSet<usize>) -> Option<String> {
        if attribute.item.function.body.is_some() {
            return None;
        }
        let (reached, edge, kind) = self.first_uncovered(attribute, covered, false)?;
        let (name, path) = (attribute.name(), reached.path_through(edge));
        let (top, reader) = (path[0], &self.grammar.kind(kind).name);
        let steps: Vec<String> = path
            .iter()
            .map(|edge| format!("{}.{}", self.grammar.kind(edge.parent).name, edge.name))
            .collect();
        Some(format!(
            "no equation for the inherited `{name}` reaches `{reader}` on this path from the root: {} -> {reader}\n\
            help: add `#[eq({})] fn {name}` to `impl {}`, or one further down the path, or give this declaration a body as the default",
            steps.join(" -> "),
            top.name,
            self.grammar.kind(top.parent).name,
        ))
    }

    /// Without broadcasting, each parent of a node that has the attribute gives an equation.
    fn gap_at_parent(&self, attribute: &Attribute<'_>, covered: &HashSet<usize>) -> Option<String> {
        let (_, edge, _) = self.first_uncovered(attribute, covered, true)?;
        let (name, parent, child) =
            (attribute.name(), &self.grammar.kind(edge.parent).name, &edge.name);
        Some(format!(
            "`{name}` is not broadcast, and `{parent}` has no equation for its child `{child}`\n\
            help: add `#[eq({child})] fn {name}` to `impl {parent}`, or remove `no_broadcast`"
        ))
    }

    /// The nearest edge with no equation that can hold a reader, and that reader's kind. The search
    /// is over kinds, not paths, so it takes time linear in the grammar.
    fn first_uncovered(
        &self,
        attribute: &Attribute<'_>,
        covered: &HashSet<usize>,
        past_equations: bool,
    ) -> Option<(Reached<'_>, &Edge, usize)> {
        let mut edges_of: Vec<Vec<(bool, &Edge)>> = vec![Vec::new(); self.grammar.kind_count()];
        for (number, edge) in self
            .edges
            .iter()
            .enumerate()
            .filter_map(|(number, edge)| Some((number, edge.as_ref()?)))
        {
            edges_of[edge.parent].push((covered.contains(&number), edge));
        }
        let mut reached = Reached(vec![None; self.grammar.kind_count()]);
        let mut waiting: VecDeque<usize> =
            self.grammar.types[self.grammar.root].kinds.clone().collect();
        waiting.iter().for_each(|&root| reached.0[root] = Some(None));
        while let Some(parent) = waiting.pop_front() {
            for &(has_equation, edge) in
                edges_of[parent].iter().filter(|(has_equation, _)| past_equations || !has_equation)
            {
                for kind in edge.kinds.clone() {
                    if !has_equation && attribute.item.function.owner.kinds.contains(&kind) {
                        return Some((reached, edge, kind));
                    }
                    if reached.0[kind].is_none() {
                        reached.0[kind] = Some(Some(edge));
                        waiting.push_back(kind);
                    }
                }
            }
        }
        None
    }
}

impl<'l> Reached<'l> {
    fn path_through(&self, last: &'l Edge) -> Vec<&'l Edge> {
        let mut path: Vec<&Edge> =
            std::iter::successors(Some(last), |edge| self.0[edge.parent].flatten()).collect();
        path.reverse();
        path
    }
}
