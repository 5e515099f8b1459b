//! Finding the contributors to a collection.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::contribution::{Contribute, Sent, Sink, Survey};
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

/// Some rows of one kind, all of them contributors unless rewritten.
pub(super) struct Rows {
    pub(super) kind: usize,
    pub(super) rows: Range<usize>,
}

impl Survey {
    /// All contributions, in document order.
    pub(super) fn run<I: Clone>(self) -> Vec<Sent<I>> {
        #[cfg(feature = "rayon")]
        if self.may_run_in_parallel() {
            return self.run_in_parallel();
        }
        let mut sink = self.sink();
        if let Some(all_rows) = self.rows() {
            for rows in all_rows {
                self.ask_rows(rows, &mut sink);
            }
            return self.in_document_order(sink.sent);
        }
        self.walk(self.top(), false, &mut |found| {
            if let Found::Contributor(node) = found {
                self.ask(node, &mut sink);
            }
        });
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

    /// The contributors kind by kind, if that finds the same ones as a walk. It is several times
    /// faster, as it follows no links and the processor can predict each call.
    pub(super) fn rows(self) -> Option<Vec<Rows>> {
        let store = self.root.store();
        let all_rows = |kind| Rows { kind, rows: 0..store.nodes.first_rows(kind) };
        let kinds = || 0..store.blocks.len();
        let roots: usize = kinds()
            .filter(|&kind| self.plan.is_root(kind))
            .map(|kind| store.nodes.first_rows(kind))
            .sum();
        let whole_tree = self.root.id == store.nodes.root && roots <= 1;
        if !(whole_tree && store.as_built && self.plan.rows_suffice) {
            return None;
        }
        let rewritable = kinds().filter(|&kind| {
            self.plan.worth_visiting[kind] && !store.language.rules[kind].is_empty()
        });
        for node in rewritable.flat_map(|kind| self.nodes(all_rows(kind))) {
            node.rewritten();
        }
        if store.has_replacements.load(Ordering::Relaxed) {
            return None;
        }
        Some(kinds().filter(|&kind| self.attribute.at(kind).is_some()).map(all_rows).collect())
    }

    pub(super) fn ask_rows<I>(self, rows: Rows, sink: &mut Sink<I>) {
        let Some(contribute) = self.attribute.at(rows.kind) else { return };
        let contribute = contribute.typed::<Contribute<I>>();
        let rewritable = !self.root.store().language.rules[rows.kind].is_empty();
        for node in self.nodes(rows) {
            if !rewritable || node.rewritten().id == node.id {
                contribute(node, sink);
            }
        }
    }

    pub(super) fn in_document_order<I>(self, mut sent: Vec<Sent<I>>) -> Vec<Sent<I>> {
        sent.sort_by_key(|sent| self.root.to(sent.from).header().order);
        sent
    }

    fn nodes(self, Rows { kind, rows }: Rows) -> impl Iterator<Item = Raw<'static>> {
        Id::of_rows(kind, rows, self.root.store().kind_bits).map(move |id| self.root.to(id))
    }

    /// Visits `top` and what lies below it, short of other roots.
    pub(super) fn walk(
        self,
        top: Raw<'static>,
        stop_at_elements: bool,
        visit: &mut dyn FnMut(Found),
    ) {
        let mut waiting: Vec<Waiting> = Vec::new();
        self.enter(top, 0, &mut waiting, visit);
        while let Some(Waiting { child, is_part, rewrites }) = waiting.pop() {
            let Some((node, rewrites)) = top.to(child).descend(rewrites) else { continue };
            if self.plan.is_root(node.kind()) {
                continue;
            }
            // Computed nodes stay in the walk, which can tell when they unfold without end.
            if stop_at_elements && is_part && node.header().origin == Origin::Written {
                visit(Found::Element(node));
            } else {
                self.enter(node, rewrites, &mut waiting, visit);
            }
        }
    }

    #[inline(always)]
    fn enter(
        &self,
        node: Raw<'static>,
        rewrites: u32,
        waiting: &mut Vec<Waiting>,
        visit: &mut dyn FnMut(Found),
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
