//! What all handles can do.
//!
//! These traits never gain a method: it would take calls away from a user's attribute of its name.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

use super::node_id::NodeId;
use crate::api::glue::convert::{AsRaw, CopyAst, FromRaw, HasFields, HasPlainType, View};

/// A reference to a node of a tree that lives for `'t`: small, `Copy`, and compared by identity.
///
/// [`ast`](crate::ast) makes a handle type for each struct, enum and variant, for each group, and
/// for any node. A field or attribute of the same name as one of these methods hides it; write
/// `Handle::parent(&node)` then.
///
/// Only the macros and [`ErasedNode`](crate::ErasedNode) implement this trait.
pub trait Handle<'t>: FromRaw<'t> + Copy + Eq + Hash + Debug + Send + Sync {
    /// The handle for any node of this AST.
    type Node: Handle<'t>;
    /// The handle for the root.
    type Root: Handle<'t> + View<'t>;
    /// This type, for a tree that lives for `'a`.
    type At<'a>: Handle<'a>;

    /// The node that holds this one, or owns it as a higher-order attribute.
    #[inline]
    fn parent(&self) -> Option<Self::Node> {
        self.raw().parent().map(FromRaw::from_raw)
    }

    /// The nodes in the child fields, in order, as the accessors give them.
    fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self::Node> + ExactSizeIterator + use<'t, Self> {
        self.raw()
            .children_before_rewrites()
            .into_iter()
            .map(|child| FromRaw::from_raw(child.rewritten()))
    }

    /// The parent, its parent, and so on up to the root.
    fn ancestors(&self) -> impl Iterator<Item = Self::Node> + use<'t, Self> {
        std::iter::successors(self.raw().parent(), |node| node.parent()).map(FromRaw::from_raw)
    }

    /// All nodes below this one, in preorder. A child that is rewritten to a node that stands
    /// elsewhere is left out, so each node comes once.
    fn descendants(&self) -> impl Iterator<Item = Self::Node> + use<'t, Self> {
        self.raw().descendants().map(FromRaw::from_raw)
    }

    /// The root of the tree.
    #[inline]
    fn root(&self) -> Self::Root {
        View::view(self.raw().written_root(), true)
    }

    /// The same node as a handle of another type, if it is of that type or in that group.
    #[inline]
    fn cast<H: Handle<'t, Node = Self::Node>>(&self) -> Option<H> {
        H::admits(self.raw()).then(|| H::from_raw(self.raw()))
    }

    /// The struct's or variant's name: `Program` or `Expr::Var`.
    fn kind(&self) -> &'static str {
        self.raw().store().nodes.kind_info(self.raw().id).name
    }

    /// The node's first `#[span]` field. A variant that only wraps a struct has none: ask its
    /// [`unwrapped`](crate::Unwrap::unwrapped).
    fn source_range(&self) -> Option<Range<usize>> {
        self.raw().source_range()
    }

    /// A name for the node that borrows nothing, to keep across edits.
    fn id(&self) -> NodeId<Self::At<'static>> {
        NodeId::new(self.raw())
    }
}

/// The handle of a struct, an enum or a variant, as opposed to a group.
///
/// Only the macros implement this trait.
pub trait AstHandle<'t>: Handle<'t> + HasPlainType {
    /// The plain struct or enum.
    type Ast: super::syntax::Syntax;
    /// The handle of that type: for a variant its enum's, and otherwise this type.
    type Whole: AstHandle<'t, Ast = Self::Ast>;

    /// A plain copy of the subtree, with the rewrites below this node applied. A child that is
    /// rewritten to a node that stands elsewhere is copied as written.
    ///
    /// It needs all data fields to be `Clone`.
    fn to_ast(&self) -> Self::Ast
    where
        Self::Ast: CopyAst,
    {
        CopyAst::copy_node(self.raw())
    }

    /// The node that this one was made to replace by a rewrite, or else this node.
    fn original(&self) -> Self::Whole {
        FromRaw::from_raw(self.raw().original())
    }
}

/// The handle of a struct or a variant, whose fields are known.
///
/// Only the macros implement this trait.
pub trait FieldsHandle<'t>: AstHandle<'t> + HasFields {
    /// A struct with a [`Place`](crate::Place) for each field, under the field's name.
    type Places;
    /// A struct with each child field, under its name.
    type AsWritten;

    /// The fields as targets for [`Tree::set`](crate::Tree::set) and the other edits.
    fn places(&self) -> Self::Places;

    /// The children before any rewrite.
    fn as_written(&self) -> Self::AsWritten;
}
