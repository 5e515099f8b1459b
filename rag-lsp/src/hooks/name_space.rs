//! What the scope markers know beyond a use's declaration: aliases, inheritance, access and ambiguity.

use rag_core::scopes::NameSpace;

use super::Hooks;
use crate::node::{Node, NodeType, Served};

type Step = for<'t> fn(Node<'t>) -> Option<Node<'t>>;

/// The functions of one `NameSpace`, for any node.
pub struct NameSpaceHooks {
    written: Step,
    target: Step,
    namesake: Step,
    inherited: for<'t> fn(Node<'t>) -> Vec<Node<'t>>,
    reachable: for<'t> fn(Node<'t>) -> Vec<Node<'t>>,
    is_ambiguous: fn(Node<'_>) -> bool,
    is_accessible: for<'t> fn(Node<'t>, Node<'t>, Node<'t>) -> bool,
}

impl NameSpaceHooks {
    pub fn of<L: Served, Decl>() -> Self
    where
        Decl: for<'t> NodeType<L, At<'t>: NameSpace<'t>>,
    {
        NameSpaceHooks {
            written: |node| Decl::At::written(node.typed::<L>()).map(Node::of),
            target: |node| as_binder::<L, Decl>(node).map(Decl::At::target).map(Node::of),
            namesake: |node| as_binder::<L, Decl>(node).map(Decl::At::namesake).map(Node::of),
            inherited: |scope| {
                Decl::At::inherited(scope.typed::<L>())
                    .into_iter()
                    .flatten()
                    .map(Node::of)
                    .collect()
            },
            reachable: |node| {
                let scopes = Decl::At::qualifiers(node.typed::<L>()).into_iter().flatten();
                let accessible = |scope| {
                    let members = Decl::At::members(scope).into_iter();
                    members.filter(move |&it| Decl::At::is_accessible(it, scope, node.typed::<L>()))
                };
                scopes.flat_map(accessible).map(Node::of).collect()
            },
            is_ambiguous: |node| Decl::At::is_ambiguous(node.typed::<L>()),
            is_accessible: |decl, scope, from| {
                as_binder::<L, Decl>(decl).is_none_or(|decl| {
                    Decl::At::is_accessible(decl, scope.typed::<L>(), from.typed::<L>())
                })
            },
        }
    }
}

impl Hooks {
    /// What a use finds before any alias is followed, if the markers resolve it.
    pub fn written<'t>(&self, node: Node<'t>) -> Option<Node<'t>> {
        self.name_spaces.iter().find_map(|space| (space.written)(node))
    }

    /// What a use of this declaration means.
    pub fn target<'t>(&self, decl: Node<'t>) -> Node<'t> {
        let mut targets = self.name_spaces.iter().filter_map(|space| (space.target)(decl));
        targets.find(|&target| target != decl).unwrap_or(decl)
    }

    /// The declaration with which this one is renamed.
    pub fn namesake<'t>(&self, decl: Node<'t>) -> Node<'t> {
        let mut namesakes = self.name_spaces.iter().filter_map(|space| (space.namesake)(decl));
        namesakes.find(|&namesake| namesake != decl).unwrap_or(decl)
    }

    /// The scopes from which this one directly inherits.
    pub fn inherited<'t>(&self, scope: Node<'t>) -> impl Iterator<Item = Node<'t>> {
        self.name_spaces.iter().flat_map(move |space| (space.inherited)(scope))
    }

    /// What a qualified use could mean under another name.
    pub fn reachable<'t>(&self, node: Node<'t>) -> Vec<Node<'t>> {
        self.name_spaces.iter().flat_map(|space| (space.reachable)(node)).collect()
    }

    pub fn is_ambiguous(&self, node: Node<'_>) -> bool {
        self.name_spaces.iter().any(|space| (space.is_ambiguous)(node))
    }

    /// Whether a use at `from` may access this member of `owner`.
    pub fn is_accessible<'t>(&self, member: Node<'t>, owner: Node<'t>, from: Node<'t>) -> bool {
        self.name_spaces.iter().all(|space| (space.is_accessible)(member, owner, from))
    }
}

/// One type of node may declare in several name spaces, by `#[when]`.
fn as_binder<'t, L: Served, Decl>(node: Node<'t>) -> Option<Decl::At<'t>>
where
    Decl: for<'any> NodeType<L, At<'any>: NameSpace<'any>>,
{
    Decl::At::declared_text(node.typed::<L>()).and_then(|_| node.cast::<L, Decl>())
}
