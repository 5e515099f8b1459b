//! Finds the contributors to a collection by walking the tree.

use super::survey::Survey;
use crate::base::id::{Id, LIST};
use crate::nodes::header::Origin;
use crate::nodes::part::Part;
use crate::runtime::node::Raw;

/// Simple elements of a list up to this long are cheaper to ask again than to track one by one.
const SHORT_LIST: usize = 16;
/// A longer list is tracked in runs of this many items, so that an edit in one skips the others.
const RUN: usize = 128;

/// What a walk meets, in document order.
pub(super) enum Found<'t> {
    Contributor(Raw<'t>),
    /// An element of a list that is worth a part of its own.
    Element(Raw<'t>),
    /// Some items of a long list of this node.
    Run(Raw<'t>, Run),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Run {
    field: u32,
    first: u32,
}

/// Visits what lies below a node, short of the collection's other roots.
pub(super) struct Walk<'a, 't> {
    survey: &'a Survey<'t>,
    /// Whether to stop at elements and runs.
    in_parts: bool,
    /// The next is last.
    waiting: Vec<Waiting>,
}

enum Waiting {
    /// `rewrites` counts the computed subtrees on the way down to it.
    Child {
        child: Id,
        is_part: bool,
        rewrites: u32,
    },
    Run(Id, Run),
}

impl<'a, 't> Walk<'a, 't> {
    pub(super) fn contributors(
        survey: &'a Survey<'t>,
        top: Raw<'t>,
        mut visit: impl FnMut(Raw<'t>),
    ) {
        Walk { survey, in_parts: false, waiting: Vec::new() }.finish(top, true, |found| {
            if let Found::Contributor(node) = found {
                visit(node);
            }
        });
    }

    /// Walks `top`, or a run of its children, as far as the next parts.
    pub(super) fn part(
        survey: &'a Survey<'t>,
        top: Raw<'t>,
        run: Option<Run>,
        visit: impl FnMut(Found<'t>),
    ) {
        let mut walk = Walk { survey, in_parts: true, waiting: Vec::with_capacity(16) };
        if let Some(Run { field, first }) = run {
            // The list may have shrunk or gone since the run was found.
            let slot = top.slot(field as usize);
            let nodes = &top.store().nodes;
            let items = if nodes.is_list(slot) { nodes.list(slot) } else { &[] };
            for &item in items.iter().skip(first as usize).take(RUN).rev() {
                walk.add(top, item, RUN, 0);
            }
        }
        walk.finish(top, run.is_none(), visit);
    }

    #[inline(always)]
    fn finish(mut self, top: Raw<'t>, enters_top: bool, mut visit: impl FnMut(Found<'t>)) {
        let mut next = enters_top.then_some((top, 0));
        loop {
            if let Some((node, rewrites)) = next.take() {
                if self.survey.definition.is_at(node.kind()) {
                    visit(Found::Contributor(node));
                }
                self.add_children(node, rewrites);
            }
            match self.waiting.pop() {
                None => return,
                Some(Waiting::Run(owner, run)) => visit(Found::Run(top.to(owner), run)),
                Some(Waiting::Child { child, is_part, rewrites }) => {
                    next = top.to(child).descend(rewrites);
                    next = next.filter(|(node, _)| !self.survey.plan.is_root(node.kind()));
                    if let Some((node, _)) = next.take_if(|(node, _)| is_part && is_written(*node))
                    {
                        visit(Found::Element(node));
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn add_children(&mut self, node: Raw<'t>, rewrites: u32) {
        let (store, ways) = (node.store(), &self.survey.plan.ways_down[node.kind()]);
        for &subtree in ways.subtrees.iter().rev() {
            let slot = node.computed(node.subtree_of(subtree)).id;
            self.add(node, slot, 0, node.count_nested_subtree(subtree, rewrites));
        }
        if ways.read == Part::NONE {
            return;
        }
        node.depend_on(ways.read);
        let slots = node.head().1;
        for &field in ways.fields.iter().rev() {
            let slot = slots[field];
            if !(self.in_parts && store.nodes.is_list(slot) && self.add_runs(node, field, slot)) {
                self.add(node, slot, 0, rewrites);
            }
        }
    }

    /// Says whether the list is one to take in runs.
    fn add_runs(&mut self, node: Raw<'t>, field: usize, list: Id) -> bool {
        let (field, len) = (field as u32, node.store().nodes.list(list).len());
        let has_runs = len > RUN && is_written(node);
        if has_runs {
            let runs = (0..len as u32).step_by(RUN).rev().map(|first| Run { field, first });
            self.waiting.extend(runs.map(|run| Waiting::Run(node.id, run)));
        }
        has_runs
    }

    /// `siblings` is the length of the list that the slot is in, or zero.
    #[inline(always)]
    fn add(&mut self, tree: Raw<'t>, slot: Id, siblings: usize, rewrites: u32) {
        if slot == Id::NONE {
            return;
        }
        let (kind, plan) = (tree.to(slot).kind(), self.survey.plan);
        if kind == LIST {
            self.add_list(tree, slot, siblings, rewrites);
        } else if plan.worth_visiting[kind] {
            let is_part =
                siblings > 0 && self.in_parts && (siblings > SHORT_LIST || plan.holds_lists[kind]);
            self.waiting.push(Waiting::Child { child: slot, is_part, rewrites });
        }
    }

    fn add_list(&mut self, tree: Raw<'t>, list: Id, siblings: usize, rewrites: u32) {
        tree.store().canceller.check();
        let items = tree.store().nodes.list(list);
        for &item in items.iter().rev() {
            self.add(tree, item, siblings.max(items.len()), rewrites);
        }
    }
}

/// Computed nodes get no parts: they stay in the walk, which can tell when they unfold without end.
fn is_written(node: Raw<'_>) -> bool {
    node.header().origin == Origin::Written
}
