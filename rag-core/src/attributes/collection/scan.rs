//! A survey that runs down the tables of the contributing kinds, in place of walking the tree.
//!
//! It is several times faster, as it follows no links and the processor can predict each call. It
//! takes one chapter of the document at a time, so that what the nodes share stays in the cache.

use rustc_hash::FxHashMap;

use super::sink::{Contribute, Contributors, Sent, Sink};
use super::survey::Survey;
use super::walk::Walk;
use crate::attributes::equations::Dispatch;
use crate::base::id::{Id, LIST};
use crate::base::sync::Ordering;
use crate::nodes::CHAPTER;
use crate::nodes::part::Part;
use crate::nodes::regions::Stretch;
use crate::runtime::node::Raw;
use crate::runtime::store::Store;
use crate::unchecked::cell::Family;

/// Once one node in so many is asked, the equations are likely to read most of the others.
const DENSE: usize = 16;

pub(super) struct Scan<'t> {
    survey: Survey<'t>,
    /// Those that contribute, or may be rewritten to something that does.
    kinds: Vec<usize>,
    pub(super) chapters: usize,
    is_dense: bool,
    /// The root, if no other written node has the collection.
    only_owner: Option<Id>,
}

impl<'t> Scan<'t> {
    /// `None` unless a scan finds the same contributors as a walk.
    pub(super) fn of(survey: Survey<'t>) -> Option<Self> {
        let (store, plan) = (survey.root.store(), survey.plan);
        let is_rewritable = &store.language.schema.rewritable;
        let is_whole_tree = survey.root.id == store.root && !is_rewritable[survey.root.kind()];
        if !(is_whole_tree && store.has_preorder() && rows_suffice(&survey)) {
            return None;
        }
        let all = 0..is_rewritable.len();
        let rows = |kind| store.nodes.first_rows(kind);
        if all.clone().filter(|&kind| plan.is_root(kind)).map(rows).sum::<usize>() > 1 {
            return None;
        }
        let matters = |&kind: &usize| rows(kind) > 0 && matters(&survey, kind);
        let (kinds, size) = (Vec::from_iter(all.clone().filter(matters)), store.nodes.first_size());
        let is_dense = kinds.iter().map(|&kind| rows(kind)).sum::<usize>() * DENSE > size;
        let owners: usize = all.filter(|&kind| plan.owners[kind]).map(rows).sum();
        let only_owner = (owners == 1 && plan.owners[survey.root.kind()]).then_some(store.root);
        Some(Scan { survey, kinds, chapters: size.div_ceil(CHAPTER), is_dense, only_owner })
    }

    /// Adds the contributions of one chapter, in document order.
    pub(super) fn run<I: Family>(
        &self,
        chapter: usize,
        contributions: &Dispatch<Contribute<I>>,
        sink: &mut Sink<'t, I>,
    ) {
        let (root, start, mut senders) = (self.survey.root, sink.sent.len(), 0);
        let store = root.store();
        store.canceller.check();
        if self.is_dense {
            self.prefetch(chapter);
        }
        sink.only_owner = self.only_owner;
        for &kind in &self.kinds {
            let rows = store.nodes.rows_in(chapter, kind);
            let Some(id) = Id::new(kind, rows.start, store.kind_bits) else { continue };
            let nodes = Contributors { first: root.to(id), count: rows.len() as u32 };
            let before = sink.sent.len();
            ask_all(nodes, contributions, sink);
            senders += usize::from(sink.sent.len() > before);
        }
        if senders > 1 {
            sort(&mut sink.sent[start..], &|from| root.to(from).header().order);
        }
    }

    fn prefetch(&self, chapter: usize) {
        let nodes = &self.survey.root.store().nodes;
        for (kind, block) in (0..).map_while(|kind| nodes.block(kind)).enumerate().skip(LIST + 1) {
            block.prefetch(nodes.rows_in(chapter, kind));
        }
    }
}

