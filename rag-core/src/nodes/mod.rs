//! The nodes of a tree: a table for each kind of node. Knows nothing of attributes.
//!
//! A node is *written* if the user has put it there, and else *computed*. The rows that the tree
//! was built with are its *initial* ones, and lie in one block. *Later* rows are added while others
//! read.

pub(crate) mod build;
pub(crate) mod compare;
pub(crate) mod extent;
pub(crate) mod grammar;
pub(crate) mod header;
pub(crate) mod joint;
mod lists;
pub(crate) mod mask;
pub(crate) mod moving;
pub(crate) mod proxy;
pub(crate) mod regions;
mod spans;
pub(crate) mod table;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::grammar::{Grammar, Kind};
use self::header::Header;
use self::lists::Lists;
use self::regions::{Regions, RowRange};
use self::spans::Spans;
use self::table::Tables;
use crate::base::id::{Id, LIST};
use crate::base::sync::{Mutex, unlocked};
use crate::unchecked::blocks::{Block, HasBlocks};

/// The nodes that a tree was built with are cut, in preorder, into *pages* of this many.
pub(crate) const PAGE: usize = 4096;

/// Nodes can be added through a shared reference, and never move. Changing or removing one
/// takes a unique reference.
pub(crate) struct Nodes {
    pub(crate) grammar: &'static Grammar,
    pub(crate) root: Id,
    pub(crate) tables: Tables,
    lists: Lists,
    spans: Spans,
    /// Present if the tree is cut into regions, which only a tracked one is.
    pub(crate) regions: Option<Regions>,
    /// By kind: how many nodes the tree was built with.
    initial_rows: Box<[u32]>,
    /// By page and kind: how many of those stand in it or before it. Empty if there are regions.
    pages: Vec<u32>,
    /// By top: the rows of each file that the tree was built with, until nodes come or go in it.
    /// `None` in a tracked tree, which scans only regions.
    rows_of_files: Option<FxHashMap<Id, Box<[RowRange]>>>,
    /// Whether a written node has come or gone since the tree was built.
    pub(crate) is_edited: bool,
    /// Whether an edit has failed halfway, and so may have left nodes that no parent holds.
    pub(crate) may_have_orphans: bool,
    /// Whether there may be loaded files, whose nodes are written but in no list of the root.
    pub(crate) may_have_files: bool,
    vacancies: Mutex<Vacancies>,
    /// How often each later row has been freed, by kind. An initial row is never used again.
    generations: Vec<Vec<u32>>,
}

/// The rows that a new node may take.
struct Vacancies {
    /// By kind: the first row that was never used.
    next: Box<[u32]>,
    /// By kind, up to the last that has had any.
    freed: Vec<Vec<u32>>,
}

impl Nodes {
    #[inline]
    pub(crate) fn kind(&self, id: Id) -> usize {
        id.kind(self.grammar.kind_bits)
    }

    #[inline]
    pub(crate) fn row(&self, id: Id) -> usize {
        id.row(self.grammar.kind_bits)
    }

