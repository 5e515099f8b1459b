//! A name for a node that outlives edits.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::nodes::header::Origin;
use crate::nodes::mask::Mask;
use crate::runtime::node::Raw;

/// Names one node of one tree, without borrowing the tree. `H` is the handle's type.
///
/// [`Handle::id`](crate::Handle::id) makes one, and [`Tree::get`](crate::Tree::get) turns it back
/// into a handle. It never names another node: once its own is removed, using it is an error.
/// Any edit may remove the nodes that equations and rewrites have made, and in a tree with a
/// [budget](crate::Options::budget) those of loaded files.
pub struct NodeId<H> {
    pub(crate) name: Name,
    handle: PhantomData<fn() -> H>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Name {
    tree: u64,
    id: Id,
    generation: u32,
}

impl<H> NodeId<H> {
    pub(crate) fn new(node: Raw<'_>) -> Self {
        NodeId { name: Name::of(node), handle: PhantomData }
    }
}

impl Name {
    pub(crate) fn of(node: Raw<'_>) -> Name {
        node.depend_on(Mask::ANCESTORS);
        Name {
            tree: node.store().serial,
            id: node.id,
            generation: node.store().nodes.generation(node.id),
        }
    }

    pub(crate) fn find(self, tree: Raw<'_>) -> Result<Raw<'_>, Error> {
        let store = tree.store();
        if self.tree != store.serial {
            return Err(Error::new(ErrorKind::ForeignNode, "the node belongs to another tree"));
        }
        let node = tree.to(self.id);
        if store.nodes.generation(self.id) == self.generation {
            Ok(node)
        } else {
            Err(node.removed())
        }
    }

    /// If the node is in a loaded file, no budget drops that from now on.
    pub(crate) fn find_editable(self, tree: Raw<'_>) -> Result<Id, Error> {
        let node = self.find(tree)?;
        if node.header().origin != Origin::Written {
            let message = format!(
                "{node:?} was made by an equation or a rewrite: edit what it is computed from"
            );
            return Err(Error::new(ErrorKind::ComputedNode, message));
        }
        let store = node.store();
        if let (Some(top), Ok(files)) = (store.nodes.file_around(node.id), store.inputs.files()) {
            files.number_of(top).inspect(|&number| files.pin(number));
        }
        Ok(node.id)
    }
}

impl<H> Clone for NodeId<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H> Copy for NodeId<H> {}

impl<H> PartialEq for NodeId<H> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<H> Eq for NodeId<H> {}

impl<H> Hash for NodeId<H> {
    fn hash<S: Hasher>(&self, state: &mut S) {
        self.name.hash(state);
    }
}

impl<H> fmt::Debug for NodeId<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Name { tree, id, generation } = self.name;
        write!(f, "NodeId({tree}.{}.{generation})", id.word())
    }
}
