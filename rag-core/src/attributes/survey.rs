//! Finding the contributors to a collection.

use super::contribution::{Contribute, Sent, Sink, Survey};
use super::scan::Scan;
use crate::nodes::id::{Id, Origin};
use crate::tracking::Part;
use crate::unchecked::cell::SubtreeCell;
use crate::unchecked::raw::Raw;

/// Simple elements of a list up to this long are cheaper to ask again than to track one by one.
const SHORT_LIST: usize = 16;

/// What a walk meets, in document order.
pub(super) enum Found {
    Contributor(Raw<'static>),
    /// An element of a list that is worth a part of its own, where the walk was asked for those.
    Element(Raw<'static>),
}

impl Survey {
    /// All contributions, in document order.
    pub(super) fn run<I: Clone>(self) -> Vec<Sent<I>> {
        #[cfg(feature = "rayon")]
        if self.may_run_in_parallel() {
            return self.run_in_parallel();
        }
        let mut sink = self.sink();
        match Scan::of(self) {
            Some(scan) => (0..scan.stretches).for_each(|stretch| scan.run(stretch, &mut sink)),
            None => self.ask_all(self.top(), &mut sink),
        }
        sink.sent
    }

    pub(super) fn sink<I>(self) -> Sink<I> {
        Sink { survey: self, sent: Vec::new() }
    }

    /// Where a walk starts.
    pub(super) fn top(self) -> Raw<'static> {
        if self.plan.roots.is_none() { self.root.root() } else { self.root }
    }

    #[inline]
    pub(super) fn ask<I>(&self, node: Raw<'static>, sink: &mut Sink<I>) {
        if let Some(contribute) = self.attribute.at(node.kind()) {
            contribute.typed::<Contribute<I>>()(node, sink);
        }
    }

    pub(super) fn ask_all<I>(&self, top: Raw<'static>, sink: &mut Sink<I>) {
        self.walk(top, false, |found| {
            if let Found::Contributor(node) = found {
                self.ask(node, sink);
            }
        });
    }

    /// Visits `top` and what lies below it, short of other roots.
    pub(super) fn walk(
        &self,
        top: Raw<'static>,
        stop_at_elements: bool,
        mut visit: impl FnMut(Found),
    ) {
        let mut waiting: Vec<Waiting> = Vec::new();
        self.enter(top, 0, &mut waiting, &mut visit);
        while let Some(Waiting { child, is_part, rewrites }) = waiting.pop() {
            let Some((node, rewrites)) = top.to(child).descend(rewrites) else { continue };
            if self.plan.is_root(node.kind()) {
                continue;
            }
            // Computed nodes stay in the walk, which can tell when they unfold without end.
            if stop_at_elements && is_part && node.header().origin == Origin::Written {
                visit(Found::Element(node));
            } else {
                self.enter(node, rewrites, &mut waiting, &mut visit);
            }
        }
    }

    #[inline(always)]
    fn enter(
        &self,
        node: Raw<'static>,
        rewrites: u32,
        waiting: &mut Vec<Waiting>,
        visit: &mut impl FnMut(Found),
    ) {
        let store = node.store();
        let kind = node.kind();
        if self.attribute.at(kind).is_some() {
            visit(Found::Contributor(node));
        }
        let start = waiting.len();
        let mut push = |slot: Id, rewrites: u32| {
            let siblings = if store.nodes.is_list(slot) { store.nodes.list(slot).len() } else { 0 };
            store.nodes.each_in_slot(slot, &mut |child| {
                let kind = child.kind(store.kind_bits);
                if self.plan.worth_visiting[kind] {
                    let is_part =
                        siblings > SHORT_LIST || (siblings > 0 && self.plan.holds_lists[kind]);
                    waiting.push(Waiting { child, is_part, rewrites });
                }
            });
        };
        if !self.plan.fields[kind].is_empty() {
            let slots = store.nodes.slots(node.id);
            for &field in &self.plan.fields[kind] {
                node.depend_on(Part::field(field));
                push(*slots.get(field).unwrap_or_else(|| node.removed().raise()), rewrites);
            }
        }
        for subtree in &store.language.surveyed[kind] {
            if self.plan.worth_visiting[subtree.kinds.clone()].contains(&true) {
                let slot = subtree.declaration.get::<SubtreeCell>(node, store.kind_bits);
                push(
                    node.computed(slot).id,
                    node.count_nested_subtree(subtree.declaration, rewrites),
                );
            }
        }
        waiting[start..].reverse();
    }
}

struct Waiting {
    child: Id,
    is_part: bool,
    /// How many computed subtrees lie on the way down to it.
    rewrites: u32,
}
