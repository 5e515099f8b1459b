//! An order of nodes that does not depend on the edits that led to their tree.

use std::path::Path;

use crate::runtime::node::Raw;

/// The steps from the root down to a node.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address<'t>(Vec<Step<'t>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step<'t> {
    edge: u16,
    index: usize,
    /// Loaded files come after the items of the list that could hold them.
    file: Option<&'t Path>,
    /// Tells apart the items of an inner list, and the subtrees for different arguments.
    id: u32,
}

impl<'t> Raw<'t> {
    /// Addresses sort in preorder, with children in the order of their fields.
    pub(crate) fn address(self) -> Address<'t> {
        let kind_bits = self.store().kind_bits;
        let mut steps = Vec::new();
        let mut node = self;
        while let Some(parent) = node.parent() {
            let header = node.header();
            steps.push(Step {
                edge: header.edge,
                index: node.list_index(kind_bits),
                file: header.is_of_file().then(|| node.original().path()).flatten(),
                id: node.id.word(),
            });
            node = parent;
        }
        steps.reverse();
        Address(steps)
    }
}
