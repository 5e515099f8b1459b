//! What the scope markers know beyond a use's declaration: aliases, inheritance, access and ambiguity.

use rag_core::scopes::NameSpace;

use super::Hooks;
use crate::node::{Node, NodeType, Served};

type Step<L> = for<'t> fn(Node<'t, L>) -> Option<Node<'t, L>>;

/// The functions of one `NameSpace`, for any node.
pub struct NameSpaceHooks<L: Served> {
    written: Step<L>,
    target: Step<L>,
    namesake: Step<L>,
    inherited: for<'t> fn(Node<'t, L>) -> Vec<Node<'t, L>>,
    reachable: for<'t> fn(Node<'t, L>) -> Vec<Node<'t, L>>,
    is_ambiguous: fn(Node<'_, L>) -> bool,
    is_accessible: for<'t> fn(Node<'t, L>, Node<'t, L>, Node<'t, L>) -> bool,
}

impl<L: Served> NameSpaceHooks<L> {
    pub fn of<Decl>() -> Self
    where
        Decl: for<'t> NodeType<L, At<'t>: NameSpace<'t>>,
    {
        NameSpaceHooks {
            written: |node| Decl::At::written(node.0).map(Node::of::<Decl>),
            target: |node| as_binder::<L, Decl>(node).map(Decl::At::target).map(Node::of::<Decl>),
            namesake: |node| {
                as_binder::<L, Decl>(node).map(Decl::At::namesake).map(Node::of::<Decl>)
            },
            inherited: |scope| {
                Decl::At::inherited(scope.0).into_iter().flatten().map(Node).collect()
            },
            reachable: |node| {
                let scopes = Decl::At::qualifiers(node.0).into_iter().flatten();
                let accessible = |scope| {
                    let members = Decl::At::members(scope).into_iter();
                    members.filter(move |&it| Decl::At::is_accessible(it, scope, node.0))
                };
                scopes.flat_map(accessible).map(Node::of::<Decl>).collect()
            },
            is_ambiguous: |node| Decl::At::is_ambiguous(node.0),
            is_accessible: |decl, scope, from| {
                as_binder::<L, Decl>(decl)
                    .is_none_or(|decl| Decl::At::is_accessible(decl, scope.0, from.0))
            },
        }
    }
}

impl<L: Served> Hooks<L> {
    /// What a use finds before any alias is followed, if the markers resolve it.
    pub fn written<'t>(&self, node: Node<'t, L>) -> Option<Node<'t, L>> {
        self.name_spaces.iter().find_map(|space| (space.written)(node))
    }

    /// What a use of this declaration means.
    pub fn target<'t>(&self, decl: Node<'t, L>) -> Node<'t, L> {
        let mut targets = self.name_spaces.iter().filter_map(|space| (space.target)(decl));
        targets.find(|&target| target != decl).unwrap_or(decl)
    }

    /// The declaration with which this one is renamed.
    pub fn namesake<'t>(&self, decl: Node<'t, L>) -> Node<'t, L> {
        let mut namesakes = self.name_spaces.iter().filter_map(|space| (space.namesake)(decl));
        namesakes.find(|&namesake| namesake != decl).unwrap_or(decl)
    }

    /// The scopes from which this one directly inherits.
    pub fn inherited<'t>(&self, scope: Node<'t, L>) -> impl Iterator<Item = Node<'t, L>> {
        self.name_spaces.iter().flat_map(move |space| (space.inherited)(scope))
    }

    /// What a qualified use could mean under another name.
    pub fn reachable<'t>(&self, node: Node<'t, L>) -> Vec<Node<'t, L>> {
        self.name_spaces.iter().flat_map(|space| (space.reachable)(node)).collect()
    }

    pub fn is_ambiguous(&self, node: Node<'_, L>) -> bool {
        self.name_spaces.iter().any(|space| (space.is_ambiguous)(node))
    }

    /// Whether a use at `from` may access this member of `owner`.
    pub fn is_accessible<'t>(
        &self,
        member: Node<'t, L>,
        owner: Node<'t, L>,
        from: Node<'t, L>,
    ) -> bool {
        self.name_spaces.iter().all(|space| (space.is_accessible)(member, owner, from))
    }
}

/// One type of node may declare in several name spaces, by `#[when]`.
fn as_binder<'t, L: Served, Decl>(node: Node<'t, L>) -> Option<Decl::At<'t>>
where
    Decl: for<'any> NodeType<L, At<'any>: NameSpace<'any>>,
{
    Decl::At::declared_text(node.0).and_then(|_| node.cast::<Decl>())
}
