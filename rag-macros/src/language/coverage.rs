//! Checks that every read of an attribute will find an equation.

use std::collections::{HashSet, VecDeque};

use super::edges::Edge;
use super::model::{Attribute, Choice, Language};
use crate::aspect::model::AttributeKind;
use crate::grammar::owner::Level;
use crate::support::errors::{Errors, list};

/// A search from the root: for each kind that it has reached, the edge that it came by.
struct Reached<'l>(Vec<Option<Option<&'l Edge>>>);

/// A missing equation.
struct Gap {
    /// The kind to report it at, in place of the declaration.
    newcomer: Option<usize>,
    message: String,
}

const OR_DEFAULT: &str = ", or give this declaration a body as the default";

impl Language<'_> {
    pub fn check_coverage(&self, choices: &[Vec<Choice<'_>>], errors: &mut Errors) {
        for (attribute, choices) in self
            .attributes
            .iter()
            .zip(choices)
            .filter(|(attribute, _)| !self.excused.contains(&attribute.name()))
        {
            let mut covered: HashSet<usize> =
                choices.iter().flat_map(|choice| choice.places.iter().copied()).collect();
            let gaps = match attribute.declaration.kind {
                AttributeKind::Collection { .. } => Vec::new(),
                AttributeKind::Inherited { broadcast } => {
                    covered.extend(self.left_to_translations(attribute, choices, broadcast));
                    Vec::from_iter(self.gap_at_root(attribute).or_else(|| match broadcast {
                        true => self.gap_on_path(attribute, &covered),
                        false => self.gap_at_parent(attribute, &covered),
                    }))
                }
                AttributeKind::Synthesized | AttributeKind::Subtree { .. } => {
                    self.gaps_among_variants(attribute, &covered)
                }
            };
            for Gap { newcomer, message } in gaps {
                let kind = newcomer.map(|kind| self.grammar.kind(kind));
                let at = kind.map(|it| {
                    it.variant.as_ref().unwrap_or(&self.grammar.types[it.node_type].name)
                });
                errors.add(at.unwrap_or(&attribute.item.function.name), message);
            }
        }
    }

    /// Whether the kind is of an extension in this package, which the attribute knows nothing of.
    /// A gap is then that extension's to fill.
    fn is_newcomer(&self, kind: usize, attribute: &Attribute<'_>) -> bool {
        let module = self.grammar.types[self.grammar.kind(kind).node_type].module;
        self.grammar.modules[module].is_local && !attribute.item.aspect.view.contains(&module)
    }

    /// Each kind that has a synthesized attribute has an equation for it.
    fn gaps_among_variants(&self, attribute: &Attribute<'_>, covered: &HashSet<usize>) -> Vec<Gap> {
        let kinds = attribute.item.function.owner.kinds.iter().copied();
        let (newcomers, others): (Vec<usize>, Vec<usize>) = kinds
            .filter(|&kind| !covered.contains(&kind) && !self.is_always_rewritten(kind))
            .partition(|&kind| self.is_newcomer(kind, attribute));
        let gap = |kinds: &[usize], newcomer: Option<usize>| {
            let missing: Vec<&str> =
                kinds.iter().map(|&it| self.grammar.kind(it).name.as_str()).collect();
            let name = attribute.name();
            let first = missing.first()?;
            let otherwise = if newcomer.is_some() {
                ", or let it forward with `#[subtree(forwards)]`"
            } else {
                OR_DEFAULT
            };
            let help = format!("add `fn {name}` to `impl {first}`{otherwise}");
            Some(Gap {
                newcomer,
                message: format!("`{name}` has no equation for {}\nhelp: {help}", list(&missing)),
            })
        };
        let of_newcomers = newcomers.into_iter().filter_map(|kind| gap(&[kind], Some(kind)));
        gap(&others, None).into_iter().chain(of_newcomers).collect()
    }

    /// The edges that need no equation, since a translation may give one.
    fn left_to_translations(
        &self,
        attribute: &Attribute<'_>,
        choices: &[Choice<'_>],
        broadcast: bool,
    ) -> Vec<usize> {
        let routes = self.routes(attribute, choices);
        let routed: HashSet<usize> =
            routes.iter().flat_map(|&at| &self.edges[at]).map(|it| it.parent).collect();
        let is_left = |number: usize, edge: &Edge| {
            let Some(translation) = self.translations.get(&edge.parent) else {
                return !broadcast && routes.contains(&number);
            };
            routes.contains(&number)
                || self.is_always_rewritten(edge.parent)
                || self.grammar.kinds_of(edge.node_type).any(|kind| {
                    routed.contains(&kind) && !self.grammar.types[edge.node_type].is_open
                })
                || (!broadcast && translation.function.name == edge.name)
        };
        let edges =
            self.edges.iter().enumerate().filter_map(|(number, it)| Some((number, it.as_ref()?)));
        edges.filter(|&(number, edge)| is_left(number, edge)).map(|(number, _)| number).collect()
    }

    /// The root inherits from nobody. An attribute of all nodes is taken to mean all others.
    fn gap_at_root(&self, attribute: &Attribute<'_>) -> Option<Gap> {
        let function = attribute.item.function;
        let root = &self.grammar.types[self.grammar.root];
        let is_read_there = function.owner.level != Level::Any
            && self
                .grammar
                .kinds_of(self.grammar.root)
                .any(|kind| function.owner.kinds.contains(&kind));
        (is_read_there && function.body.is_none()).then(|| {
            let message = format!("`{}` has no value at the root, since `{}` has no parent there\nhelp: give this declaration a body, for where no ancestor has an equation", attribute.name(), root.name);
            Gap { newcomer: None, message }
        })
    }

    /// Each path from the root to a node that has the attribute passes an equation.
    fn gap_on_path(&self, attribute: &Attribute<'_>, covered: &HashSet<usize>) -> Option<Gap> {
        if attribute.item.function.body.is_some() {
            return None;
        }
        let (reached, edge, kind) = self.first_uncovered(attribute, covered, false)?;
        let name = attribute.name();
        let path = reached.path_through(edge);
        let by_newcomer =
            path.iter().copied().find(|edge| self.is_newcomer(edge.parent, attribute));
        let newcomer = by_newcomer
            .map(|edge| edge.parent)
            .or(self.is_newcomer(kind, attribute).then_some(kind));
        let top = by_newcomer.unwrap_or(path[0]);
        let reader = &self.grammar.kind(kind).name;
        let otherwise = if newcomer.is_some() { "" } else { OR_DEFAULT };
        let steps: Vec<String> = path
            .iter()
            .map(|edge| format!("{}.{}", self.grammar.kind(edge.parent).name, edge.name))
            .collect();
        let message = format!(
            "no equation for the inherited `{name}` reaches `{reader}` on this path from the root: {} -> {reader}\n\
            help: add `#[eq({})] fn {name}` to `impl {}`, or one further down the path{otherwise}",
            steps.join(" -> "),
            top.name,
            self.grammar.kind(top.parent).name,
        );
        Some(Gap { newcomer, message })
    }

    /// Without broadcasting, each parent of a node that has the attribute gives an equation.
    fn gap_at_parent(&self, attribute: &Attribute<'_>, covered: &HashSet<usize>) -> Option<Gap> {
        let (_, edge, _) = self.first_uncovered(attribute, covered, true)?;
        let name = attribute.name();
        let parent = &self.grammar.kind(edge.parent).name;
        let child = &edge.name;
        let newcomer = self.is_newcomer(edge.parent, attribute).then_some(edge.parent);
        let otherwise = if newcomer.is_some() { "" } else { ", or remove `no_broadcast`" };
        let message = format!(
            "`{name}` is not broadcast, and `{parent}` has no equation for its child `{child}`\n\
            help: add `#[eq({child})] fn {name}` to `impl {parent}`{otherwise}"
        );
        Some(Gap { newcomer, message })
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
        let mut waiting: VecDeque<usize> = self.grammar.kinds_of(self.grammar.root).collect();
        waiting.iter().for_each(|&root| reached.0[root] = Some(None));
        while let Some(parent) = waiting.pop_front() {
            for &(has_equation, edge) in
                edges_of[parent].iter().filter(|(has_equation, _)| past_equations || !has_equation)
            {
                for kind in self.grammar.kinds_of(edge.node_type) {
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
