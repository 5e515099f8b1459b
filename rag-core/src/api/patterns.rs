//! What the equations made from scope markers and type rules call.

use std::fmt;

use crate::api::glue::convert::{AsRaw, FromRaw};
use crate::api::glue::results::{Many, ManyBorrowed, One};
use crate::api::handle::Handle;
use crate::runtime::node::Raw;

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

impl Name<String> {
    /// A computed name, for as long as the tree may be read.
    pub fn __lent<'t>(self, beside: impl Handle<'t>) -> &'t str {
        beside.raw().store().intern(self.0)
    }
}

/// Answers for the names that are not computed.
pub trait Lent<T> {
    fn __lent<Node>(self, beside: Node) -> T;
}

impl<T> Lent<T> for Name<T> {
    #[inline]
    fn __lent<Node>(self, _: Node) -> T {
        self.0
    }
}

/// The binders at or below `top`, in preorder. Of a scope it takes those that are `escaping` it.
pub fn binders_below<'t, Decl: Handle<'t, Node: Handle<'t, Node = Decl::Node>> + 't>(
    top: Decl::Node,
    binder: impl Fn(Decl::Node) -> Option<Decl>,
    escaping: impl Fn(Decl::Node) -> Option<&'t [Decl]>,
) -> Vec<Decl> {
    let mut all = Vec::new();
    let mut waiting = vec![top];
    while let Some(node) = waiting.pop() {
        if let Some(escaping) = escaping(node) {
            all.extend(escaping);
        } else {
            all.extend(binder(node));
            // A rewrite may put a node from elsewhere in a child's place.
            waiting.extend(node.children().rev().filter(|child| child.parent() == Some(node)));
        }
    }
    all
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

/// The first answer of `visit`. `beside` settles its type, even where `nodes` is in error.
#[inline]
pub fn search_nodes<'t, H: Handle<'t>, Form, T>(
    _beside: H,
    nodes: impl Nodes<'t, H::Node, Form>,
    visit: impl FnMut(H::Node) -> Option<T>,
) -> Option<T> {
    nodes.nodes().find_map(visit)
}

/// No field hides an attribute on the handle for any node.
#[inline]
pub fn any_node<'t, H: Handle<'t>>(node: H) -> H::Node {
    FromRaw::from_raw(node.raw())
}

/// The struct in a variant that only wraps it.
#[inline]
pub fn wrapped<'t, H: Handle<'t>>(node: H) -> Option<H::Node> {
    let raw = node.raw();
    let is_wrapper = raw.store().nodes.kind_info(raw.id).is_wrapper;
    is_wrapper.then(|| FromRaw::from_raw(raw.to(raw.slot(0)).rewritten()))
}

/// Whether nothing refines the attribute whose name has this hash, so that the patterns may do its
/// default's work in a cheaper way.
#[inline]
pub fn is_plain<'t>(node: impl Handle<'t>, name_hash: usize) -> bool {
    node.raw().has_only_default(name_hash)
}

/// Whether a lookup may read this scope's table itself. In another region of a tracked tree it goes
/// through a cached attribute, which depends on one name alone.
#[inline]
pub fn is_near<'t>(scope: impl Handle<'t>) -> bool {
    !scope.raw().caches_cheap(scope.raw().store().kind_bits)
}

/// The node as a member of a group, or else the struct that it wraps.
#[inline]
pub fn unwrapped<'t, Member: Handle<'t>>(node: Member::Node) -> Option<Member> {
    let member = |node: Raw<'t>| Member::admits(node).then(|| Member::from_raw(node));
    member(node.raw()).or_else(|| member(wrapped(node)?.raw()))
}

/// Checks a premise, unless one that it builds on fails.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn attempt(premise: impl FnOnce() -> Option<()>) {
    premise();
}

/// With `Vec::push`, an error of the wrong type would send the user to the standard library.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn report<Error>(errors: &mut Vec<Error>, error: Error) {
    errors.push(error);
}

/// A rule's conclusion, or the bottom type if a premise that it builds on fails.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn conclude<T>(conclusion: impl FnOnce() -> Option<T>, bottom: impl FnOnce() -> T) -> T {
    conclusion().unwrap_or_else(bottom)
}

/// The type that `expect!` hands on, which an attribute may have lent.
#[inline]
pub fn owned<T: Clone>(ty: impl std::borrow::Borrow<T>) -> T {
    ty.borrow().clone()
}

/// `beside` settles their type, even where `nodes` is in error.
#[inline]
pub fn nodes_beside<'t, H: Handle<'t>, Form>(
    _beside: H,
    nodes: impl Nodes<'t, H::Node, Form>,
) -> Vec<H::Node> {
    let mut all = Vec::new();
    nodes.nodes().for_each(|node| all.push(node));
    all
}

/// The written top of the loaded file in which a node lies, or else the written root.
#[inline]
pub fn file_or_root<'t, H: Handle<'t>>(node: H) -> H::Node {
    FromRaw::from_raw(node.raw().file_or_root())
}

/// Whether reads are being recorded for an explanation.
#[inline]
pub fn is_explained<'t>(node: impl Handle<'t>) -> bool {
    node.raw().store().is_explained()
}

/// Reads what an explanation should not list, since it says more about a solver than about a language.
#[inline]
pub fn unlisted<'t, T>(node: impl Handle<'t>, read: impl Fn() -> T) -> T {
    let mut value = None;
    if let Some(observer) = node.raw().store().observer() {
        observer.unlisted(&mut || value = Some(read()));
    }
    value.unwrap_or_else(read)
}

/// What `premise!` takes if it is given no error.
#[diagnostic::on_unimplemented(
    message = "a premise without an error takes a `Result`, and this is `{Self}`",
    note = "for a condition, write `premise!(condition, error)`"
)]
pub trait Verdict {
    type Value;
    type Error;

    fn into_result(self) -> Result<Self::Value, Self::Error>;
}

impl<T, E> Verdict for Result<T, E> {
    type Value = T;
    type Error = E;

    fn into_result(self) -> Self {
        self
    }
}

/// Lets rustc name the mistake if a premise's error was forgotten.
pub fn premise_without_error<V: Verdict>(verdict: V) -> Result<V::Value, V::Error> {
    verdict.into_result()
}
