//! Which rows each region has.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Nodes;
use crate::base::id::Id;

/// Neighbouring rows of one table.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) first: Id,
    pub(crate) len: u32,
}

/// Knows the regions that the tree was built with and that have no other inside.
pub(crate) struct Regions {
    stretches: Vec<Stretch>,
    /// By kind and row: where in `stretches` those of each start and end. Empty if it is not known.
    bounds: Vec<Vec<Range<u32>>>,
    kind_bits: u32,
    /// Those of them that have gained or lost nodes, each with its stretches by kind and row.
    edited: FxHashMap<Id, Vec<Stretch>>,
    /// While one is being built: where its stretches start.
    open: Option<usize>,
    /// By kind: its last stretch.
    last: Vec<usize>,
}

impl Regions {
    pub(super) fn new(kinds: usize, kind_bits: u32) -> Self {
        let ((stretches, edited), bounds) = (Default::default(), vec![Vec::new(); kinds]);
        Regions { stretches, bounds, kind_bits, edited, open: None, last: vec![0; kinds] }
    }

    /// All nodes of a region, its top included, if they are known.
    pub(crate) fn stretches(&self, region: Id) -> Option<&[Stretch]> {
        self.edited.get(&region).map(Vec::as_slice).or_else(|| self.built(region))
    }

    /// For after an edit that has failed, and may have left nodes that no parent holds.
    pub(crate) fn forget_all(&mut self) {
        self.bounds.fill(Vec::new());
        self.edited.clear();
    }

    pub(super) fn open(&mut self) {
        self.stretches.truncate(self.open.unwrap_or(usize::MAX));
        self.open = Some(self.stretches.len());
    }

    #[inline(never)]
    pub(super) fn add(&mut self, node: Id) {
        let kind_bits = self.kind_bits;
        let (Some(start), kind) = (self.open, node.kind(kind_bits)) else { return };
        match self.stretches.get_mut(self.last[kind]) {
            Some(last) if self.last[kind] >= start && last.first.kind(kind_bits) == kind => {
                last.len += 1;
            }
            _ => {
                self.last[kind] = self.stretches.len();
                self.stretches.push(Stretch { first: node, len: 1 });
            }
        }
    }

    pub(super) fn close(&mut self, region: Id) {
        if let Some(start) = self.open.take() {
            let bounds = &mut self.bounds[region.kind(self.kind_bits)];
            bounds.resize(region.row(self.kind_bits), 0..0);
            bounds.push(start as u32..self.stretches.len() as u32);
        }
    }

    pub(super) fn forget(&mut self, region: Id) {
        let bounds = &mut self.bounds[region.kind(self.kind_bits)];
        if let Some(bounds) = bounds.get_mut(region.row(self.kind_bits)) {
            *bounds = 0..0;
        }
        self.edited.remove(&region);
    }

    fn built(&self, region: Id) -> Option<&[Stretch]> {
        let bounds = self.bounds[region.kind(self.kind_bits)].get(region.row(self.kind_bits))?;
        (!bounds.is_empty()).then(|| &self.stretches[bounds.start as usize..bounds.end as usize])
    }

    /// `None` if the region is not known.
    fn edit(&mut self, region: Id) -> Option<&mut Vec<Stretch>> {
        if !self.edited.contains_key(&region) {
            let mut all = self.built(region)?.to_vec();
            all.sort_unstable_by_key(|stretch| rank(stretch.first, self.kind_bits));
            self.edited.insert(region, all);
        }
        self.edited.get_mut(&region)
    }
}

impl Nodes {
    /// An edit has put this slot's contents below `parent`.
    pub(crate) fn note_gain(&mut self, parent: Id, slot: Id) {
        let Some(region) = (parent != Id::NONE).then(|| self.region(parent)).flatten() else {
            return;
        };
        let slots = std::iter::once(slot).chain(self.all_below(slot));
        let new = Vec::from_iter(slots.filter(|&slot| slot != Id::NONE && !self.is_list(slot)));
        let has_inner_region = new.iter().any(|&node| self.kind_info(node).is_region);
        let (Some(regions), kind_bits) = (&mut self.regions, self.grammar.kind_bits) else {
            return;
        };
        if has_inner_region {
            regions.forget(region);
        } else if let Some(all) = regions.edit(region) {
            all.extend(new.into_iter().map(|first| Stretch { first, len: 1 }));
            all.sort_by_key(|stretch| rank(stretch.first, kind_bits));
            all.dedup_by(|next, last| {
                let joins = rank(last.first, kind_bits) + last.len == rank(next.first, kind_bits);
                last.len += if joins { next.len } else { 0 };
                joins
            });
        }
    }

    /// The node is about to be freed.
    pub(super) fn note_loss(&mut self, node: Id) {
        let (Some(region), Some(regions)) = (self.region(node), &mut self.regions) else { return };
        if region == node {
            regions.forget(region);
        } else if let Some(all) = regions.edit(region) {
            cut_out(all, node, self.grammar.kind_bits);
        }
    }
}

fn cut_out(all: &mut Vec<Stretch>, node: Id, kind_bits: u32) {
    let index = all.partition_point(|it| rank(it.first, kind_bits) <= rank(node, kind_bits)) - 1;
    let before = rank(node, kind_bits) - rank(all[index].first, kind_bits);
    let len = std::mem::replace(&mut all[index].len, before) - before - 1;
    let next = Id::new(node.kind(kind_bits), node.row(kind_bits) + 1, kind_bits);
    match (next.filter(|_| len > 0).map(|first| Stretch { first, len }), before) {
        (Some(behind), 0) => all[index] = behind,
        (Some(behind), _) => all.insert(index + 1, behind),
        (None, 0) => _ = all.remove(index),
        (None, _) => {}
    }
}

/// Counts nodes by kind and then by row. No kind uses its last row, so two kinds never touch.
fn rank(node: Id, kind_bits: u32) -> u32 {
    node.word().rotate_right(kind_bits)
}