/// Fills an empty sink with the contributions of the region at which a part of a survey starts, in
/// document order. False unless a scan finds the same contributors as a walk.
pub(super) fn scan_region<'t, I: Family>(
    survey: Survey<'t>,
    contributions: &Dispatch<Contribute<I>>,
    sink: &mut Sink<'t, I>,
) -> bool {
    let (top, store) = (survey.root, survey.root.store());
    let regions = store.nodes.regions.as_ref().filter(|_| rows_suffice(&survey));
    let Some(stretches) = regions.and_then(|regions| regions.stretches(top.id)) else {
        return false;
    };
    let kind = |first: Id| first.kind(store.kind_bits);
    if store.language.schema.rewritable[top.kind()]
        || stretches.iter().any(|it| it.first != top.id && survey.plan.is_root(kind(it.first)))
    {
        return false;
    }
    top.depend_on(Part::REGION);
    // After an edit, the next region's part is most likely cached.
    if store.as_built {
        prefetch_next_region(store, stretches);
    }
    for stretch in stretches.iter().filter(|stretch| matters(&survey, kind(stretch.first))) {
        ask_all(
            Contributors { first: top.to(stretch.first), count: stretch.len },
            contributions,
            sink,
        );
    }
    if sink.sent.windows(2).any(|pair| pair[0].from != pair[1].from) {
        let order = preorder_of(top, &mut sink.sent.iter().map(|sent| sent.from));
        sort(&mut sink.sent, &|from| order[&from]);
    }
    true
}

/// A scan sorts by the order of the fields.
fn rows_suffice(survey: &Survey<'_>) -> bool {
    survey.plan.rows_suffice && !survey.root.has_text_order()
}

/// Its rows follow these, and are about as many.
fn prefetch_next_region(store: &Store, stretches: &[Stretch]) {
    const FEW_KINDS: usize = 4;
    for stretch in stretches.iter().filter(|_| stretches.len() > FEW_KINDS) {
        let (row, len) = (stretch.first.row(store.kind_bits), stretch.len as usize);
        if let Some(block) = store.nodes.block(stretch.first.kind(store.kind_bits)) {
            block.prefetch(row + len..row + 2 * len);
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

/// Numbers these written nodes, which lie at or below `top`.
fn preorder_of(top: Raw<'_>, wanted: &mut dyn Iterator<Item = Id>) -> FxHashMap<Id, u32> {
    let mut numbers: FxHashMap<Id, u32> = wanted.map(|node| (node, 0)).collect();
    let (nodes, mut waiting, mut count) = (&top.store().nodes, vec![top.id], 0);
    while let Some(slot) = waiting.pop().filter(|_| count < numbers.len()) {
        if let Some(number) = numbers.get_mut(&slot) {
            (*number, count) = (count as u32, count + 1);
        }
        waiting.extend(nodes.contents(slot).iter().rev());
    }
    numbers
}

/// Whether a kind contributes, or may be rewritten to something that does.
#[inline]
fn matters(survey: &Survey<'_>, kind: usize) -> bool {
    let is_rewritable = &survey.root.store().language.schema.rewritable;
    survey.definition.is_at(kind) || (is_rewritable[kind] && survey.plan.worth_visiting[kind])
}

#[inline]
fn ask_all<'t, I: Family>(
    nodes: Contributors<'t>,
    contributions: &Dispatch<Contribute<I>>,
    sink: &mut Sink<'t, I>,
) {
    let (store, kind) = (nodes.first.store(), nodes.first.kind());
    match contributions.at(store.language, kind) {
        Some(contribute) if !store.language.schema.rewritable[kind] => contribute(nodes, sink),
        _ => {
            for leaf in nodes.each(store.kind_bits, None) {
                ask_rewritable(leaf, contributions, sink);
            }
        }
    }
}

#[inline]
fn ask_rewritable<'t, I: Family>(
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
    let (survey, start) = (sink.survey, sink.sent.len());
    if let Some(result) =
        leaf.rewritten_in_place().filter(|result| !survey.plan.is_root(result.kind()))
    {
        Walk::contributors(&survey, result, &mut |node| sink.ask(contributions, node));
        // They are sorted into the original's place.
        sink.sent[start..].iter_mut().for_each(|sent| sent.from = leaf.id);
    }
}
