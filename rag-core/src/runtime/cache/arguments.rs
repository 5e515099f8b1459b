//! A cell for each node and list of arguments.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::base::id::Id;
use crate::base::sync::{Mutex, MutexGuard, lock, unlocked};
use crate::base::sync::{OnceLock, set_once};
use crate::unchecked::grid::Tag;
use crate::unchecked::segments::Segments;

/// An attribute's arguments, as its cache keeps them.
pub trait Arguments: Hash + Eq + Send + Sync + 'static {}

impl<K: Hash + Eq + Send + Sync + 'static> Arguments for K {}

/// Several locks, so that threads seldom meet.
const SHARDS: usize = 8;

/// Numbers the instances of one attribute densely.
pub(crate) struct ArgumentTable<K, C> {
    numbers: Numbers,
    entries: Segments<Entry<K, C>>,
}

#[derive(Default)]
struct Numbers([Mutex<Shard>; SHARDS]);

#[derive(Default)]
struct Shard {
    /// Each number stands beside its hash, so that growing hashes nothing again.
    numbers: HashTable<(u32, u32)>,
    issued: u32,
    freed: Vec<u32>,
}

pub(crate) struct Entry<K, C> {
    /// With its hash, which a lawless `Hash` would not give twice.
    key: OnceLock<(Id, K, u32)>,
    pub(crate) cell: C,
    pub(crate) tag: Tag,
}

impl<K, C> Entry<K, C> {
    #[inline]
    pub(crate) fn key(&self) -> &(Id, K, u32) {
        self.key.get().expect("an issued number")
    }

    /// The arguments and the cell.
    pub(crate) fn into_parts(self) -> (K, C) {
        (self.key.into_inner().expect("an issued number").1, self.cell)
    }
}

impl<K, C: Default> Default for Entry<K, C> {
    fn default() -> Self {
        Entry { key: OnceLock::default(), cell: C::default(), tag: Tag::default() }
    }
}

impl<K: Arguments, C: Default> ArgumentTable<K, C> {
    pub(crate) fn new() -> Self {
        ArgumentTable { numbers: Numbers::default(), entries: Segments::default() }
    }

    #[inline]
    pub(crate) fn number(&self, node: Id, arguments: K, kind_bits: u32) -> u32 {
        let hash = hash_of(node, &arguments, kind_bits);
        let is_key = |number: u32| self.is_number_of(number, node, &arguments);
        match self.numbers.find(hash, &is_key) {
            Ok(number) => number,
            Err(mut shard) => {
                let number = shard.issue(hash);
                set_once(&self.entry(number).key, (node, arguments, hash));
                number
            }
        }
    }

    /// The number of these arguments, if they have one.
    pub(crate) fn find(&self, node: Id, arguments: &K, kind_bits: u32) -> Option<u32> {
        let is_key = |number: u32| self.is_number_of(number, node, arguments);
        self.numbers.find(hash_of(node, arguments, kind_bits), &is_key).ok()
    }

    #[inline]
    fn is_number_of(&self, number: u32, node: Id, arguments: &K) -> bool {
        let key = self.existing(number).and_then(|entry| entry.key.get());
        key.is_some_and(|key| key.0 == node && key.1 == *arguments)
    }

    #[inline]
    pub(crate) fn entry(&self, number: u32) -> &Entry<K, C> {
        self.entries.at(number as usize)
    }

    #[inline]
    pub(crate) fn existing(&self, number: u32) -> Option<&Entry<K, C>> {
        self.entries.get(number as usize)
    }

    #[inline]
    pub(crate) fn issued(&self, number: u32) -> Option<&Entry<K, C>> {
        self.existing(number).filter(|entry| entry.key.get().is_some())
    }

    /// Past the last number that was issued.
    pub(crate) fn bound(&self) -> usize {
        self.entries.bound()
    }

    /// Frees the number, and returns what has to be dropped.
    pub(crate) fn remove(&mut self, number: u32) -> Option<Entry<K, C>> {
        let entry = self.entries.get_mut(number as usize)?;
        self.numbers.free(number, entry.key.get()?.2);
        Some(std::mem::take(entry))
    }
}

impl Numbers {
    /// The number that `is_key`, or else the shard in which there is none.
    #[inline]
    fn find(&self, hash: u32, is_key: &dyn Fn(u32) -> bool) -> Result<u32, MutexGuard<'_, Shard>> {
        // A user's `==` may read this very attribute, so it runs outside the lock.
        let first = self.first_with(hash)?;
        if is_key(first) { Ok(first) } else { self.find_other(hash, vec![first], is_key) }
    }

    #[inline]
    fn first_with(&self, hash: u32) -> Result<u32, MutexGuard<'_, Shard>> {
        let shard = lock(&self.0[shard_of(hash)]);
        let found = shard.numbers.find(widen(hash), |&(other, _)| other == hash);
        found.map(|&(_, number)| number).ok_or(shard)
    }

    /// `unequal` is sorted.
    #[cold]
    fn find_other(
        &self,
        hash: u32,
        mut unequal: Vec<u32>,
        is_key: &dyn Fn(u32) -> bool,
    ) -> Result<u32, MutexGuard<'_, Shard>> {
        loop {
            let shard = lock(&self.0[shard_of(hash)]);
            let is_candidate = |&(other, number): &(u32, u32)| {
                other == hash && unequal.binary_search(&number).is_err()
            };
            let all = shard.numbers.iter_hash(widen(hash)).filter(|entry| is_candidate(entry));
            let candidates = Vec::from_iter(all.map(|&(_, number)| number));
            if candidates.is_empty() {
                return Err(shard);
            }
            drop(shard);
            if let Some(&number) = candidates.iter().find(|&&number| is_key(number)) {
                return Ok(number);
            }
            unequal.extend(candidates);
            unequal.sort_unstable();
        }
    }

    fn free(&mut self, number: u32, hash: u32) {
        let shard = unlocked(&mut self.0[shard_of(hash)]);
        if let Ok(entry) = shard.numbers.find_entry(widen(hash), |&(_, other)| other == number) {
            entry.remove();
            shard.freed.push(number);
        }
    }
}

impl Shard {
    fn issue(&mut self, hash: u32) -> u32 {
        let number = self.freed.pop().unwrap_or_else(|| {
            let first = self.issued.checked_mul(SHARDS as u32);
            self.issued += 1;
            first.expect("an attribute has fewer than 2^32 instances") + shard_of(hash) as u32
        });
        self.numbers.insert_unique(widen(hash), (hash, number), |&(hash, _)| widen(hash));
        number
    }
}

/// Nodes in neighbouring rows are often asked the same, so they get neighbouring buckets.
#[inline]
fn hash_of<K: Hash>(node: Id, arguments: &K, kind_bits: u32) -> u32 {
    const NEIGHBOURS: u32 = 8;
    let offset = node.row(kind_bits) as u32 % NEIGHBOURS;
    let hash = FxBuildHasher.hash_one((node.word() - (offset << kind_bits), arguments));
    (hash as u32).wrapping_add(offset)
}

#[inline]
fn shard_of(hash: u32) -> usize {
    (hash >> (u32::BITS - SHARDS.ilog2())) as usize
}

/// The table takes a bucket from the low end of a hash, and its control byte from the high end.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash.wrapping_mul(0x9E37_79B9)) << 32 | u64::from(hash)
}
