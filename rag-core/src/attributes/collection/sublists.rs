//! Cuts a long list into sublists, and those into shorter ones, so that a survey after an edit in
//! one passes over the rest.
//!
//! Where a sublist ends depends on the ids of its items. So most sublists outlast an insertion
//! elsewhere.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use crate::base::id::Id;

/// A list up to this long is not cut.
pub(super) const LONG_LIST: usize = 48;
/// The bounds on the length of the shortest sublists. Each further level is ten times as long.
const FEWEST: usize = 7;
const MOST: usize = 24;
/// Between `FEWEST` and `MOST` items, a sublist ends after one item in so many.
const ODDS: usize = 4;

/// Some neighbours in a list. Two sublists are equal if they have the same field and items.
#[derive(Clone)]
pub(super) struct Sublist(Arc<Contents>);

struct Contents {
    field: usize,
    /// The words of their ids, which compare faster.
    items: Box<[u32]>,
    inner: OnceLock<Vec<Sublist>>,
}

impl Sublist {
    /// The few sublists that hold all of the list in this field.
    pub(super) fn cut(field: usize, list: &[Id]) -> Vec<Sublist> {
        cut(field, &Vec::from_iter(list.iter().map(|item| item.word())))
    }

    pub(super) fn field(&self) -> usize {
        self.0.field
    }

    pub(super) fn items(&self) -> impl DoubleEndedIterator<Item = Id> {
        self.0.items.iter().copied().filter_map(Id::from_word)
    }

    /// The shorter sublists that hold the same items between them. The shortest have none.
    pub(super) fn inner(&self) -> &[Sublist] {
        let Contents { field, items, inner, .. } = &*self.0;
        if items.len() <= MOST { &[] } else { inner.get_or_init(|| cut(*field, items)) }
    }
}

fn cut(field: usize, mut rest: &[u32]) -> Vec<Sublist> {
    let scale = 10_usize.pow((rest.len() / (MOST + 1)).max(1).ilog10());
    let mut sublists = Vec::new();
    let bound = u32::MAX / (ODDS * scale) as u32;
    while !rest.is_empty() {
        let longest = rest.len().min(MOST * scale);
        let len = (FEWEST * scale..longest).find(|&len| mixed(rest[len - 1]) < bound);
        let items =
            rest.split_off(..len.unwrap_or(longest)).expect("it is no longer than the rest");
        sublists.push(Sublist(Arc::new(Contents {
            field,
            items: items.into(),
            inner: OnceLock::new(),
        })));
    }
    sublists
}

/// Ids follow each other, and ends at even distances might never fall into step after an insertion.
fn mixed(word: u32) -> u32 {
    let spread = word.wrapping_mul(0x9E37_79B9);
    (spread ^ spread >> 15).wrapping_mul(0x85EB_CA6B)
}

impl PartialEq for Sublist {
    fn eq(&self, Sublist(other): &Sublist) -> bool {
        Arc::ptr_eq(&self.0, other) || (self.0.field == other.field && self.0.items == other.items)
    }
}

impl Eq for Sublist {}

impl Hash for Sublist {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let items = &self.0.items;
        (items[0], items[items.len() / 2], items[items.len() - 1], items.len()).hash(state);
    }
}
