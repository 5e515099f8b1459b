//! The order of the children in an AST that is marked `text_order`.

use crate::base::id::Id;
use crate::nodes::Nodes;
use crate::runtime::node::Raw;

impl<'t> Raw<'t> {
    #[inline]
    pub(crate) fn has_text_order(self) -> bool {
        self.store().nodes.grammar.has_text_order
    }

    /// The children in these slots of this node, sorted by their spans. `None` if at most one slot
    /// has any: a list is in order as it is, so the reader need not depend on positions.
    #[inline(never)]
    pub(crate) fn sorted_children(
        self,
        slots: &mut dyn Iterator<Item = &'t Id>,
    ) -> Option<Vec<&'t Id>> {
        let nodes = &self.store().nodes;
        let is_filled = |&&slot: &&Id| {
            slot != Id::NONE && !(nodes.is_list(slot) && nodes.list(slot).is_empty())
        };
        let mut filled = slots.filter(is_filled);
        let first_two = [filled.next()?, filled.next()?];
        let mut keyed = Vec::new();
        for slot in first_two.into_iter().chain(filled) {
            each_child(nodes, slot, &mut |child| {
                let span = self.to(*child).unwrapped().span_below(self);
                keyed.push((span.map(|span| (span.start, span.end)), child));
            });
        }
        // Those without a span come last.
        keyed.sort_by_key(|&(span, _)| (span.is_none(), span));
        Some(keyed.into_iter().map(|(_, child)| child).collect())
    }

    /// A variant that wraps a struct has no span of its own.
    fn unwrapped(self) -> Raw<'t> {
        let is_wrapper = self.store().nodes.kind_info(self.id).is_wrapper;
        if is_wrapper { self.to(self.slot(0)) } else { self }
    }
}

/// Lends each id, so that a walk can keep it as a slice of one.
fn each_child<'t>(nodes: &'t Nodes, slot: &'t Id, visit: &mut dyn FnMut(&'t Id)) {
    if nodes.is_list(*slot) {
        nodes.list(*slot).iter().for_each(|item| each_child(nodes, item, visit));
    } else if *slot != Id::NONE {
        visit(slot);
    }
}
