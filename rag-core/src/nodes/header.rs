//! What a node knows of its place.

use crate::base::id::Id;

/// Where a node stands. Of all this, an edit changes `index` alone.
#[derive(Clone, Copy)]
pub struct Header {
    pub(crate) parent: Id,
    /// The position in the outermost list of the parent's field, or [`IN_NO_LIST`].
    pub(crate) index: u32,
    /// What `preorder`, `region` or `original` gives. No node needs two of them, so they share a
    /// word.
    pub(super) order: u32,
    /// The field or higher-order attribute that holds the node, numbered across the language.
    pub(crate) edge: u16,
    pub(crate) origin: Origin,
    /// Whether a higher-order attribute with arguments has made it or an ancestor. Such nodes last
    /// only while something reads them.
    pub(crate) is_transient: bool,
}

/// The index of a loaded file's top.
const IN_NO_LIST: u32 = u32::MAX;

/// Who made a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The user, in `Tree::new`, an edit or the loader of files.
    Written,
    /// An equation or a rewrite.
    Computed,
    /// A rewrite, as the top of its result.
    Replacement,
}

impl Header {
    pub(crate) const ROOT: Header = Header::under(Id::NONE, u16::MAX, Origin::Written);

    pub(crate) const fn under(parent: Id, edge: u16, origin: Origin) -> Header {
        Header { parent, index: 0, order: 0, edge, origin, is_transient: false }
    }

    /// For the top of a loaded file.
    pub(crate) const fn of_file(root: Id, edge: u16) -> Header {
        Header { index: IN_NO_LIST, ..Header::under(root, edge, Origin::Written) }
    }

    /// Whether this is the top of a loaded file, or what a rewrite has made of that.
    #[inline]
    pub(crate) fn is_of_file(&self) -> bool {
        self.index == IN_NO_LIST
    }

    /// The parent, unless that stands in another text. A region ends at a file's top.
    #[inline]
    pub(crate) fn parent_in_text(&self) -> Id {
        if self.is_of_file() { Id::NONE } else { self.parent }
    }

    /// In a tree that is cut into regions: the nearest at or above a written node.
    #[inline]
    pub(crate) fn region(&self) -> Option<Id> {
        Id::from_word(self.order).filter(|_| self.origin == Origin::Written)
    }

    /// In a tree that has no regions and was never edited: the number of a written node in preorder.
    #[inline]
    pub(crate) fn preorder(&self) -> u32 {
        self.order
    }

    /// The word of [`region`](Self::region)'s id, or zero, for a written node of a tree with regions.
    #[inline]
    pub(crate) fn region_word(&self) -> u32 {
        self.order
    }

    /// The header of what a rewrite makes of the node `original`, which has this one.
    pub(crate) fn replacing(self, original: Id) -> Header {
        Header { order: original.word(), origin: Origin::Replacement, ..self }
    }

    /// The node that this one was rewritten from.
    pub(crate) fn original(&self) -> Option<Id> {
        Id::from_word(self.order).filter(|_| self.origin == Origin::Replacement)
    }
}
