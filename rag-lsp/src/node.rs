//! Any node of any language, and the traits that let closures take the language's own handles.

use std::ops::Range;

use rag_core::{ErasedNode, Handle, Language, Tree, Unwrap};

use crate::text::words;

/// Every language. A function that is generic over a [`Server`](crate::Server) names this bound,
/// [`NodeType`] for a type of handle, and [`Reader`] for a closure over such a handle.
///
/// ```
/// use rag_lsp::{Kind, NodeType, Reader, Served, Server};
///
/// fn with_types<L: Served, H: NodeType<L>>(
///     server: Server<L>,
///     name: impl for<'t> Reader<H::At<'t>, String>,
/// ) -> Server<L> {
///     server.declarations::<H>(name).kind::<H>(|_| Kind::Type)
/// }
/// ```
pub trait Served: Language + Sized + 'static {
    /// The handle for any of its nodes.
    type Node<'t>: Handle<'t, Node = Self::Node<'t>>;

    /// The root, as such a handle.
    fn root(tree: &Tree<Self>) -> Self::Node<'_>;

    #[doc(hidden)]
    fn node(node: ErasedNode<'_>) -> Option<Self::Node<'_>>;
}

type NodeOf<'t, L> = <<L as Language>::Root<'t> as Handle<'t>>::Node;

impl<L: Language + 'static> Served for L
where
    for<'t> NodeOf<'t, L>: Handle<'t, Node = NodeOf<'t, L>>,
{
    type Node<'t> = NodeOf<'t, L>;

    fn root(tree: &Tree<L>) -> Self::Node<'_> {
        tree.root().cast().expect("the handle for any node admits every node")
    }

    fn node(node: ErasedNode<'_>) -> Option<Self::Node<'_>> {
        node.in_language::<L>()
    }
}

/// Every handle type of the language `L`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a handle type of `{L}`")]
pub trait NodeType<L: Served>: 'static {
    /// This type, for a tree that lives for `'t`.
    type At<'t>: Handle<'t, Node = L::Node<'t>>;
}

impl<L: Served, H: Handle<'static> + 'static> NodeType<L> for H
where
    for<'t> H::At<'t>: Handle<'t, Node = L::Node<'t>>,
{
    type At<'t> = H::At<'t>;
}

/// Every `Fn(A) -> R`. Rust refuses that form where `A` has its lifetime only in a projection.
pub trait Reader<A, R>: Fn(A) -> R + 'static {}

impl<A, R, F: Fn(A) -> R + 'static> Reader<A, R> for F {}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node<'t>(pub ErasedNode<'t>);

impl<'t> Node<'t> {
    pub fn of(handle: impl Handle<'t>) -> Self {
        Node(ErasedNode::of(handle))
    }

    /// As the handle that the server's language has for any node.
    pub fn typed<L: Served>(self) -> L::Node<'t> {
        L::node(self.0).expect("a server's hooks give nodes of its language")
    }

    pub fn cast<L: Served, H: NodeType<L>>(self) -> Option<H::At<'t>> {
        self.typed::<L>().cast()
    }

    /// A variant that wraps a struct has that struct's.
    pub fn range(self) -> Option<Range<usize>> {
        self.0.source_range().or_else(|| self.0.unwrapped().source_range())
    }

    pub fn and_ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.0.parent().map(Node))
    }

    /// The innermost node, from this one down, that holds the byte at `offset`.
    pub fn at(self, offset: usize) -> Option<Self> {
        rag_core::node_at(self.0, offset).map(Node)
    }

    /// The children, with each that is rewritten to a node that stands elsewhere as it is written.
    pub fn children(self, text: &str) -> Vec<Self> {
        let all = self.0.children();
        let count = all.len();
        let mut own: Vec<Self> =
            all.filter(|child| child.parent() == Some(self.0)).map(Node).collect();
        let mut missing = count - own.len();
        if missing == 0 {
            return own;
        }
        // Only a search by offset leads to such a child.
        let spanned = self.and_ancestors().find_map(Node::range).unwrap_or(0..text.len());
        let mut passed = 0;
        for word in gaps(spanned, &own).into_iter().flat_map(|gap| words(text, gap)) {
            let found = (word.start >= passed).then(|| self.at(word.start)).flatten();
            let mut around = found.into_iter().flat_map(Node::and_ancestors);
            if let Some(child) = around.find(|node| node.0.parent() == Some(self.0))
                && !own.contains(&child)
            {
                passed = child.range().map_or(word.end, |range| range.end);
                own.push(child);
                missing -= 1;
                if missing == 0 {
                    break;
                }
            }
        }
        own
    }

    /// The ranges of these nodes in order, or for one that has none, those of the nodes below it.
    pub fn ranges(nodes: &[Self]) -> Vec<Range<usize>> {
        let mut waiting = nodes.to_vec();
        let mut ranges = Vec::new();
        while let Some(node) = waiting.pop() {
            match node.range() {
                Some(range) => ranges.push(range),
                None => waiting.extend(
                    node.0.children().filter(|child| child.parent() == Some(node.0)).map(Node),
                ),
            }
        }
        ranges.sort_by_key(|range| range.start);
        ranges
    }
}

/// The parts of `whole` that none of the nodes covers.
pub fn gaps(whole: Range<usize>, nodes: &[Node<'_>]) -> Vec<Range<usize>> {
    let mut start = whole.start;
    let mut gaps = Vec::new();
    for range in Node::ranges(nodes) {
        gaps.push(start..range.start.min(whole.end));
        start = start.max(range.end);
    }
    gaps.push(start..whole.end);
    gaps.retain(|gap| !gap.is_empty());
    gaps
}
