//! Which rows each region has.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Nodes, PAGE};
use crate::base::id::{Id, LIST};
use crate::base::sync::lock;

/// A region that edits have cut into more ranges is forgotten, as each further edit would move them.
const MOST_RANGES: usize = 1024;

/// Neighbouring rows of one table.
#[derive(Clone, Copy)]
pub(crate) struct RowRange {
    pub(crate) first: Id,
    pub(crate) len: u32,
}

/// Knows the regions that the tree was built with and that have no other inside.
pub(crate) struct Regions {
    row_ranges: Vec<RowRange>,
    /// By region: where its ranges lie in `row_ranges`.
    bounds: FxHashMap<Id, Range<u32>>,
    kind_bits: u32,
    /// The ranges of the regions that have gained or lost nodes, sorted by [`rank`].
    edited: FxHashMap<Id, Vec<RowRange>>,
    /// While one is being built: where its ranges start.
    open: Option<usize>,
    /// By kind: its last range.
    last: Vec<u32>,
}

impl Regions {
    pub(super) fn new(kinds: usize, kind_bits: u32) -> Self {
        Regions {
            row_ranges: Vec::new(),
            bounds: FxHashMap::default(),
            kind_bits,
            edited: FxHashMap::default(),
            open: None,
            last: vec![0; kinds],
        }
    }

    /// All nodes of a region, its top included, if they are known.
    pub(super) fn row_ranges(&self, region: Id) -> Option<&[RowRange]> {
        self.edited.get(&region).map(Vec::as_slice).or_else(|| self.built(region))
    }

    pub(super) fn open(&mut self) {
        self.row_ranges.truncate(self.open.unwrap_or(usize::MAX));
        self.open = Some(self.row_ranges.len());
    }

    #[inline(never)]
    pub(super) fn add(&mut self, node: Id) {
        let kind_bits = self.kind_bits;
        let (Some(start), kind) = (self.open, node.kind(kind_bits)) else { return };
        let index = self.last[kind] as usize;
        match self.row_ranges.get_mut(index) {
            Some(last) if index >= start && last.first.kind(kind_bits) == kind => {
                last.len += 1;
            }
            _ => {
                self.last[kind] = self.row_ranges.len() as u32;
                self.row_ranges.push(RowRange { first: node, len: 1 });
            }
        }
    }

    pub(super) fn close(&mut self, region: Id) {
        if let Some(start) = self.open.take() {
            self.bounds.insert(region, start as u32..self.row_ranges.len() as u32);
        }
    }

    pub(super) fn forget(&mut self, region: Id) {
        self.bounds.remove(&region);
        self.edited.remove(&region);
    }

    fn built(&self, region: Id) -> Option<&[RowRange]> {
        let bounds = self.bounds.get(&region)?;
        Some(&self.row_ranges[bounds.start as usize..bounds.end as usize])
    }

    /// Does nothing if the region is not known.
    fn edit(&mut self, region: Id, change: impl FnOnce(&mut Vec<RowRange>)) {
        if !self.edited.contains_key(&region) {
            let Some(mut all) = self.built(region).map(Vec::from) else { return };
            all.sort_unstable_by_key(|rows| rank(rows.first, self.kind_bits));
            self.edited.insert(region, all);
        }
        let all = self.edited.get_mut(&region).expect("it has been copied");
        change(all);
        if all.len() > MOST_RANGES {
            self.forget(region);
        }
    }
}

