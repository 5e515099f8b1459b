//! A list field of one node, whatever the type of its items.
#![allow(missing_docs, missing_debug_implementations, reason = "only generated code uses this")]

use std::ops::Range;

use rag_core::{ErasedTree, Place, Syntax};
use tree_sitter::Node;

use super::grammar::{Grammar, Read};
use super::reader::Reader;

pub struct List<G: Grammar> {
    pub(super) replace: Box<Replace<G>>,
}

/// Puts what it reads from tree-sitter's nodes in the place of a range of items.
type Replace<G> = dyn for<'a> FnOnce(
    ErasedTree<'_>,
    Range<usize>,
    &mut Reader<'a, G>,
    &[Node<'a>],
) -> Result<(), rag_core::Error>;

impl<G: Grammar> List<G> {
    pub fn new<T: Read<G> + Syntax>(place: Place<Vec<T>>) -> Self {
        List {
            replace: Box::new(move |mut tree, items, reader, nodes| {
                tree.update_items(
                    place,
                    items,
                    nodes.iter().map(|&node| reader.read_at(node)).collect(),
                )
            }),
        }
    }
}
