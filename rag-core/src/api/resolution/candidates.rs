//! The declarations that a lookup has found.

use std::fmt::{self, Debug};

use super::{Found, Policy, Resolver, is_inside};
use crate::api::glue::convert::AsRaw;
use crate::api::glue::locality::Searchable;
use crate::api::handle::Handle;
use crate::runtime::cache::foreign::HandleSearch;

#[derive(Clone, PartialEq, Eq)]
pub struct Candidates<Decl, Scope>(Few<Candidate<Decl, Scope>>);

/// Most lookups find one, which takes no allocation.
#[derive(Clone, PartialEq, Eq)]
enum Few<T> {
    None,
    One(T),
    Several(Vec<T>),
}

/// A declaration, and what has happened to it on the way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Candidate<Decl, Scope> {
    pub(super) decl: Decl,
    /// A private import has brought it, and only this scope may use it.
    pub(super) region: Option<Scope>,
    /// A scope on the way had no access to it. It is kept only to explain why nothing is found.
    pub(super) is_withheld: bool,
    /// Among scopes that are ranked by depth.
    pub(super) depth: u32,
    /// It was reached in several ways at that depth.
    pub(super) is_repeated: bool,
}

impl<Decl, Scope> Candidate<Decl, Scope> {
    pub(super) fn own(decl: Decl) -> Self {
        Candidate { decl, region: None, is_withheld: false, depth: 0, is_repeated: false }
    }
}

impl<'t, Decl: Resolver<'t, Scope = Scope>, Scope: Handle<'t, Node = Decl::Node>>
    Candidate<Decl, Scope>
{
    pub(super) fn is_accessible(self, from: Decl::Node) -> bool {
        !self.is_withheld
            && self.region.is_none_or(|region| is_inside(from, region))
            && Decl::is_accessible(self.decl, from)
    }
}

impl<Decl, Scope> Candidates<Decl, Scope> {
    #[inline]
    fn as_slice(&self) -> &[Candidate<Decl, Scope>] {
        match &self.0 {
            Few::None => &[],
            Few::One(only) => std::slice::from_ref(only),
            Few::Several(all) => all,
        }
    }
}

impl<Decl: Copy, Scope: Copy> Candidates<Decl, Scope> {
    /// A scope's own declarations.
    #[inline]
    pub fn own(decls: impl IntoIterator<Item = Decl>) -> Self {
        Self::of(decls.into_iter().map(Candidate::own))
    }

    /// These, or `further` if none of these has come through.
    #[inline]
    pub fn or_else(self, further: impl FnOnce() -> Self) -> Self {
        if self.iter().any(|candidate| !candidate.is_withheld) {
            return self;
        }
        let further = further();
        if further.is_empty() { self } else { further }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Few::None)
    }

    #[inline]
    pub(super) fn of(all: impl IntoIterator<Item = Candidate<Decl, Scope>>) -> Self {
        let mut all = all.into_iter();
        let Some(first) = all.next() else { return Candidates(Few::None) };
        let Some(second) = all.next() else { return Candidates(Few::One(first)) };
        Candidates(Few::Several([first, second].into_iter().chain(all).collect()))
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = Candidate<Decl, Scope>> {
        self.as_slice().iter().copied()
    }

    #[inline]
    pub(super) fn only(&self) -> Option<Candidate<Decl, Scope>> {
        if let Few::One(only) = self.0 { Some(only) } else { None }
    }
}

impl<'t, Decl: Resolver<'t, Scope = Scope>, Scope: Handle<'t, Node = Decl::Node>>
    Candidates<Decl, Scope>
{
    /// These, with what they do not hide of the `inherited` ones. Where scopes are ranked by depth,
    /// only a use can tell what hides what, since it passes over what it may not access.
    #[inline]
    pub fn before(self, is_by_depth: bool, inherited: impl FnOnce() -> Self) -> Self {
        if self.is_empty() {
            return inherited();
        }
        let is_overloaded = Decl::POLICY == Policy::Overloaded;
        if !(is_overloaded || (is_by_depth && Decl::HAS_ACCESS_TEST)) {
            return self;
        }
        let hides = |own: Decl, other: Decl| own == other || Decl::clash(own, other);
        let inherited = inherited();
        let kept = inherited.iter().filter(|it| !self.iter().any(|own| hides(own.decl, it.decl)));
        Self::of(self.iter().chain(kept))
    }

    /// Without the alias that `node` is a part of. `import log` does not find itself.
    pub fn for_use(self, node: Decl::Node) -> Self {
        match self.own_alias(node) {
            Some(alias) => Self::of(self.iter().filter(|candidate| candidate.decl != alias)),
            None => self,
        }
    }

    /// The alias among these that `node` is a part of.
    #[inline]
    pub fn own_alias(&self, node: Decl::Node) -> Option<Decl> {
        let is_own = |&decl: &Decl| {
            Decl::aliased(decl).is_some_and(|it| it == node || is_inside(node, decl))
        };
        self.iter().map(|candidate| candidate.decl).find(is_own)
    }

    /// Adds one, unless it is the last already.
    #[inline]
    pub(super) fn push(&mut self, new: Candidate<Decl, Scope>) {
        match &mut self.0 {
            Few::None => self.0 = Few::One(new),
            Few::One(only) if *only != new => self.0 = Few::Several(vec![*only, new]),
            Few::Several(all) if all.last() != Some(&new) => all.push(new),
            _ => {}
        }
    }

    /// Each once, and in an order that does not depend on how they were found.
    #[inline]
    pub(super) fn sorted(mut self) -> Self {
        if let Few::Several(all) = &mut self.0 {
            all.sort_by_cached_key(|it| {
                let region = it.region.map(|region| region.raw().address());
                (it.decl.raw().address(), region, it.is_withheld, it.depth, it.is_repeated)
            });
            all.dedup();
        }
        self
    }
}

/// What a qualified name finds in all of these scopes, or `None` if there is none.
pub fn search_within<'t, Decl: Resolver<'t>>(
    scopes: &[Decl::Scope],
    members: impl Fn(Decl::Scope) -> Found<'t, Decl>,
) -> Option<Found<'t, Decl>> {
    match *scopes {
        [] => None,
        [only] => Some(members(only)),
        _ => {
            let mut all = Candidates::default();
            scopes.iter().for_each(|&scope| members(scope).iter().for_each(|it| all.push(it)));
            Some(all.sorted())
        }
    }
}

impl<Decl, Scope> Default for Candidates<Decl, Scope> {
    #[inline]
    fn default() -> Self {
        Candidates(Few::None)
    }
}

impl<Decl: Copy + Debug, Scope: Copy> Debug for Candidates<Decl, Scope> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|candidate| candidate.decl)).finish()
    }
}

impl<Decl: Searchable<A>, Scope: Searchable<B>, A, B> Searchable<(A, B)>
    for Candidates<Decl, Scope>
{
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.as_slice().iter().all(|Candidate { decl, region, .. }| {
            decl.is_local(search) && region.iter().all(|region| region.is_local(search))
        })
    }
}
