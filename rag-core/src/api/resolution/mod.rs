//! How a name space with a policy resolves a name.
//!
//! A lookup first collects [candidates], which only grow, so imports may form cycles. What a use
//! may access, and whether that is one declaration, is [decided](meaning) afterwards.

pub(crate) mod candidates;
pub(crate) mod inheritance;
pub(crate) mod meaning;

use self::candidates::Candidates;
use super::glue::convert::AsRaw;
use super::handle::Handle;
use super::patterns::any_node;

/// What several declarations of one name are.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    Unique,
    Overloaded,
    Merged,
}

/// What the markers say of an enum of binders.
pub trait Resolver<'t>: Handle<'t, Node: Handle<'t, Node = Self::Node>> + 't {
    type Scope: Handle<'t, Node = Self::Node> + 't;
    const POLICY: Policy;
    const HAS_ACCESS_TEST: bool;

    fn is_accessible(decl: Self, from: Self::Node) -> bool;
    /// Whether two overloads cannot stand side by side.
    fn clash(one: Self, other: Self) -> bool;
    /// All that is merged with a declaration, and itself.
    fn parts(decl: Self) -> Vec<Self>;
    /// The use that an alias stands for.
    fn aliased(decl: Self) -> Option<Self::Node>;
    /// The fixpoint of [`alias_targets`](meaning::alias_targets).
    fn targets(alias: Self) -> &'t [Self];
    /// The fixpoint of [`has_error`](meaning::has_error).
    fn has_error(alias: Self) -> bool;
    /// `None` if the node is no use, or has no scope to look in.
    fn search(node: Self::Node) -> Option<Found<'t, Self>>;
    /// The node from which a use's access is judged.
    fn viewpoint(node: Self::Node) -> Self::Node;
}

pub type Found<'t, Decl> = Candidates<Decl, <Decl as Resolver<'t>>::Scope>;

/// Whether `node` is `outer` or lies below it.
fn is_inside<'t, N: Handle<'t, Node = N>>(node: N, outer: impl Handle<'t, Node = N>) -> bool {
    let outer = any_node(outer);
    node == outer || node.ancestors().any(|ancestor| ancestor == outer)
}

/// Sorts declarations into preorder, and drops repeats. In a fixpoint, no other order would be the
/// same from wherever it is entered.
fn in_preorder<'t, Decl: Handle<'t>>(mut decls: Vec<Decl>) -> Vec<Decl> {
    decls.dedup();
    if decls.len() > 1 {
        decls.sort_by_cached_key(|decl| decl.raw().address());
        decls.dedup();
    }
    decls
}