    #[inline]
    pub(crate) fn kind_info(&self, id: Id) -> &'static Kind {
        &self.grammar.kinds[self.kind(id)]
    }

    #[inline]
    pub(crate) fn is_list(&self, slot: Id) -> bool {
        slot != Id::NONE && self.kind(slot) == LIST
    }

    /// `None` once the node is removed.
    #[inline]
    pub(crate) fn header(&self, id: Id) -> Option<&Header> {
        Some(self.header_and_slots(id)?.0)
    }

    /// The region of a written node, if the tree is cut into regions.
    pub(crate) fn region(&self, id: Id) -> Option<Id> {
        self.regions.as_ref().and_then(|_| self.header(id)?.region())
    }

    pub(crate) fn is_file(&self, id: Id) -> bool {
        self.header(id).is_some_and(Header::is_of_file)
    }

    /// The written top of the loaded file in which a node lies.
    pub(crate) fn file_around(&self, mut id: Id) -> Option<Id> {
        while self.may_have_files && id != Id::NONE {
            let header = self.header(id)?;
            if header.is_of_file() {
                return Some(header.original().unwrap_or(id));
            }
            id = header.parent;
        }
        None
    }

    /// The header and the child fields. `None` once the node is removed.
    #[inline]
    pub(crate) fn header_and_slots(&self, id: Id) -> Option<(&Header, &[Id])> {
        self.tables.get(self.kind(id))?.header_and_slots(self.row(id))
    }

    pub(crate) fn header_mut(&mut self, id: Id) -> &mut Header {
        let kind = self.kind(id);
        let row = self.row(id);
        self.tables.get_mut(kind).header_and_slots_mut(row).0
    }

    /// What each child field holds: a node, a list, or [`Id::NONE`].
    #[inline]
    pub(crate) fn slots(&self, id: Id) -> &[Id] {
        self.header_and_slots(id).map_or(&[], |(_, slots)| slots)
    }

    pub(crate) fn slots_mut(&mut self, id: Id) -> &mut [Id] {
        let kind = self.kind(id);
        let row = self.row(id);
        self.tables.get_mut(kind).header_and_slots_mut(row).1
    }

    #[inline]
    pub(crate) fn data(&self, id: Id, field: usize) -> &dyn std::any::Any {
        self.tables.get(self.kind(id)).expect("a live node").data(self.row(id), field)
    }

    pub(crate) fn data_mut(&mut self, id: Id, field: usize) -> &mut dyn std::any::Any {
        let kind = self.kind(id);
        let row = self.row(id);
        self.tables.get_mut(kind).data_mut(row, field)
    }

    #[inline]
    pub(crate) fn list(&self, list: Id) -> &[Id] {
        self.lists.get(self.row(list))
    }

    pub(crate) fn list_mut(&mut self, list: Id) -> &mut Vec<Id> {
        let row = self.row(list);
        self.lists.get_mut(row)
    }

    /// Visits the nodes in one child field, through any options and lists.
    #[inline]
    pub(crate) fn each_in_slot(&self, slot: Id, visit: &mut impl FnMut(Id)) {
        if self.is_list(slot) {
            self.each_in_list(slot, visit);
        } else if slot != Id::NONE {
            visit(slot);
        }
    }

    fn each_in_list(&self, list: Id, visit: &mut impl FnMut(Id)) {
        for &item in self.list(list) {
            self.each_in_slot(item, visit);
        }
    }

    /// The list that holds `node`, and its index there, given its index in the outermost list.
    pub(crate) fn find_in_list(&self, list: Id, index: usize, node: Id) -> Option<(Id, usize)> {
        let item = self.list(list)[index];
        if !self.is_list(item) {
            return (item == node).then_some((list, index));
        }
        (0..self.list(item).len()).find_map(|index| self.find_in_list(item, index, node))
    }

    /// What a node or a list holds directly.
    #[inline]
    pub(crate) fn contents(&self, slot: Id) -> &[Id] {
        if slot == Id::NONE {
            &[]
        } else if self.is_list(slot) {
            self.list(slot)
        } else {
            self.slots(slot)
        }
    }

    /// What all slots below a node hold, in no promised order. Each takes constant time.
    pub(crate) fn all_below(&self, top: Id) -> impl Iterator<Item = Id> {
        let mut open = Vec::new();
        let mut rest = self.contents(top);
        std::iter::from_fn(move || {
            while rest.is_empty() {
                rest = open.pop()?;
            }
            let slot = *rest.split_off_first()?;
            open.push(self.contents(slot));
            Some(slot)
        })
    }

    /// How many nodes of this kind the tree was built with.
    #[inline]
    pub(crate) fn initial_rows(&self, kind: usize) -> usize {
        self.initial_rows[kind] as usize
    }

    /// How many nodes the tree was built with.
    pub(crate) fn initial_size(&self) -> usize {
        self.initial_rows[LIST + 1..].iter().map(|&rows| rows as usize).sum()
    }

    /// The rows of one kind in a page.
    #[inline]
    fn rows_in(&self, page: usize, kind: usize) -> Range<usize> {
        let end = |page: usize| match self.pages.get(page * self.tables.len() + kind) {
            Some(&rows) => rows as usize,
            None => self.initial_rows(kind),
        };
        page.checked_sub(1).map_or(0, end)..end(page)
    }

    pub(crate) fn generation(&self, id: Id) -> u32 {
        let Some(later) = self.row(id).checked_sub(self.initial_rows(self.kind(id))) else {
            return u32::from(self.header(id).is_none());
        };
        self.generations.get(self.kind(id)).and_then(|rows| rows.get(later)).copied().unwrap_or(0)
    }

    /// Frees one node or list, but not what it holds.
    pub(crate) fn free(&mut self, id: Id) {
        let kind = self.kind(id);
        let row = self.row(id);
        if kind == LIST {
            self.lists.free(row);
            self.spans.shifts_mut().remove(&id);
        } else {
            self.note_loss(id);
            if let Some(later) = row.checked_sub(self.initial_rows(kind)) {
                self.generations.resize_with(self.tables.len(), Vec::new);
                let generations = &mut self.generations[kind];
                generations.resize(generations.len().max(later + 1), 0);
                generations[later] += 1;
            }
            self.tables.get_mut(kind).free(row);
        }
        // A row is retired before its generation could repeat.
        if row >= self.initial_rows(kind) && self.generation(id) < u32::MAX {
            let freed = &mut unlocked(&mut self.vacancies).freed;
            freed.resize_with(freed.len().max(kind + 1), Vec::new);
            freed[kind].push(row as u32);
        }
    }
}

impl HasBlocks for Nodes {
    type Header = Header;
    type Layout = Grammar;

    fn layout(&self) -> &'static Grammar {
        self.grammar.base()
    }

    fn blocks(&self) -> impl Iterator<Item = Block<'_, Header>> {
        self.tables.initial_blocks()
    }
}
