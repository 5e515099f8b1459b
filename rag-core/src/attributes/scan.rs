//! A survey that runs down the tables of the contributing kinds, in place of walking the tree.
//!
//! It is several times faster, as it follows no links and the processor can predict each call. It
//! takes one stretch of the document at a time, so that what the nodes share stays in the cache.

use std::sync::atomic::Ordering;

use super::contribution::{Contribute, Sink, Survey};
use crate::nodes::id::Id;
use crate::unchecked::raw::Raw;

/// The number of nodes in a stretch.
pub(super) const STRETCH: usize = 4096;

pub(super) struct Scan {
    survey: Survey,
    /// Those that contribute, or may be rewritten to something that does.
    kinds: Vec<usize>,
    pub(super) stretches: usize,
}

impl Scan {
    /// `None` unless a scan finds the same contributors as a walk.
    pub(super) fn of(survey: Survey) -> Option<Scan> {
        let (store, plan) = (survey.root.store(), survey.plan);
        let is_rewritable = |kind: usize| !store.language.rules[kind].is_empty();
        let is_whole_tree =
            survey.root.id == store.nodes.root && !is_rewritable(survey.root.kind());
        if !(is_whole_tree && store.as_built && plan.rows_suffice) {
            return None;
        }
        let all = 0..store.blocks.len();
        let rows = |kind| store.nodes.first_rows(kind);
        if all.clone().filter(|&kind| plan.is_root(kind)).map(rows).sum::<usize>() > 1 {
            return None;
        }
        let matters = |&kind: &usize| {
            survey.attribute.at(kind).is_some()
                || (is_rewritable(kind) && plan.worth_visiting[kind])
        };
        let stretches = all.clone().map(rows).sum::<usize>().div_ceil(STRETCH);
        Some(Scan { survey, kinds: all.filter(matters).collect(), stretches })
    }

    /// Adds the contributions of one stretch, in document order.
    pub(super) fn run<I>(&self, stretch: usize, sink: &mut Sink<I>) {
        let (root, start) = (self.survey.root, sink.sent.len());
        let store = root.store();
        for &kind in &self.kinds {
            let headers = store.nodes.headers[kind].first();
            let first_row = |stretch: usize| {
                headers.partition_point(|header| {
                    header.is_some_and(|header| (header.order as usize) < stretch * STRETCH)
                })
            };
            let nodes =
                Id::of_rows(kind, first_row(stretch)..first_row(stretch + 1), store.kind_bits)
                    .map(|id| root.to(id));
            match self.survey.attribute.at(kind) {
                Some(contribute) if store.language.rules[kind].is_empty() => {
                    let contribute = contribute.typed::<Contribute<I>>();
                    nodes.for_each(|node| contribute(node, sink));
                }
                _ => nodes.for_each(|leaf| self.ask_rewritable(leaf, sink)),
            }
        }
        sink.sent[start..].sort_by_key(|sent| root.to(sent.from).header().order);
    }

    fn ask_rewritable<I>(&self, leaf: Raw<'static>, sink: &mut Sink<I>) {
        if leaf.rewritten().id == leaf.id {
            return self.survey.ask(leaf, sink);
        }
        if !leaf.store().has_stand_ins.load(Ordering::Relaxed) {
            return;
        }
        if let Some(result) =
            leaf.rewritten_in_place().filter(|result| !self.survey.plan.is_root(result.kind()))
        {
            let start = sink.sent.len();
            self.survey.ask_all(result, sink);
            // They are sorted into the original's place.
            sink.sent[start..].iter_mut().for_each(|sent| sent.from = leaf.id);
        }
    }
}
