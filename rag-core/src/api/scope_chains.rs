//! Searches along chains of scopes: outwards through a nest, or up through superclasses.
//!
//! On a long chain a search *leaps* over the scopes that lack its name, as in a skip list. Each
//! scope has a rank, which one in two has above zero, one in four above one, and so on. Its leap
//! ends before the next scope of at least that rank.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::glue::convert::{AsRaw, FromRaw};
use super::handle::Handle;
use crate::runtime::fixpoint::cycles::may_read_ahead;
use crate::runtime::frames;
use crate::runtime::linked::TableLookup;
use crate::runtime::node::Raw;

/// Up to this many inherited scopes are searched one by one.
const FEW: usize = 32;

/// The hashes of the names that a run of scopes declares, in order, and the last of those scopes.
pub type Leap<Scope> = (Vec<u64>, Scope);

/// Whether a lookup has passed so many scopes that it should leap from this one.
#[inline]
pub fn is_deep<'t>(scope: impl Handle<'t>) -> bool {
    frames::is_deep() && may_read_ahead(scope.raw())
}

/// Whether the scope's equation for the attribute of this name is that of the scope markers. Only
/// then does its table tell which names it answers for.
pub fn reads_table<'t>(scope: impl Handle<'t>, attribute: &str) -> bool {
    named(scope.raw(), attribute).is_some_and(|lookup| lookup.places[scope.raw().kind()])
}

/// The scope that answers the inherited `attribute` for `scope`, if by an equation of the markers.
pub fn scope_around<'t, Scope: Handle<'t>>(scope: Scope, attribute: &str) -> Option<Scope> {
    let node = scope.raw();
    let lookup = named(node, attribute)?;
    let heir = lookup.heirs?.find_heir(node, lookup.declaration)?;
    let is_marked = lookup.places[usize::from(heir.header().edge)];
    is_marked.then(|| FromRaw::from_raw(heir.provider(heir.store().kind_bits)))
}

/// The leap that starts with `first`.
pub fn leap<'t, Scope: Handle<'t>>(
    first: Scope,
    next: impl Fn(Scope) -> Option<Scope>,
    add_hashes: impl Fn(Scope, &mut Vec<u64>),
) -> Leap<Scope> {
    let own_rank = rank(first.raw());
    // The chain may end in a cycle of lower ranks.
    let longest = 8_usize << own_rank.min(24);
    let followers = std::iter::successors(next(first), |&scope| next(scope));
    let mut hashes = Vec::new();
    let mut last = first;
    add_hashes(first, &mut hashes);
    for scope in followers.take_while(|scope| rank(scope.raw()) < own_rank).take(longest) {
        add_hashes(scope, &mut hashes);
        last = scope;
    }
    hashes.sort_unstable();
    hashes.dedup();
    hashes.shrink_to_fit();
    (hashes, last)
}

/// The last scope of a leap, if none of its scopes declares `name`.
pub fn landing<Scope: Copy>(leap: &Leap<Scope>, name: &(impl Hash + ?Sized)) -> Option<Scope> {
    leap.0.binary_search(&hash_of(name)).is_err().then_some(leap.1)
}

/// The outermost scope around which a name means the same as around `scope`. `pass` gives the last
/// of some scopes that lack the name, from the given one on.
pub fn outermost<Scope: Copy>(
    mut scope: Scope,
    next: impl Fn(Scope) -> Option<Scope>,
    pass: impl Fn(Scope) -> Option<Scope>,
) -> Scope {
    while let Some(last) = next(scope).and_then(&pass) {
        scope = last;
    }
    scope
}

/// Searches `start` and then what it inherits, depth first and each scope once. `pass` is as for
/// [`outermost`].
pub fn search_inherited<'a, 't, Scope: Handle<'t> + 'a, Decl>(
    start: Scope,
    inherited: impl Fn(Scope) -> &'a [Scope],
    lookup: impl Fn(Scope) -> Option<Decl>,
    pass: impl Fn(Scope) -> Option<Scope>,
) -> Option<Decl> {
    let mut seen = FxHashSet::default();
    let mut waiting = Vec::new();
    let mut scope = start;
    loop {
        if let Some(decl) = lookup(scope) {
            return Some(decl);
        }
        let is_far = seen.len() > FEW && may_read_ahead(scope.raw());
        let last = if is_far { pass(scope).unwrap_or(scope) } else { scope };
        if last == scope || (last != start && seen.insert(last)) {
            waiting.extend(inherited(last).iter().rev());
        }
        scope = std::iter::from_fn(|| waiting.pop())
            .find(|&next| next != start && seen.insert(next))?;
    }
}

pub(super) fn hash_of(name: &(impl Hash + ?Sized)) -> u64 {
    FxBuildHasher.hash_one(name)
}

fn rank(scope: Raw<'_>) -> u32 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = u64::from(scope.id.word()).wrapping_mul(GOLDEN_RATIO);
    (mixed ^ (mixed >> 32)).wrapping_mul(GOLDEN_RATIO).leading_zeros()
}

/// `None` if two name spaces have an attribute of this name.
fn named(node: Raw<'_>, name: &str) -> Option<&'static TableLookup> {
    let all = &node.store().language.table_lookups;
    let mut found = all.iter().filter(|lookup| lookup.declaration.name == name);
    found.next().filter(|_| found.next().is_none())
}
