//! *Guests* are handles of another tree in a cached value.
//!
//! That tree may be owned by a data field or by an earlier value, and so must outlive the value. A
//! tree that has guests therefore drops all its values before an edit touches anything, and those
//! with guests first, from the newest to the oldest.
//!
//! An equation can come by a guest in two ways: from a value that has one, or by asking a `Tree`
//! for a handle, on any thread. Only after one of those is a new value searched.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::node::Raw;
use crate::base::sync::{AtomicBool, Mutex, lock, unlocked};
use crate::schema::declaration::Declaration;
use crate::unchecked::arena::Lodger;

/// How often any tree has given out a handle. Relaxed is enough, here and for the flag: whatever
/// passes a handle to another thread orders the count too.
static GIVEN: AtomicUsize = AtomicUsize::new(0);

#[derive(Default)]
pub(crate) struct Guests {
    are_there: AtomicBool,
    lodgers: Mutex<Vec<Lodger>>,
    /// The first attribute that has had such a value, for a profile to name.
    pub(crate) cause: OnceLock<&'static Declaration>,
}

/// Begun before a recipe runs.
pub(super) struct Watch(usize);

/// A search of one value for guests.
pub struct Home {
    tree: usize,
    /// The addresses of the shared parts that have been searched.
    seen: FxHashSet<usize>,
}

pub(crate) fn note_handle_given() {
    GIVEN.fetch_add(1, Ordering::Relaxed);
}

impl Watch {
    #[inline]
    pub(super) fn begin(holds_handles: bool) -> Option<Watch> {
        holds_handles.then(|| Watch(GIVEN.load(Ordering::Relaxed)))
    }

    /// Whether what the recipe has made must be searched.
    #[inline]
    pub(super) fn has_doubts(watch: Option<Watch>, guests: &Guests) -> bool {
        watch.is_some_and(|watch| watch.0 != GIVEN.load(Ordering::Relaxed) || guests.are_there())
    }
}

impl Guests {
    #[inline]
    pub(crate) fn are_there(&self) -> bool {
        self.are_there.load(Ordering::Relaxed)
    }

    /// Before the value is lent.
    pub(super) fn admit(&self, attribute: &'static Declaration, value: Option<Lodger>) {
        self.cause.get_or_init(|| attribute);
        self.are_there.store(true, Ordering::Relaxed);
        lock(&self.lodgers).extend(value);
    }

    /// In the order in which they must be dropped.
    pub(super) fn take(&mut self) -> Vec<Lodger> {
        self.are_there = AtomicBool::default();
        std::mem::take(unlocked(&mut self.lodgers)).into_iter().rev().collect()
    }
}

impl Home {
    pub(super) fn of(tree: Raw<'_>) -> Home {
        Home { tree: tree.tree(), seen: FxHashSet::default() }
    }

    #[inline]
    pub fn holds(&self, node: Raw<'_>) -> bool {
        node.tree() == self.tree
    }

    /// Whether this shared part is met for the first time.
    pub(crate) fn meets(&mut self, address: usize) -> bool {
        self.seen.insert(address)
    }
}
