//! Chooses the equation and refinements for each kind of node, or for each child.

use std::collections::{HashMap, HashSet};

use super::contributions::remaining;
use super::edges::Edge;
use super::model::{Attribute, Choice, Item, Language};
use crate::aspect::model::AttributeKind;
use crate::support::errors::Errors;
use crate::support::tokens::plain_name;

impl<'a> Language<'a> {
    /// The choices for each attribute, in the attributes' order.
    pub fn choose(&self, errors: &mut Errors) -> Vec<Vec<Choice<'a>>> {
        let mut chooser = Chooser { language: self, errors, reported: HashSet::new() };
        self.attributes.iter().map(|attribute| chooser.attribute(attribute)).collect()
    }
}

struct Chooser<'l, 'a> {
    language: &'l Language<'a>,
    errors: &'l mut Errors,
    /// A function on an enum meets the same rival at each variant.
    reported: HashSet<(usize, usize)>,
}

impl<'a> Chooser<'_, 'a> {
    fn attribute(&mut self, attribute: &Attribute<'a>) -> Vec<Choice<'a>> {
        let language = self.language;
        let declared = attribute.item.function;
        let on_kind = |kind: usize| {
            attribute
                .rules
                .iter()
                .copied()
                .filter(|rule| rule.function.owner.kinds.contains(&kind))
                .collect::<Vec<_>>()
        };
        let by_place: Vec<(usize, Vec<Item<'a>>)> = match attribute.declaration.kind {
            AttributeKind::Collection { .. } => (1..language.grammar.kind_count())
                .map(|kind| (kind, remaining(on_kind(kind))))
                .collect(),
            AttributeKind::Inherited { .. } => {
                let edges = language
                    .edges
                    .iter()
                    .enumerate()
                    .filter_map(|(number, edge)| Some((number, edge.as_ref()?)));
                let chain = |(number, edge): (usize, &Edge)| {
                    let rules = on_kind(edge.parent)
                        .into_iter()
                        .filter(|rule| is_for(rule, edge))
                        .collect();
                    (
                        number,
                        self.chain(rules, None, &|| {
                            format!(
                                "the child `{}` of `{}`",
                                edge.name,
                                language.grammar.kind(edge.parent).name
                            )
                        }),
                    )
                };
                edges.map(chain).collect()
            }
            AttributeKind::Synthesized | AttributeKind::Subtree { .. } => {
                let default = declared.body.as_ref().map(|_| attribute.item);
                let chain = |&kind: &usize| {
                    let rules = on_kind(kind);
                    let place = || format!("`{}`", language.grammar.kind(kind).name);
                    let forwarded = language.forwarded(attribute, kind, &rules);
                    (kind, forwarded.unwrap_or_else(|| self.chain(rules, default, &place)))
                };
                declared.owner.kinds.iter().map(chain).collect()
            }
        };
        merge(by_place)
    }

    /// The most specific equation and all refinements. Empty if there is no equation.
    fn chain(
        &mut self,
        rules: Vec<Item<'a>>,
        default: Option<Item<'a>>,
        place: &dyn Fn() -> String,
    ) -> Vec<Item<'a>> {
        let (refinements, equations): (Vec<_>, Vec<_>) =
            rules.into_iter().partition(|rule| rule.function.refines());
        for (index, later) in equations.iter().enumerate() {
            let settles_both =
                |third: &Item<'_>, earlier: &Item<'_>| beats(third, earlier) && beats(third, later);
            let is_rival = |earlier: &&Item<'_>| {
                let same_owner = earlier.function.owner.name == later.function.owner.name;
                !beats(earlier, later)
                    && !beats(later, earlier)
                    && (same_owner || !equations.iter().any(|third| settles_both(third, earlier)))
            };
            if let Some(earlier) = equations[..index].iter().find(is_rival) {
                self.rivals(earlier, later, &place());
            }
        }
        let best = equations
            .iter()
            .find(|one| !equations.iter().any(|other| beats(other, one)))
            .copied()
            .or(default);
        if let (None, Some(refinement)) =
            (best, refinements.first().filter(|first| first.function.children().is_some()))
        {
            let message = format!(
                "{} has no equation for `{}` to refine\nhelp: write one with `#[eq(…)]`; in it, `self.{1}(…)` is the value from above",
                place(),
                refinement.function.name
            );
            self.report(refinement, message);
        }
        best.map(|best| std::iter::once(best).chain(refinements).collect()).unwrap_or_default()
    }

    fn rivals(&mut self, earlier: &Item<'_>, later: &Item<'_>, place: &str) {
        let name = &later.function.name;
        let owner = &earlier.function.owner.name;
        let aspect = &earlier.aspect.name;
        let help = if *owner == later.function.owner.name {
            "remove one, or mark the later one `#[refine]` to build on the earlier"
        } else {
            "neither is more specific: add an equation on that node itself"
        };
        self.report(later, format!("two equations for `{name}` on {place}: this one, and one in `impl {owner}` of the aspect `{aspect}`\nhelp: {help}"));
    }

    fn report(&mut self, item: &Item<'_>, message: String) {
        if self.reported.insert(item.identity()) {
            self.errors.add(&item.function.name, message);
        }
    }
}

fn is_for(rule: &Item<'_>, edge: &Edge) -> bool {
    rule.function.children().is_some_and(|children| {
        children.names.is_empty() || children.names.iter().any(|name| plain_name(name) == edge.name)
    })
}

/// The narrower node wins, and on one node the equation that names the child.
fn beats(one: &Item<'_>, other: &Item<'_>) -> bool {
    let names_child = |item: &Item<'_>| {
        item.function.children().is_some_and(|children| !children.names.is_empty())
    };
    let mine = &one.function.owner;
    let theirs = &other.function.owner;
    mine.is_narrower_than(theirs)
        || (mine.name == theirs.name && names_child(one) && !names_child(other))
}

/// One choice for all places that have the same functions.
fn merge(by_place: Vec<(usize, Vec<Item<'_>>)>) -> Vec<Choice<'_>> {
    let mut choices: Vec<Choice<'_>> = Vec::new();
    let mut positions: HashMap<Vec<(usize, usize)>, usize> = HashMap::new();
    for (place, functions) in by_place.into_iter().filter(|(_, functions)| !functions.is_empty()) {
        let position =
            *positions.entry(functions.iter().map(Item::identity).collect()).or_insert_with(|| {
                choices.push(Choice { functions, places: Vec::new() });
                choices.len() - 1
            });
        choices[position].places.push(place);
    }
    choices
}
