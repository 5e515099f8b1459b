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

    /// Whether a use at `node` may access `decl`. If `scope` has it as a member, it also counts
    /// whether a private import has brought it there.
    fn is_accessible(decl: Self, scope: Self::Node, node: Self::Node) -> bool {
        match Self::__is_member(scope, decl, None) {
            true => Self::__is_member(scope, decl, Some(node)),
            false => Self::__allows(decl, node),
        }
    }

    /// If `node` is a scope, those that it directly inherits or extends.
    fn inherited(node: Self::Node) -> Option<Vec<Self::Node>> {
        Self::__contents(node).map(|(_, inherited)| inherited)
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

    /// If `node` is a use, what it finds before any alias is followed.
    fn written(node: Self::Node) -> Option<Self> {
        Self::declaration(node)
    }

    /// Whether `node` is a use whose candidates tie.
    fn is_ambiguous(_node: Self::Node) -> bool {
        false
    }

    /// What a use of `decl` means: the end of an alias, the one that stands for merged
    /// declarations, or else itself.
    fn target(decl: Self) -> Self {
        Self::__aliased(decl).and_then(Self::declaration).unwrap_or_else(|| Self::__whole(decl))
    }

    /// The declaration from which `decl` has its name, and with which it is renamed. It is like
    /// [`target`](Self::target), but stops at an alias that gives another name.
    fn namesake(mut decl: Self) -> Self {
        let mut seen = FxHashSet::default();
        while seen.insert(decl)
            && let Some(next) = Self::__aliased(decl).and_then(Self::written)
            && Self::__have_one_name(decl, next)
        {
            decl = next;
        }
        Self::__whole(decl)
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

    #[doc(hidden)]
    fn __allows(_decl: Self, _from: Self::Node) -> bool {
        true
    }

    /// The use that an alias stands for.
    #[doc(hidden)]
    fn __aliased(_decl: Self) -> Option<Self::Node> {
        None
    }

    #[doc(hidden)]
    fn __have_one_name(_one: Self, _other: Self) -> bool {
        false
    }

    /// The declaration that stands for all that are merged with this one.
    #[doc(hidden)]
    fn __whole(decl: Self) -> Self {
        decl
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
