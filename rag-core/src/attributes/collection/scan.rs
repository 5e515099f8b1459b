//! A survey that runs down the tables of the contributing kinds, in place of walking the tree.
//!
//! It visits no other nodes, and makes one call for many nodes of a kind. What they send is sorted
//! into the order of a walk afterwards.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::sink::{Contribute, Contributors, Sent, Sink};
use super::survey::Survey;
use crate::attributes::equations::Dispatch;
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::nodes::mask::Mask;
use crate::nodes::regions::RowRange;
use crate::runtime::node::Raw;
use crate::unchecked::family::Family;

pub(super) struct Scan<'t> {
    survey: Survey<'t>,
    /// The written nodes at and below the survey's root that may contribute, and perhaps others.
    pub(super) row_ranges: Cow<'t, [RowRange]>,
}

impl<'t> Scan<'t> {
    /// `None` unless a scan finds the same contributors as a walk.
    pub(super) fn of(survey: Survey<'t>) -> Option<Self> {
        let Survey { root, plan, .. } = survey;
        let store = root.store();
        // A scan notes no reads, so in a tracked tree it must depend on a whole region.
        let is_untraceable = root.is_tracked() && root.region() != Some(root.id);
        // An explanation sorts the contributors by their preorder numbers.
        let has_subtrees = || plan.ways_down.iter().any(|ways| !ways.subtrees.is_empty());
        let is_inexplicable = store.is_explained() && (!store.has_preorder() || has_subtrees());
        if plan.hindrance.is_some()
            || store.language.schema.rewritable[root.kind()]
            || is_untraceable
            || is_inexplicable
        {
            return None;
        }
        let row_ranges = store
            .nodes
            .row_ranges(root.id, &|kind| matters(&survey, kind) || plan.is_root(kind))?;
        let holds_other_root = |row_range: &RowRange| {
            plan.is_root(row_range.first.kind(store.kind_bits))
                && (row_range.first != root.id || row_range.len > 1)
        };
        if row_ranges.iter().any(holds_other_root) {
            return None;
        }
        root.depend_on(Mask::REGION);
        Some(Scan { survey, row_ranges })
    }

    /// Asks all contributors, and leaves what they send in the order of a walk.
    pub(super) fn run<I: Family>(
        &self,
        contributions: &Dispatch<Contribute<I>>,
        sink: &mut Sink<'t, I>,
    ) {
        self.ask(&self.row_ranges, contributions, sink);
        self.sort(&mut sink.sent);
    }

    pub(super) fn ask<I: Family>(
        &self,
        row_ranges: &[RowRange],
        contributions: &Dispatch<Contribute<I>>,
        sink: &mut Sink<'t, I>,
    ) {
        let root = self.survey.root;
        for &RowRange { first, len } in row_ranges {
            if matters(&self.survey, first.kind(root.store().kind_bits)) {
                root.store().canceller.check();
                ask_all(Contributors { first: root.to(first), count: len }, contributions, sink);
            }
        }
    }

    pub(super) fn sort<T>(&self, sent: &mut [Sent<T>]) {
        let root = self.survey.root;
        if root.store().has_preorder() {
            sort(sent, &|from| root.to(from).header().preorder());
        } else if sent.windows(2).any(|pair| pair[0].from != pair[1].from) {
            let order = preorder_of(self.survey, &mut sent.iter().map(|sent| sent.from));
            sort(sent, &|from| order[&from]);
        }
    }
}

/// Sorts by the `order` of the senders. It sorts numbers, so as not to be compiled for each type.
fn sort<T>(sent: &mut [Sent<T>], order: &dyn Fn(Id) -> u32) {
    let mut sources = sorted_indices(&mut sent.iter().map(|sent| order(sent.from)));
    for start in 0..sent.len() {
        let mut index = start;
        loop {
            let source = std::mem::replace(&mut sources[index], index);
            if source == start {
                break;
            }
            sent.swap(index, source);
            index = source;
        }
    }
}

fn sorted_indices(keys: &mut dyn Iterator<Item = u32>) -> Vec<usize> {
    let mut keyed: Vec<(u32, usize)> = keys.zip(0..).collect();
    keyed.sort_by_key(|&(key, _)| key);
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// Numbers these contributors, which are written nodes of the survey.
fn preorder_of(survey: Survey<'_>, wanted: &mut dyn Iterator<Item = Id>) -> FxHashMap<Id, u32> {
    let mut numbers: FxHashMap<Id, u32> = wanted.map(|node| (node, 0)).collect();
    let nodes = &survey.root.store().nodes;
    let mut waiting = vec![survey.root.id];
    let mut count = 0;
    while let Some(slot) = waiting.pop().filter(|_| count < numbers.len()) {
        if let Some(number) = numbers.get_mut(&slot) {
            *number = count as u32;
            count += 1;
        }
        let may_hold_one = |&&below: &&Id| {
            below != Id::NONE
                && (nodes.is_list(below) || survey.plan.worth_visiting[nodes.kind(below)])
        };
        waiting.extend(nodes.contents(slot).iter().rev().filter(may_hold_one));
    }
    numbers
}

/// Whether a kind contributes, or may lead to computed nodes that do.
#[inline]
fn matters(survey: &Survey<'_>, kind: usize) -> bool {
    survey.definition.is_at(kind)
        || (survey.plan.worth_visiting[kind] && is_computing(survey, kind))
}

/// Whether a kind may be rewritten, or owns a subtree that may contribute.
#[inline]
fn is_computing(survey: &Survey<'_>, kind: usize) -> bool {
    survey.root.store().language.schema.rewritable[kind]
        || !survey.plan.ways_down[kind].subtrees.is_empty()
}

#[inline]
fn ask_all<'t, I: Family>(
    nodes: Contributors<'t>,
    contributions: &Dispatch<Contribute<I>>,
    sink: &mut Sink<'t, I>,
) {
    let store = nodes.first.store();
    let kind = nodes.first.kind();
    match contributions.at(store.language, kind) {
        Some(contribute) if !is_computing(&sink.survey, kind) => contribute(nodes, sink),
        own => {
            let has_subtrees = !sink.survey.plan.ways_down[kind].subtrees.is_empty();
            for leaf in nodes.each(store.kind_bits, None) {
                if has_subtrees || leaf.rewritten().id != leaf.id {
                    ask_in_place_of(leaf, has_subtrees, contributions, sink);
                } else if let Some(contribute) = own {
                    contribute(Contributors::only(leaf), sink);
                }
            }
        }
    }
}

/// Walks a leaf that has subtrees, or what it is rewritten to.
#[inline]
fn ask_in_place_of<'t, I: Family>(
    leaf: Raw<'t>,
    has_subtrees: bool,
    contributions: &Dispatch<Contribute<I>>,
    sink: &mut Sink<'t, I>,
) {
    if !has_subtrees && !leaf.store().has_stand_ins.load(Ordering::Relaxed) {
        return;
    }
    let plan = sink.survey.plan;
    let is_surveyed = |top: &Raw<'_>| *top == leaf || !plan.is_root(top.kind());
    if let Some(top) = leaf.rewritten_in_place().filter(is_surveyed) {
        let start = sink.sent.len();
        sink.ask_below(contributions, top);
        // They are sorted into the leaf's place.
        sink.sent[start..].iter_mut().for_each(|sent| sent.from = leaf.id);
    }
}
