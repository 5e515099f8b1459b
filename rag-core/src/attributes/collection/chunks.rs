//! The items of a survey, in chunks that it shares with the parts that are cached for sublists.
//!
//! After an edit most chunks are the same as before, and are neither sorted nor compared again.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::gathered::{Agree, ByTarget};
use crate::base::id::Id;

pub(super) struct Chunks<T> {
    /// In document order. None is empty.
    chunks: Vec<Chunk<T>>,
    index: Index,
}

type Chunk<T> = Arc<ByTarget<T>>;

/// The chunks that have items for each target. It is made once searching them all has cost as much.
#[derive(Default)]
struct Index {
    searched: AtomicUsize,
    entries: usize,
    chunks: OnceLock<FxHashMap<Id, Vec<usize>>>,
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Chunks { chunks: Vec::new(), index: Index::default() }
    }
}

impl<T> Chunks<T> {
    pub(super) fn add(&mut self, items: ByTarget<T>) {
        if items.targets().len() > 0 {
            self.index.entries += items.targets().len();
            self.chunks.push(Arc::new(items));
        }
    }

    pub(super) fn share(&mut self, later: &Chunks<T>) {
        self.index.entries += later.index.entries;
        self.chunks.extend_from_slice(&later.chunks);
    }

    /// The items for one target, in order.
    pub(super) fn of(&self, target: Id) -> impl Iterator<Item = &T> {
        let targets = |chunk: usize| self.chunks[chunk].targets().collect();
        let (found, all) = match self.index.find(target, self.chunks.len(), &targets) {
            Some(found) => (found, 0..0),
            None => (&[][..], 0..self.chunks.len()),
        };
        found.iter().copied().chain(all).flat_map(move |chunk| self.chunks[chunk].of(target))
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &T> {
        self.chunks.iter().flat_map(|chunk| chunk.items())
    }

    pub(super) fn weight(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.weight()).sum()
    }
}

impl<T: Clone> Chunks<T> {
    /// The targets whose items do not agree, and perhaps some whose items have changed chunks.
    pub(super) fn differences(&self, other: &Self, agree: Agree<'_, T>) -> Vec<Id> {
        let mut old = &self.chunks[..];
        let mut new = &other.chunks[..];
        let mut found = Vec::new();
        let is_shared = |old: Option<&Chunk<T>>, new: Option<&Chunk<T>>| {
            old.zip(new).is_some_and(|(old, new)| Arc::ptr_eq(old, new))
        };
        while is_shared(old.first(), new.first()) {
            old = &old[1..];
            new = &new[1..];
        }
        while is_shared(old.last(), new.last()) {
            old = &old[..old.len() - 1];
            new = &new[..new.len() - 1];
        }
        let mut compare =
            |old: &ByTarget<T>, new: &ByTarget<T>| found.extend(old.differences(new, agree));
        match (old, new) {
            ([], [new]) => compare(&ByTarget::default(), new),
            ([old], []) => compare(old, &ByTarget::default()),
            _ if old.len() == new.len() => {
                let pairs = old.iter().zip(new).filter(|(old, new)| !Arc::ptr_eq(old, new));
                pairs.for_each(|(old, new)| compare(old, new));
            }
            _ => compare(&joined(old), &joined(new)),
        }
        found
    }
}

fn joined<T: Clone>(chunks: &[Chunk<T>]) -> ByTarget<T> {
    let mut all = ByTarget::default();
    for chunk in chunks {
        for target in chunk.targets() {
            chunk.of(target).iter().for_each(|item| all.add(target, item.clone()));
        }
    }
    all
}

impl Index {
    /// `None` while it is cheaper to search all.
    fn find(
        &self,
        target: Id,
        chunks: usize,
        targets: &dyn Fn(usize) -> Vec<Id>,
    ) -> Option<&[usize]> {
        const FEW: usize = 4;
        let is_due = || self.searched.fetch_add(chunks, Ordering::Relaxed) > self.entries;
        if chunks <= FEW || (self.chunks.get().is_none() && !is_due()) {
            return None;
        }
        let index = self.chunks.get_or_init(|| {
            let mut index = FxHashMap::<Id, Vec<usize>>::default();
            for chunk in 0..chunks {
                targets(chunk).into_iter().for_each(|to| index.entry(to).or_default().push(chunk));
            }
            index
        });
        Some(index.get(&target).map_or(&[], Vec::as_slice))
    }
}
