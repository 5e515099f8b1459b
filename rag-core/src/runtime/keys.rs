//! A cell for each node and list of arguments.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::base::id::Id;
use crate::base::segments::Segments;
use crate::base::sync::{Mutex, OnceLock, lock, unlocked};
use crate::unchecked::grid::Tag;

/// An attribute's arguments, as its cache keeps them.
pub trait Arguments: Hash + Eq + Send + Sync + 'static {}

impl<K: Hash + Eq + Send + Sync + 'static> Arguments for K {}

/// Several locks, so that threads seldom meet.
const SHARDS: usize = 8;

/// Numbers the instances of one attribute densely.
pub(crate) struct Keys<K, C> {
    shards: [Mutex<Shard>; SHARDS],
    entries: Segments<Entry<K, C>>,
}

#[derive(Default)]
struct Shard {
    /// Each number stands beside its hash, so that growing hashes nothing again.
    numbers: HashTable<(u32, u32)>,
    issued: u32,
    freed: Vec<u32>,
}

struct Entry<K, C> {
    /// With its hash, which a lawless `Hash` would not give twice.
    key: OnceLock<(Id, K, u32)>,
    cell: C,
    tag: Tag,
}

impl<K, C: Default> Default for Entry<K, C> {
    fn default() -> Self {
        Entry { key: OnceLock::new(), cell: C::default(), tag: Tag::default() }
    }
}

impl<K: Arguments, C: Default> Keys<K, C> {
    pub(crate) fn new() -> Self {
        Keys { shards: Default::default(), entries: Segments::default() }
    }

    pub(crate) fn number(&self, node: Id, arguments: K, kind_bits: u32) -> u32 {
        let hash = hash_of(node, &arguments, kind_bits);
        let mut unequal = Vec::new();
        loop {
            let mut shard = lock(&self.shards[shard_of(hash)]);
            let is_candidate = |&(other, number): &(u32, u32)| {
                other == hash && unequal.binary_search(&number).is_err()
            };
            let Some(&(_, number)) = shard.numbers.find(spread(hash), is_candidate) else {
                return self.issue(&mut shard, (node, arguments, hash));
            };
            // A user's `==` may read this very attribute, so it runs outside the lock.
            let others = (!unequal.is_empty()).then(|| {
                let all = shard.numbers.iter_hash(spread(hash)).filter(|entry| is_candidate(entry));
                all.map(|&(_, number)| number).collect::<Vec<_>>()
            });
            drop(shard);
            let candidates = others.as_deref().unwrap_or(std::slice::from_ref(&number));
            let is_key = |&&number: &&u32| {
                let key = self.key(number);
                key.0 == node && key.1 == arguments
            };
            if let Some(&number) = candidates.iter().find(is_key) {
                return number;
            }
            unequal.extend(candidates);
            unequal.sort_unstable();
        }
    }

    #[inline]
    fn issue(&self, shard: &mut Shard, key: (Id, K, u32)) -> u32 {
        let hash = key.2;
        let number = shard.freed.pop().unwrap_or_else(|| {
            let first = shard.issued.checked_mul(SHARDS as u32);
            shard.issued += 1;
            first.expect("an attribute has fewer than 2^32 instances") + shard_of(hash) as u32
        });
        self.entries.at(number as usize).key.get_or_init(|| key);
        shard.numbers.insert_unique(spread(hash), (hash, number), |&(hash, _)| spread(hash));
        number
    }

    #[inline]
    pub(crate) fn key(&self, number: u32) -> &(Id, K, u32) {
        self.entries.at(number as usize).key.get().expect("an issued number")
    }

    #[inline]
    pub(crate) fn cell(&self, number: u32) -> &C {
        &self.entries.at(number as usize).cell
    }

    #[inline]
    pub(crate) fn tagged(&self, number: u32) -> Option<(&C, &Tag)> {
        self.entries.get(number as usize).map(|entry| (&entry.cell, &entry.tag))
    }

    /// Past the last number that was issued.
    pub(crate) fn bound(&self) -> usize {
        self.entries.bound()
    }

    /// Frees the number, and returns its arguments and its cell.
    pub(crate) fn remove(&mut self, number: u32) -> Option<(K, C)> {
        let entry = self.entries.get_mut(number as usize)?;
        let (_, arguments, hash) = entry.key.take()?;
        let shard = unlocked(&mut self.shards[shard_of(hash)]);
        let cell = std::mem::take(&mut entry.cell);
        shard.numbers.find_entry(spread(hash), |&(_, other)| other == number).ok()?.remove();
        shard.freed.push(number);
        Some((arguments, cell))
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

/// The table takes a bucket from the low end of a hash, and a tag from the high end.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash.wrapping_mul(0x9E37_79B9)) << 32 | u64::from(hash)
}
