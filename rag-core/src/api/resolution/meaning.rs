//! What a use makes of the candidates that it has found.

use super::candidates::Candidate;
use super::{Found, Policy, Resolver, in_preorder};
use crate::api::handle::Handle;
use crate::api::patterns::any_node;

/// Why a use has no declaration.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure<Decl> {
    Undefined,
    Ambiguous,
    Private(Decl),
}

/// The candidates that count for one use.
pub struct Meaning<Decl> {
    /// As they are written: aliases are yet to be followed.
    decls: Vec<Decl>,
    is_repeated: bool,
}

impl<'t, Decl: Resolver<'t>> Meaning<Decl> {
    /// The nearest of those that are accessible `from` a node. Without one, no access is tested.
    pub fn of(found: &Found<'t, Decl>, from: Option<Decl::Node>) -> Self {
        let mut usable: Vec<_> = found.iter().filter(|&it| is_usable(it, from)).collect();
        let nearest = usable.iter().map(|candidate| candidate.depth).min();
        usable.retain(|candidate| Some(candidate.depth) == nearest);
        Meaning {
            decls: in_preorder(usable.iter().map(|candidate| candidate.decl).collect()),
            is_repeated: usable.iter().any(|candidate| candidate.is_repeated),
        }
    }

    /// `None` if the node is no use, or has no scope to look in.
    pub fn of_use(node: Decl::Node) -> Option<Self> {
        Some(Self::of(&Decl::search(node)?, Some(Decl::viewpoint(node))))
    }

    pub fn written(&self) -> &[Decl] {
        &self.decls
    }

    /// The candidate by way of which the use means its declaration. If it has none, the only one.
    pub fn way_to(&self, chosen: Option<Decl>) -> Option<Decl> {
        let leads_there = |&decl: &Decl| {
            Decl::aliased(decl).is_some()
                && chosen.is_some_and(|it| Decl::targets(decl).contains(&it))
        };
        match self.decls[..] {
            [only] if chosen.is_none() => Some(only),
            _ => self.decls.iter().copied().find(leads_there).or(chosen),
        }
    }

    /// All that the name may mean.
    pub fn candidates(&self) -> Vec<Decl> {
        match Decl::POLICY {
            Policy::Merged => {
                in_preorder(self.targets().into_iter().flat_map(Decl::parts).collect())
            }
            Policy::Unique | Policy::Overloaded => self.targets(),
        }
    }

    fn decl(&self) -> Option<Decl> {
        match self.targets()[..] {
            [first, ..] if Decl::POLICY == Policy::Merged => Some(first),
            [only] if !self.is_ambiguous() => Some(only),
            _ => None,
        }
    }

    /// With aliases followed to their ends.
    fn targets(&self) -> Vec<Decl> {
        let mut targets = Vec::new();
        for &decl in &self.decls {
            match Decl::aliased(decl) {
                Some(_) => targets.extend(Decl::targets(decl)),
                None => targets.push(decl),
            }
        }
        in_preorder(targets)
    }

    /// One alias of an ambiguous name is not: that is reported where it is declared.
    fn is_ambiguous(&self) -> bool {
        Decl::POLICY == Policy::Unique
            && (self.is_repeated || (self.decls.len() > 1 && self.targets().len() > 1))
    }

    fn has_faulty_alias(&self) -> bool {
        self.decls.iter().any(|&decl| Decl::aliased(decl).is_some() && Decl::has_error(decl))
    }
}

/// The one declaration that these candidates mean `from` a node.
#[inline]
pub fn choose<'t, Decl: Resolver<'t>>(
    found: &Found<'t, Decl>,
    from: Option<Decl::Node>,
) -> Option<Decl> {
    match found.only() {
        Some(only) if !only.is_repeated && Decl::aliased(only.decl).is_none() => {
            is_usable(only, from).then_some(only.decl)
        }
        _ => Meaning::of(found, from).decl(),
    }
}

/// What is wrong with a use, unless that follows from an error elsewhere.
pub fn failure<'t, Decl: Resolver<'t>>(node: Decl::Node) -> Option<Failure<Decl>> {
    let (meaning, failure) = own_failure::<Decl>(node)?;
    // Aliases that lead to no declaration and to no error form a cycle.
    let is_cyclic = || meaning.targets().is_empty() && !meaning.has_faulty_alias();
    failure.or_else(|| is_cyclic().then_some(Failure::Undefined))
}

/// The declarations that an alias stands for, by the approximations of other aliases.
pub fn alias_targets<'t, Decl: Resolver<'t>>(alias: Decl) -> Vec<Decl> {
    let meaning = Decl::aliased(alias).and_then(Meaning::<Decl>::of_use);
    meaning.map_or_else(Vec::new, |meaning| meaning.targets())
}

/// Whether an error is reported in an alias, or in one that it leads to.
pub fn has_error<'t, Decl: Resolver<'t>>(alias: Decl) -> bool {
    let top = any_node(alias);
    let nodes = Decl::aliased(alias).into_iter().chain(top.descendants());
    nodes
        .filter_map(own_failure::<Decl>)
        .any(|(meaning, failure)| failure.is_some() || meaning.has_faulty_alias())
}

fn own_failure<'t, Decl: Resolver<'t>>(
    node: Decl::Node,
) -> Option<(Meaning<Decl>, Option<Failure<Decl>>)> {
    let found = Decl::search(node)?;
    let meaning = Meaning::of(&found, Some(Decl::viewpoint(node)));
    let failure = match found.iter().next() {
        None => Some(Failure::Undefined),
        Some(first) if meaning.decls.is_empty() => Some(Failure::Private(first.decl)),
        Some(_) => meaning.is_ambiguous().then_some(Failure::Ambiguous),
    };
    Some((meaning, failure))
}

#[inline]
fn is_usable<'t, Decl: Resolver<'t>>(
    candidate: Candidate<Decl, Decl::Scope>,
    from: Option<Decl::Node>,
) -> bool {
    from.map_or(!candidate.is_withheld, |from| candidate.is_accessible(from))
}
