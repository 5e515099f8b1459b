//! The lists of children.

use rustc_hash::FxHashMap;

use crate::base::id::Id;
use crate::base::sync::{OnceLock, set_once};
use crate::unchecked::segments::Segments;

/// Those that a tree was built with share one allocation, until an edit changes them.
#[derive(Default)]
pub(super) struct Lists {
    /// Where in `items` each of the initial lists starts, and its length.
    initial: Vec<(u32, u32)>,
    items: Vec<Id>,
    changed: FxHashMap<usize, Vec<Id>>,
    later: Segments<OnceLock<Vec<Id>>>,
}

/// Past the end of `items`.
const ELSEWHERE: (u32, u32) = (u32::MAX, 0);

impl Lists {
    pub(super) fn initial_len(&self) -> usize {
        self.initial.len()
    }

    /// Adds an initial list, and returns the position of its first item for
    /// [`set_item`](Self::set_item).
    #[inline]
    pub(super) fn push(&mut self, len: usize) -> usize {
        let start = self.items.len();
        assert!(start + len < u32::MAX as usize, "a tree has fewer than 2^32 items in lists");
        self.initial.push((start as u32, len as u32));
        self.items.resize(start + len, Id::NONE);
        start
    }

    #[inline]
    pub(super) fn set_item(&mut self, position: usize, item: Id) {
        self.items[position] = item;
    }

    /// Gives items to an initial list that has none.
    pub(super) fn refill(&mut self, row: usize, items: &[Id]) {
        let start = self.push(items.len());
        self.items[start..].copy_from_slice(items);
        self.initial.swap_remove(row);
    }

    pub(super) fn shrink(&mut self) {
        self.initial.shrink_to_fit();
        self.items.shrink_to_fit();
    }

    /// Fills a vacant row past the initial lists.
    pub(super) fn add(&self, row: usize, items: Vec<Id>) {
        set_once(self.later.at(row - self.initial.len()), items);
    }

    #[inline]
    pub(super) fn get(&self, row: usize) -> &[Id] {
        self.packed(row).unwrap_or_else(|| self.unpacked(row))
    }

    pub(super) fn get_mut(&mut self, row: usize) -> &mut Vec<Id> {
        if let Some(items) = self.packed(row).map(<[Id]>::to_vec) {
            self.initial[row] = ELSEWHERE;
            self.changed.insert(row, items);
        }
        let items = match row.checked_sub(self.initial.len()) {
            None => self.changed.get_mut(&row),
            Some(later) => self.later.get_mut(later).and_then(OnceLock::get_mut),
        };
        items.expect("a live list")
    }

    pub(super) fn free(&mut self, row: usize) {
        match row.checked_sub(self.initial.len()) {
            None => {
                self.initial[row] = ELSEWHERE;
                self.changed.remove(&row);
            }
            Some(later) => drop(self.later.get_mut(later).and_then(OnceLock::take)),
        }
    }

    #[inline]
    fn packed(&self, row: usize) -> Option<&[Id]> {
        let &(start, len) = self.initial.get(row)?;
        self.items.get(start as usize..start as usize + len as usize)
    }

    #[inline(never)]
    fn unpacked(&self, row: usize) -> &[Id] {
        let items = match row.checked_sub(self.initial.len()) {
            None => self.changed.get(&row),
            Some(later) => self.later.get(later).and_then(OnceLock::get),
        };
        items.expect("a live list")
    }
}
