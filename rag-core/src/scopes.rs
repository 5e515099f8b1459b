//! A name space of the scope markers, for code that serves any language.

use rustc_hash::FxHashSet;

use crate::api::handle::Handle;
use crate::api::patterns::any_node;

/// An enum that is marked `#[binders]`, with its uses and scopes.
///
/// The functions take no `self`, so they hide no attribute. Only the macros implement this trait.
pub trait NameSpace<'t>: Handle<'t, Node: Handle<'t, Node = Self::Node>> {
    /// The declarations that a name can mean at `node`, those of inner scopes first.
    ///
    /// These are the declarations of the scopes around it, and of all that those inherit, that
    /// `lookup` finds by their names. So order, shadowing, access and refinements count.
    fn visible(node: Self::Node) -> Vec<Self> {
        let mut all = declarations::<Self>(node.ancestors().collect());
        all.retain(|&decl| Self::__is_found(node, decl));
        all
    }

    /// The declarations that `lookup_member` finds in `scope`, its own first. Empty for no scope.
    fn members(scope: Self::Node) -> Vec<Self> {
        let mut all = declarations::<Self>(vec![scope]);
        all.retain(|&decl| Self::__is_member(scope, decl, None));
        all
    }

    /// The members of `scope` that a qualified name at `node` may access.
    fn accessible_members(scope: Self::Node, node: Self::Node) -> Vec<Self> {
        let mut all = declarations::<Self>(vec![scope]);
        all.retain(|&decl| Self::__is_member(scope, decl, Some(node)));
        all
    }

    /// What the name of `decl` would mean without it: the previous declaration of that name in
    /// the scope that binds it, or else one that this scope inherits, or one from around it.
    fn shadowed(decl: Self) -> Option<Self> {
        let mut around = std::iter::successors(Some(any_node(decl)), Handle::parent);
        around.find_map(|scope| Self::__shadowed_in(scope, decl))?
    }

    /// If `node` is a use that is marked `#[within]`, the scopes in which it is looked up.
    fn qualifiers(node: Self::Node) -> Option<Vec<Self::Node>>;

    /// If `node` is a use, its `decl`.
    fn declaration(node: Self::Node) -> Option<Self>;

    /// The declaration from which a use or a binder has its name, and with which it is renamed.
    ///
    /// That is a use's `decl` or the binder itself, with two exceptions. It is an alias on the way
    /// that gives another name, and it is the first of merged declarations.
    fn namesake(node: Self::Node) -> Option<Self> {
        let mut seen = FxHashSet::default();
        let mut decl = Self::__written(node)?;
        while seen.insert(decl)
            && let Some(next) = Self::__of_same_name(decl)
        {
            decl = next;
        }
        Some(decl)
    }

    /// The name that `node` declares, if it is a binder and the type of names has `Display`.
    fn declared_text(node: Self::Node) -> Option<String>;

    /// The name that `node` uses, if it is a use and the type of names has `Display`.
    fn used_text(node: Self::Node) -> Option<String>;

    /// A scope's declarations, and the scopes that it inherits or extends.
    #[doc(hidden)]
    fn __contents(scope: Self::Node) -> Option<(Vec<Self>, Vec<Self::Node>)>;

    /// `None` unless `scope` is one, and binds `decl`.
    #[doc(hidden)]
    fn __shadowed_in(scope: Self::Node, decl: Self) -> Option<Option<Self>>;

    #[doc(hidden)]
    fn __is_found(node: Self::Node, decl: Self) -> bool;

    #[doc(hidden)]
    fn __is_member(scope: Self::Node, decl: Self, from: Option<Self::Node>) -> bool;

    /// What a use finds before any alias is followed, or else the binder that the node is.
    #[doc(hidden)]
    fn __written(node: Self::Node) -> Option<Self>;

    /// What an alias finds under its own name, or the first declaration that a binder is merged with.
    #[doc(hidden)]
    fn __of_same_name(_decl: Self) -> Option<Self> {
        None
    }
}

/// All that these scopes declare or inherit, in the order of the search and each once.
fn declarations<'t, Decl: NameSpace<'t>>(mut waiting: Vec<Decl::Node>) -> Vec<Decl> {
    waiting.reverse();
    let mut searched = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut all = Vec::new();
    while let Some(scope) = waiting.pop() {
        if searched.insert(scope)
            && let Some((own, inherited)) = Decl::__contents(scope)
        {
            all.extend(own.into_iter().filter(|&decl| seen.insert(decl)));
            waiting.extend(inherited.into_iter().rev());
        }
    }
    all
}
