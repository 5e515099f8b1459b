//! A stand-in for the handle of any node, for generated code that only reads an attribute of it.
//!
//! To make the real handle, an enum, takes a `match` on the node's kind.

use std::marker::PhantomData;

use super::convert::{AsRaw, FromRaw, Unlock, Within};
use crate::api::handle::Handle;
use crate::runtime::node::Raw;

/// It has the attributes of `Node`, and no field that could hide one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unmatched<'t, Node>(Raw<'t>, PhantomData<Node>);

#[inline]
pub fn unmatched<'t, H: Handle<'t>>(node: H) -> Unmatched<'t, H::Node> {
    Unmatched(node.raw(), PhantomData)
}

impl<'t, Node> FromRaw<'t> for Unmatched<'t, Node> {
    #[inline]
    fn unlock(&self, _: Unlock) -> Raw<'t> {
        self.0
    }

    #[inline]
    fn from_raw(node: Raw<'t>) -> Self {
        Unmatched(node, PhantomData)
    }

    #[inline]
    fn admits(_: Raw<'t>) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl<'t, Node: Handle<'t>> Handle<'t> for Unmatched<'t, Node> {
    type Node = Node;
    type Root = Node::Root;
    type At<'a> = Unmatched<'a, Node::At<'a>>;
}

#[diagnostic::do_not_recommend]
impl<Node> Within<Node> for Unmatched<'_, Node> {}
