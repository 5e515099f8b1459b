//! An order of nodes that does not depend on the edits that led to their tree.

use crate::runtime::node::Raw;

/// From the root down, each node's edge and its index there. Its id tells apart those that share
/// both: the items of an inner list, and the subtrees for different arguments.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address(Vec<(u16, usize, u32)>);

impl Raw<'_> {
    /// Addresses sort in preorder, with children in the order of their fields.
    pub(crate) fn address(self) -> Address {
        let kind_bits = self.store().kind_bits;
        let mut steps = Vec::new();
        let mut node = self;
        while let Some(parent) = node.parent() {
            steps.push((node.header().edge, node.list_index(kind_bits), node.id.word()));
            node = parent;
        }
        steps.reverse();
        Address(steps)
    }
}
