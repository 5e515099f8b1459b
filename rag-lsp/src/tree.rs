//! A tree of any language. With it and with [`Node`], the server's code is compiled once, and not
//! with each language.

use std::any::Any;
use std::path::Path;

use rag_core::{Canceller, ErasedTree, Tree};

use crate::node::{Node, Served};

/// What the server does with a [`Tree`] by itself.
pub trait ServedTree: Any + Sync {
    fn root(&self) -> Node<'_>;
    fn canceller(&self) -> Canceller;
    fn has_file(&self, path: &Path) -> bool;
    fn forget_file(&mut self, path: &Path);
    fn erased(&mut self) -> ErasedTree<'_>;
    fn trim(&mut self) -> bool;
}

impl<L: Served> ServedTree for Tree<L> {
    fn root(&self) -> Node<'_> {
        Node::of(Tree::root(self))
    }

    fn canceller(&self) -> Canceller {
        Tree::canceller(self)
    }

    fn has_file(&self, path: &Path) -> bool {
        Tree::has_file(self, path)
    }

    fn forget_file(&mut self, path: &Path) {
        Tree::forget_file(self, path);
    }

    fn erased(&mut self) -> ErasedTree<'_> {
        ErasedTree::of(self)
    }

    fn trim(&mut self) -> bool {
        Tree::trim(self)
    }
}

const ONE_LANGUAGE: &str = "all trees of a server are of its language";

impl dyn ServedTree {
    pub fn typed<L: Served>(&self) -> &Tree<L> {
        <dyn Any>::downcast_ref(self).expect(ONE_LANGUAGE)
    }

    pub fn typed_mut<L: Served>(&mut self) -> &mut Tree<L> {
        <dyn Any>::downcast_mut(self).expect(ONE_LANGUAGE)
    }
}
