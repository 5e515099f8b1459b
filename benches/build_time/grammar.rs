//! The shape that both generated programs share.
//!
//! There are enums of ten variants, each with a child of the next enum, and 30 attributes for each
//! enum. A program builds a chain of nodes, reads all their attributes and prints the sum.

use std::ops::Range;

pub const VARIANTS: Range<usize> = 0..10;
/// Each has a default and two equations for variants.
pub const SYNTHESIZED: Range<usize> = 0..25;
/// Each has an equation in the root and one in a variant. With one collection, that makes 30.
pub const INHERITED: Range<usize> = 0..4;
/// The synthesized attributes are dealt out among this many aspects.
pub const CONCERNS: usize = 5;

#[derive(Clone, Copy)]
pub struct Grammar {
    pub enums: usize,
}

impl Grammar {
    pub fn types(self) -> Range<usize> {
        0..self.enums
    }

    pub fn child(self, ty: usize) -> usize {
        (ty + 1) % self.enums
    }

    pub fn parent(self, ty: usize) -> usize {
        (ty + self.enums - 1) % self.enums
    }

    /// The chain has a node of each variant.
    pub fn depth(self) -> usize {
        self.enums * VARIANTS.len()
    }
}

/// Whether the variant keeps its child in a `Vec` rather than in an `Option`.
pub fn has_list(variant: usize) -> bool {
    variant % 2 == 1
}

/// The variants that have an equation of their own for a synthesized attribute.
pub fn special_variants(attribute: usize) -> [usize; 2] {
    [attribute, attribute + 3].map(|variant| variant % VARIANTS.len())
}

/// What follows the node in a synthesized attribute's signature, in a call, and in its default.
pub fn argument(attribute: usize) -> [&'static str; 3] {
    if attribute >= 20 { [", n: u64", "7", "n"] } else { ["", "", "1"] }
}

/// The pieces of text for all `items`, a line each.
pub fn lines(items: impl IntoIterator<Item = usize>, line: impl Fn(usize) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}
