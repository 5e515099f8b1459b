//! What a kind leaves to its translation, and which of its children inherit from there.

use std::collections::{BTreeSet, HashSet};

use super::model::{Attribute, Choice, Item, Language};
use crate::aspect::model::{AttributeKind, Role};
use crate::grammar::owner::Level;
use crate::support::errors::Errors;

impl<'a> Language<'a> {
    pub(super) fn find_translations(&mut self, errors: &mut Errors) {
        for item in self.attributes.iter().map(|it| it.item).filter(|it| it.function.forwards()) {
            let kinds = item.function.owner.kinds.iter();
            let rivals: Vec<_> =
                kinds.filter_map(|&kind| self.translations.insert(kind, item)).collect();
            if let Some(Item { aspect, function, .. }) = rivals.first() {
                let owner = &function.owner.name;
                let name = &function.name;
                let aspect = &aspect.name;
                errors.add(&item.function.name, format!("`{owner}` forwards to `{name}` of the aspect `{aspect}` already\nhelp: to change that translation, mark a function of its name `#[refine]`"));
            }
        }
        for &rule in self.rewrites.iter().filter(|rule| always_applies(rule)) {
            for &kind in &rule.function.owner.kinds {
                self.translations.entry(kind).or_insert(rule);
            }
        }
    }

    pub fn is_always_rewritten(&self, kind: usize) -> bool {
        self.rewrites.iter().any(|it| always_applies(it) && it.function.owner.kinds.contains(&kind))
    }

    /// The translation and the kind's own refinements, if it leaves the attribute to that. `rules`
    /// are the equations and refinements that cover the kind.
    pub(super) fn forwarded(
        &self,
        attribute: &Attribute<'a>,
        kind: usize,
        rules: &[Item<'a>],
    ) -> Option<Vec<Item<'a>>> {
        let translation = *self.translations.get(&kind)?;
        let declared = attribute.item.function;
        let whole = self.grammar.type_owner(self.grammar.whole(kind));
        // What is said of the whole enum is said of the translation too, and applies there.
        let own = rules.iter().filter(|rule| !whole.is_within(&rule.function.owner));
        let is_equation = |rule: &Item<'_>| !rule.function.refines();
        let is_about_enum = |rule: &Item<'_>| {
            let owner = &rule.function.owner;
            owner.level != Level::Any && !owner.kinds.is_disjoint(&whole.kinds)
        };
        let is_gap = declared.body.is_none() && !rules.iter().any(is_equation);
        let forwards = translation.function.forwards()
            && !own.clone().any(is_equation)
            && (declared.owner.level != Level::Any || attribute.rules.iter().any(is_about_enum));
        (whole.is_within(&declared.owner) && (is_gap || forwards))
            .then(|| std::iter::once(translation).chain(own.copied()).collect())
    }

    /// The kinds of no open enum that lie between those with a translation and what they can share.
    pub fn parts_of_translated(&self) -> BTreeSet<usize> {
        let mut parts = self.reach(self.translations.keys().copied(), false);
        parts.retain(|kind| !self.translations.contains_key(kind));
        parts
    }

    /// The edges on which a child inherits the attribute from where a translation shares it.
    pub fn routes(&self, attribute: &Attribute<'_>, choices: &[Choice<'_>]) -> BTreeSet<usize> {
        let grammar = self.grammar;
        let mut routes = BTreeSet::new();
        if self.translations.is_empty()
            || !matches!(attribute.declaration.kind, AttributeKind::Inherited { .. })
        {
            return routes;
        }
        let covered: HashSet<usize> =
            choices.iter().flat_map(|it| it.places.iter().copied()).collect();
        let providers = covered.iter().flat_map(|&edge| &self.edges[edge]).map(|edge| edge.parent);
        let providers: BTreeSet<usize> = providers.collect();
        // Unless an equation may lie in the translation, it is not worth asking for.
        let may_differ = |&kind: &usize| {
            !self.reach(grammar.kinds_of(grammar.whole(kind)), true).is_disjoint(&providers)
        };
        for parent in self.reach(self.translations.keys().copied().filter(may_differ), false) {
            let fields = (grammar.kind(parent).first_edge..).zip(grammar.kind(parent).children());
            let shareable =
                fields.filter(|(_, (_, shape))| grammar.types[shape.node_type()].is_open);
            routes.extend(shareable.map(|(edge, _)| edge).filter(|edge| !covered.contains(edge)));
        }
        routes
    }

    /// These kinds, and those that their fields lead to.
    fn reach(&self, start: impl Iterator<Item = usize>, enters_open: bool) -> BTreeSet<usize> {
        let (grammar, mut waiting): (_, Vec<usize>) = (self.grammar, start.collect());
        let mut kinds = BTreeSet::new();
        let mut types = HashSet::new();
        while let Some(kind) = waiting.pop() {
            kinds.insert(kind);
            for held in grammar.kind(kind).children().map(|(_, shape)| shape.node_type()) {
                if (enters_open || !grammar.types[held].is_open) && types.insert(held) {
                    waiting.extend(grammar.kinds_of(held));
                }
            }
        }
        kinds
    }
}

fn always_applies(rule: &Item<'_>) -> bool {
    matches!(rule.function.role, Role::Rewrite { always_applies: true })
}