impl Nodes {
    /// The written nodes at and below `top`, if that is the root, a file or a region whose rows are known.
    /// Those of kinds that are not `wanted` may be left out. The root's initial rows come page by
    /// page, and its later ones last.
    pub(crate) fn row_ranges(
        &self,
        top: Id,
        wanted: &dyn Fn(usize) -> bool,
    ) -> Option<Cow<'_, [RowRange]>> {
        match &self.regions {
            _ if self.may_have_orphans => None,
            Some(regions) => regions.row_ranges(top).map(Cow::from),
            None if self.is_edited && self.may_have_files => {
                self.rows_of_files.as_ref()?.get(&top).map(|rows| Cow::from(&rows[..]))
            }
            None => (top == self.root).then(|| self.all_row_ranges(wanted).into()),
        }
    }

    /// A file has been built into tables of these lengths.
    pub(super) fn note_rows_of_file(&mut self, top: Id, before: &[u32]) {
        let after = self.table_lengths();
        let Some(rows_of_files) = &mut self.rows_of_files else { return };
        let grown = before.iter().zip(&after).enumerate().filter(|(_, (start, end))| start < end);
        let rows = grown.filter_map(|(kind, (&start, &end))| {
            let first = Id::new(kind, start as usize, self.grammar.kind_bits)?;
            Some(RowRange { first, len: end - start })
        });
        rows_of_files.insert(top, rows.collect());
    }

    /// An edit adds or frees a node at or below this one. Parents are freed first, so only the top of
    /// what is removed has far to climb.
    fn forget_rows_of_file(&mut self, node: Id) {
        let has_any = self.rows_of_files.as_ref().is_some_and(|files| !files.is_empty());
        let top = has_any.then(|| self.file_around(node)).flatten();
        if let (Some(top), Some(rows_of_files)) = (top, &mut self.rows_of_files) {
            rows_of_files.remove(&top);
        }
    }

    fn all_row_ranges(&self, wanted: &dyn Fn(usize) -> bool) -> Vec<RowRange> {
        let is_wanted = |&kind: &usize| self.tables.get(kind).is_some() && wanted(kind);
        let kinds = Vec::from_iter((LIST + 1..self.tables.len()).filter(is_wanted));
        let id =
            |kind, row| Id::new(kind, row, self.grammar.kind_bits).expect("a row that is taken");
        let mut all = Vec::new();
        let mut add = |kind: usize, rows: Range<usize>| {
            if !rows.is_empty() {
                all.push(RowRange { first: id(kind, rows.start), len: rows.len() as u32 });
            }
        };
        let mut add_written = |kind: usize, rows: Range<usize>| {
            let mut start = rows.start;
            if self.is_edited {
                for row in rows.clone().filter(|&row| !self.is_written(id(kind, row))) {
                    add(kind, start..row);
                    start = row + 1;
                }
            }
            add(kind, start..rows.end);
        };
        for page in 0..self.initial_size().div_ceil(PAGE) {
            kinds.iter().for_each(|&kind| add_written(kind, self.rows_in(page, kind)));
        }
        if self.is_edited {
            let ends = Vec::from_iter(lock(&self.vacancies).next.iter().map(|&rows| rows as usize));
            for kind in kinds {
                for start in (self.initial_rows(kind)..ends[kind]).step_by(PAGE) {
                    add_written(kind, start..ends[kind].min(start + PAGE));
                }
            }
        }
        all
    }

    /// An edit has put this slot's contents below `parent`.
    pub(crate) fn note_gain(&mut self, parent: Id, slot: Id) {
        self.is_edited = true;
        self.forget_rows_of_file(parent);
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
        } else {
            for node in new {
                regions.edit(region, |all| put_in(all, node, kind_bits));
            }
        }
    }

    /// The node is about to be freed.
    pub(super) fn note_loss(&mut self, node: Id) {
        if self.is_written(node) {
            self.is_edited = true;
            self.forget_rows_of_file(node);
        }
        let (Some(region), Some(regions)) = (self.region(node), &mut self.regions) else { return };
        if region == node {
            regions.forget(region);
        } else {
            regions.edit(region, |all| cut_out(all, node, self.grammar.kind_bits));
        }
    }
}

fn put_in(all: &mut Vec<RowRange>, node: Id, kind_bits: u32) {
    let end = |rows: RowRange| rank(rows.first, kind_bits) + rows.len;
    let index = all.partition_point(|rows| rank(rows.first, kind_bits) < rank(node, kind_bits));
    all.insert(index, RowRange { first: node, len: 1 });
    for later in [index + 1, index] {
        if (1..all.len()).contains(&later)
            && end(all[later - 1]) == rank(all[later].first, kind_bits)
        {
            all[later - 1].len += all.remove(later).len;
        }
    }
}

fn cut_out(all: &mut Vec<RowRange>, node: Id, kind_bits: u32) {
    let after = all.partition_point(|rows| rank(rows.first, kind_bits) <= rank(node, kind_bits));
    let Some(index) = after.checked_sub(1) else { return };
    let RowRange { first, len } = all[index];
    let before = rank(node, kind_bits) - rank(first, kind_bits);
    let Some(behind) = len.checked_sub(before + 1) else { return };
    let next = Id::new(node.kind(kind_bits), node.row(kind_bits) + 1, kind_bits);
    if let Some(next) = next.filter(|_| behind > 0) {
        all.insert(after, RowRange { first: next, len: behind });
    }
    all[index].len = before;
    if before == 0 {
        all.remove(index);
    }
}

/// Counts nodes by kind and then by row. No kind uses its last row, so two kinds never touch.
fn rank(node: Id, kind_bits: u32) -> u32 {
    node.word().rotate_right(kind_bits)
}
