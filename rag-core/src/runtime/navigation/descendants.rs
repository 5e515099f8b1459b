//! The nodes below one, in preorder.

use std::iter::FusedIterator;

use crate::base::id::{Id, LIST};
use crate::runtime::node::Raw;

/// Gives each node once, after its rewrites.
pub(crate) struct Descendants<'t> {
    /// The node whose children come next, unless its id is [`Id::NONE`]. They are read no sooner
    /// than they are asked for.
    last: Raw<'t>,
    /// How many computed subtrees lie on the way down to it.
    last_nesting: u32,
    has_text_order: bool,
    /// The slots that are left of the innermost node or list, and how deeply those are nested.
    rest: (&'t [Id], u32),
    outer: Vec<(&'t [Id], u32)>,
}

impl<'t> Raw<'t> {
    pub(crate) fn descendants(self) -> Descendants<'t> {
        Descendants {
            last: self,
            last_nesting: 0,
            has_text_order: self.has_text_order(),
            rest: (&[], 0),
            outer: Vec::new(),
        }
    }
}

impl<'t> Descendants<'t> {
    #[inline]
    fn enter(&mut self, slots: &'t [Id], nesting: u32) {
        if slots.is_empty() {
            return;
        }
        if !self.rest.0.is_empty() {
            self.outer.push(self.rest);
        }
        self.rest = (slots, nesting);
    }

    #[inline(never)]
    fn enter_in_text_order(&mut self, slots: &'t [Id]) {
        let Some(sorted) = self.last.sorted_children(&mut slots.iter()) else {
            return self.enter(slots, self.last_nesting);
        };
        for child in sorted.into_iter().rev() {
            self.enter(std::slice::from_ref(child), self.last_nesting);
        }
    }
}

impl<'t> Iterator for Descendants<'t> {
    type Item = Raw<'t>;

    #[inline]
    fn next(&mut self) -> Option<Raw<'t>> {
        if self.last.id == Id::NONE {
            return None;
        }
        let store = self.last.store();
        if self.has_text_order {
            self.enter_in_text_order(self.last.child_fields());
        } else {
            self.enter(self.last.child_fields(), self.last_nesting);
        }
        loop {
            let Some(&slot) = self.rest.0.split_off_first() else {
                let Some(outer) = self.outer.pop() else {
                    self.last.id = Id::NONE;
                    return None;
                };
                self.rest = outer;
                continue;
            };
            let child = self.last.to(slot);
            let nesting = self.rest.1;
            if slot == Id::NONE {
                continue;
            }
            if child.kind_in(store.kind_bits) == LIST {
                self.enter(store.nodes.list(slot), nesting);
                continue;
            }
            let found = match child.may_have_rules() {
                false => Some((child, nesting)),
                true => child.descend(nesting),
            };
            if let Some((node, nesting)) = found {
                self.last.id = node.id;
                self.last_nesting = nesting;
                return Some(node);
            }
        }
    }
}

impl FusedIterator for Descendants<'_> {}
