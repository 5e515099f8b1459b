//! What the equations made from scope markers and type rules call.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::glue::convert::{AsRaw, FromRaw};
use crate::api::glue::results::{Many, ManyBorrowed, One};
use crate::api::handle::Handle;
use crate::runtime::node::Raw;

/// A point in a scope: the number of one of its ordered lists, from 1, and an index in that list.
pub type Point = (usize, usize);

/// A scope's declarations by name. Users can read one, so it has functions and no methods.
#[derive(PartialEq)]
pub struct ScopeTable<Name: Hash + Eq, Decl: Hash + Eq> {
    /// What each name means at the end of the scope, and from where on.
    last: FxHashMap<Name, (Point, Decl)>,
    /// For a name that changes its meaning, the earlier meanings in order.
    shadowed: FxHashMap<Name, Vec<(Point, Decl)>>,
    /// For each repeated declaration, the first of its name.
    firsts: FxHashMap<Decl, Decl>,
}

impl<Name: Hash + Eq + Clone, Decl: Hash + Eq + Copy> ScopeTable<Name, Decl> {
    /// A declaration with no entry in `starts` is visible throughout. Of those that become visible
    /// at one point, the first wins.
    pub fn new(
        declarations: impl Iterator<Item = (Name, Decl)>,
        starts: impl IntoIterator<Item = (Decl, Point)>,
    ) -> Self {
        let starts: FxHashMap<Decl, Point> = starts.into_iter().collect();
        let mut table = ScopeTable {
            last: FxHashMap::default(),
            shadowed: FxHashMap::default(),
            firsts: FxHashMap::default(),
        };
        table.last.reserve(declarations.size_hint().0);
        for (name, decl) in declarations {
            let entry = (starts.get(&decl).copied().unwrap_or_default(), decl);
            match table.last.get(&name) {
                None => drop(table.last.insert(name, entry)),
                Some(&first) if first.1 == decl => {}
                Some(&first) => {
                    table.firsts.insert(decl, first.1);
                    table.shadowed.entry(name).or_insert_with(|| vec![first]).push(entry);
                }
            }
        }
        for (name, meanings) in &mut table.shadowed {
            meanings.sort_by_key(|&(start, _)| start);
            meanings.dedup_by_key(|&mut (start, _)| start);
            table.last.extend(meanings.pop().map(|last| (name.clone(), last)));
        }
        table
    }

    #[inline]
    pub fn get<Key: Hash + Eq + ?Sized>(table: &Self, name: &Key) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        table.last.get(name).map(|&(_, decl)| decl)
    }

    /// What `name` means at `point`, given what it means at the end. An answer that is not this
    /// table's comes from a refinement, and holds throughout.
    pub fn rewind<Key: Hash + Eq + ?Sized>(
        table: &Self,
        name: &Key,
        at_end: Decl,
        point: Point,
    ) -> Option<Decl>
    where
        Name: Borrow<Key>,
    {
        if !table.last.get(name).is_some_and(|&(start, last)| last == at_end && start > point) {
            return Some(at_end);
        }
        let meanings = table.shadowed.get(name)?;
        let visible = meanings.partition_point(|&(start, _)| start <= point);
        meanings[..visible].last().map(|&(_, decl)| decl)
    }

    pub fn first_before(table: &Self, decl: Decl) -> Option<Decl> {
        table.firsts.get(&decl).copied()
    }
}

impl<Name: Hash + Eq, Decl: Hash + Eq> fmt::Debug for ScopeTable<Name, Decl> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScopeTable").field("names", &self.last.len()).finish()
    }
}

/// A name, whose inherent `__text` exists only if it has `Display`.
pub struct Name<T>(pub T);

impl<T: fmt::Display> Name<T> {
    pub fn __text(&self) -> Option<String> {
        Some(self.0.to_string())
    }
}

/// Answers for the other names.
pub trait Unspelt {
    fn __text(&self) -> Option<String> {
        None
    }
}

impl<T> Unspelt for Name<T> {}

/// Searches `start` and then what it inherits, depth first and each scope once.
pub fn search_inherited<'a, Scope: Hash + Eq + Copy + 'a, Decl>(
    start: Scope,
    inherited: impl Fn(Scope) -> &'a [Scope],
    lookup: impl Fn(Scope) -> Option<Decl>,
) -> Option<Decl> {
    let (mut seen, mut waiting) = (FxHashSet::default(), Vec::new());
    let mut scope = start;
    loop {
        if let Some(decl) = lookup(scope) {
            return Some(decl);
        }
        waiting.extend(inherited(scope).iter().rev());
        scope = std::iter::from_fn(|| waiting.pop())
            .find(|&next| next != start && seen.insert(next))?;
    }
}

/// One node or any number. `Form` keeps the two apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "expected nodes, found `{Self}`",
    label = "neither a node nor several",
    note = "give one node, an `Option` of one, or anything that iterates over them"
)]
pub trait Nodes<'t, Node, Form> {
    fn nodes(self) -> impl Iterator<Item = Node>;
}

impl<'t, H: Handle<'t>> Nodes<'t, H::Node, One> for H {
    fn nodes(self) -> impl Iterator<Item = H::Node> {
        std::iter::once(any_node(self))
    }
}

impl<'t, H: Handle<'t>, T: IntoIterator<Item = H>> Nodes<'t, H::Node, Many> for T {
    fn nodes(self) -> impl Iterator<Item = H::Node> {
        self.into_iter().map(any_node)
    }
}

impl<'t, 'a, H: Handle<'t> + 'a, T: IntoIterator<Item = &'a H>> Nodes<'t, H::Node, ManyBorrowed>
    for T
{
    fn nodes(self) -> impl Iterator<Item = H::Node> {
        self.into_iter().copied().map(any_node)
    }
}

/// `beside` settles the type of the result, even where `nodes` is in error.
pub fn nodes_beside<'t, H: Handle<'t>, Form>(
    _beside: H,
    nodes: impl Nodes<'t, H::Node, Form>,
) -> Vec<H::Node> {
    nodes.nodes().collect()
}

/// No field hides an attribute on the handle for any node.
#[inline]
pub fn any_node<'t, H: Handle<'t>>(node: H) -> H::Node {
    FromRaw::from_raw(node.raw())
}

/// The struct in a variant that only wraps it.
pub fn wrapped<'t, H: Handle<'t>>(node: H) -> Option<H::Node> {
    let raw = node.raw();
    raw.store().nodes.kind_info(raw.id).is_wrapper.then(|| node.children().next())?
}

/// The nodes that are scopes, or wrap one.
pub fn scopes_among<'t, Scope: Handle<'t>>(nodes: Vec<Scope::Node>) -> Vec<Scope> {
    let scope = |node: Raw<'t>| Scope::admits(node).then(|| Scope::from_raw(node));
    nodes
        .iter()
        .filter_map(|node| scope(node.raw()).or_else(|| scope(wrapped(*node)?.raw())))
        .collect()
}

/// Checks a premise, unless one that it builds on fails.
#[inline(always)]
pub fn attempt(premise: impl FnOnce() -> Option<()>) {
    premise();
}

/// With `Vec::push`, an error of the wrong type would send the user to the standard library.
#[inline(always)]
pub fn report<Error>(errors: &mut Vec<Error>, error: Error) {
    errors.push(error);
}

/// A rule's conclusion, or the bottom type if a premise that it builds on fails.
#[inline(always)]
pub fn conclude<T>(conclusion: impl FnOnce() -> Option<T>, bottom: impl FnOnce() -> T) -> T {
    conclusion().unwrap_or_else(bottom)
}
