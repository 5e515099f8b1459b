//! A *foreign* handle is one of another tree, in a cached value.
//!
//! That tree may be owned by a data field or by an earlier value, and so must outlive the value. A
//! tree that has foreign handles therefore drops all its values before an edit touches anything,
//! and those with such handles first, from the newest to the oldest.
//!
//! An equation can come by one in two ways: from a value that has one, or by asking a `Tree` for a
//! handle, on any thread. Only after one of those is a new value searched.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use crate::base::sync::{AtomicBool, Mutex, lock, unlocked};
use crate::runtime::node::Raw;
use crate::schema::declaration::Declaration;
use crate::unchecked::arena::EarlyDrop;

/// How often any tree has given out a handle. Relaxed is enough for this and for `are_there`:
/// whatever passes a handle to another thread orders them too.
static GIVEN: AtomicUsize = AtomicUsize::new(0);

#[derive(Default)]
pub(crate) struct ForeignHandles {
    are_there: AtomicBool,
    early_drops: Mutex<Vec<EarlyDrop>>,
    /// The first attribute that has had such a value, for a profile to name.
    pub(crate) cause: OnceLock<&'static Declaration>,
}

/// Tells whether an equation may have come by a foreign handle while it ran.
pub(crate) struct ForeignWatch(usize);

/// A search of one value for foreign handles.
pub struct HandleSearch {
    tree: usize,
    /// The addresses of the shared parts that have been searched.
    seen: FxHashSet<usize>,
}

pub(crate) fn note_handle_given() {
    GIVEN.fetch_add(1, Ordering::Relaxed);
}

impl ForeignWatch {
    #[inline]
    pub(crate) fn begin(holds_handles: bool) -> Option<ForeignWatch> {
        holds_handles.then(|| ForeignWatch(GIVEN.load(Ordering::Relaxed)))
    }

    /// Whether what the recipe has made must be searched.
    #[inline]
    pub(crate) fn has_doubts(watch: Option<ForeignWatch>, foreign: &ForeignHandles) -> bool {
        watch.is_some_and(|watch| watch.0 != GIVEN.load(Ordering::Relaxed) || foreign.are_there())
    }
}

impl ForeignHandles {
    #[inline]
    pub(crate) fn are_there(&self) -> bool {
        self.are_there.load(Ordering::Relaxed)
    }

    /// Notes a value with foreign handles, before it is lent.
    pub(crate) fn admit(&self, attribute: &'static Declaration, value: Option<EarlyDrop>) {
        self.cause.get_or_init(|| attribute);
        self.are_there.store(true, Ordering::Relaxed);
        lock(&self.early_drops).extend(value);
    }

    /// In the order in which they must be dropped.
    pub(crate) fn take(&mut self) -> Vec<EarlyDrop> {
        self.are_there = AtomicBool::default();
        std::mem::take(unlocked(&mut self.early_drops)).into_iter().rev().collect()
    }
}

impl HandleSearch {
    pub(crate) fn of(tree: Raw<'_>) -> HandleSearch {
        HandleSearch { tree: tree.tree(), seen: FxHashSet::default() }
    }

    #[inline]
    pub fn holds(&self, node: Raw<'_>) -> bool {
        node.tree() == self.tree
    }

    /// Whether this shared part is met for the first time.
    pub(crate) fn is_new(&mut self, address: usize) -> bool {
        self.seen.insert(address)
    }
}
