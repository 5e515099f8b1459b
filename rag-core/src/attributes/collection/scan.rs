//! A survey that runs down the tables of the contributing kinds, in place of walking the tree.
//!
//! It is several times faster, as it follows no links and the processor can predict each call. It
//! takes one stretch of the document at a time, so that what the nodes share stays in the cache.

use super::sink::{Contribute, Contributors, Sink};
use super::survey::Survey;
use super::walk::Walk;
use crate::attributes::equations::Dispatch;
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::runtime::node::Raw;
use crate::unchecked::cell::Family;

/// The number of nodes in a stretch.
pub(super) const STRETCH: usize = 4096;

pub(super) struct Scan<'t> {
    survey: Survey<'t>,
    /// Those that contribute, or may be rewritten to something that does.
    kinds: Vec<usize>,
    pub(super) stretches: usize,
}

impl<'t> Scan<'t> {
    /// `None` unless a scan finds the same contributors as a walk.
    pub(super) fn of(survey: Survey<'t>) -> Option<Self> {
        let (store, plan) = (survey.root.store(), survey.plan);
        let is_rewritable = &store.language.schema.rewritable;
        let is_whole_tree = survey.root.id == store.root && !is_rewritable[survey.root.kind()];
        if !(is_whole_tree && store.as_built && plan.rows_suffice) {
            return None;
        }
        let all = 0..is_rewritable.len();
        let rows = |kind| store.nodes.first_rows(kind);
        if all.clone().filter(|&kind| plan.is_root(kind)).map(rows).sum::<usize>() > 1 {
            return None;
        }
        let matters = |&kind: &usize| {
            rows(kind) > 0
                && (survey.definition.is_at(kind)
                    || (is_rewritable[kind] && plan.worth_visiting[kind]))
        };
        let stretches = store.nodes.first_size().div_ceil(STRETCH);
        Some(Scan { survey, kinds: all.filter(matters).collect(), stretches })
    }

    /// Adds the contributions of one stretch, in document order.
    pub(super) fn run<I: Family>(
        &self,
        stretch: usize,
        contributions: &Dispatch<Contribute<I>>,
        sink: &mut Sink<'t, I>,
    ) {
        let (root, start) = (self.survey.root, sink.sent.len());
        let store = root.store();
        store.canceller.check();
        for &kind in &self.kinds {
            let (first, end) = (self.first_row(kind, stretch), self.first_row(kind, stretch + 1));
            let Some(id) = Id::new(kind, first, store.kind_bits) else { continue };
            let mut nodes = Contributors { next: root.to(id), left: (end - first) as u32 };
            match contributions.at(store.language, kind) {
                Some(contribute) if !store.language.schema.rewritable[kind] => {
                    contribute(nodes, sink)
                }
                _ => {
                    while let Some(leaf) = nodes.next(store.kind_bits) {
                        self.ask_rewritable(leaf, contributions, sink);
                    }
                }
            }
        }
        sink.sent[start..].sort_by_key(|sent| root.to(sent.from).header().order);
    }

    /// The first of this kind that is in the stretch or after it.
    fn first_row(&self, kind: usize, stretch: usize) -> usize {
        let block = self.survey.root.store().nodes.block(kind).expect("each kind has a block");
        let (mut low, mut high) = (0, if stretch == 0 { 0 } else { block.len() });
        if stretch == self.stretches {
            return high;
        }
        while low < high {
            let middle = low.midpoint(high);
            match block.head(middle) {
                Some((header, _)) if (header.order as usize) < stretch * STRETCH => {
                    low = middle + 1
                }
                _ => high = middle,
            }
        }
        low
    }

    #[inline]
    fn ask_rewritable<I: Family>(
        &self,
        leaf: Raw<'t>,
        contributions: &Dispatch<Contribute<I>>,
        sink: &mut Sink<'t, I>,
    ) {
        if leaf.rewritten().id == leaf.id {
            return sink.ask(contributions, leaf);
        }
        if !leaf.store().has_stand_ins.load(Ordering::Relaxed) {
            return;
        }
        if let Some(result) =
            leaf.rewritten_in_place().filter(|result| !self.survey.plan.is_root(result.kind()))
        {
            let start = sink.sent.len();
            Walk::contributors(&self.survey, result, |node| sink.ask(contributions, node));
            // They are sorted into the original's place.
            sink.sent[start..].iter_mut().for_each(|sent| sent.from = leaf.id);
        }
    }
}
