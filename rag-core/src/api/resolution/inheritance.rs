//! What a scope gets from the scopes that it inherits, in each way of ranking them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::candidates::{Candidate, Candidates};
use super::{Found, Resolver, is_inside};
use crate::api::patterns::any_node;

/// One `#[inherits]` of one scope.
pub struct Inheritance<'a, 't, Decl: Resolver<'t>> {
    pub heir: Decl::Scope,
    pub scopes: &'a [Decl::Scope],
    /// Whether a declaration is taken at all.
    pub filter: &'a dyn Fn(Decl) -> bool,
    /// The scope outside of which nobody may use what is inherited.
    pub region: Option<Decl::Scope>,
}

impl<'t, Decl: Resolver<'t>> Inheritance<'_, 't, Decl> {
    /// All that the scopes pass on.
    pub fn equally(&self, passed: impl Fn(Decl::Scope) -> Found<'t, Decl>) -> Found<'t, Decl> {
        let mut all = Candidates::default();
        for &scope in self.scopes {
            for candidate in passed(scope).iter() {
                let is_withheld = !candidate.is_accessible(any_node(self.heir));
                if let Some(taken) = self.take(Candidate { is_withheld, ..candidate }) {
                    all.push(taken);
                }
            }
        }
        all.sorted()
    }

    /// The `own` declarations of the first scope that has any.
    pub fn by_position(&self, own: impl Fn(Decl::Scope) -> Found<'t, Decl>) -> Found<'t, Decl> {
        let taken = |scope| Candidates::of(own(scope).iter().filter_map(|it| self.take(it)));
        let add = |found: Found<'t, Decl>, &scope| found.before(false, || taken(scope));
        self.scopes.iter().fold(Candidates::default(), add)
    }

    /// The `own` declarations of the nearest scopes that have any, breadth first.
    pub fn by_depth(
        &self,
        own: impl Fn(Decl::Scope) -> Found<'t, Decl>,
        inherited: impl Fn(Decl::Scope) -> &'t [Decl::Scope],
    ) -> Found<'t, Decl> {
        let mut all = Vec::new();
        let mut seen = FxHashSet::from_iter([self.heir]);
        let mut level = Level::default();
        add_to_level(&mut level, self.scopes, false);
        for depth in 1.. {
            level.retain(|&scope, _| seen.insert(scope));
            for (&scope, &is_repeated) in &level {
                let found = own(scope);
                all.extend(
                    found.iter().filter_map(|it| self.take(Candidate { depth, is_repeated, ..it })),
                );
            }
            // With an access test, a use may pass over what has been found so far.
            if level.is_empty() || !(all.is_empty() || Decl::HAS_ACCESS_TEST) {
                break;
            }
            for (scope, is_repeated) in std::mem::take(&mut level) {
                add_to_level(&mut level, inherited(scope), is_repeated);
            }
        }
        Candidates::of(all)
    }

    fn take(
        &self,
        candidate: Candidate<Decl, Decl::Scope>,
    ) -> Option<Candidate<Decl, Decl::Scope>> {
        let region = match (candidate.region, self.region) {
            _ if candidate.is_withheld => None,
            (Some(old), Some(new)) if is_inside(any_node(old), new) => Some(old),
            (old, new) => new.or(old),
        };
        (self.filter)(candidate.decl).then_some(Candidate { region, ..candidate })
    }
}

/// The scopes of one depth, each with whether several ways lead to it.
type Level<Scope> = IndexMap<Scope, bool, FxBuildHasher>;

fn add_to_level<Scope: Copy + Eq + std::hash::Hash>(
    level: &mut Level<Scope>,
    scopes: &[Scope],
    is_repeated: bool,
) {
    for &scope in scopes {
        level.entry(scope).and_modify(|is_repeated| *is_repeated = true).or_insert(is_repeated);
    }
}
