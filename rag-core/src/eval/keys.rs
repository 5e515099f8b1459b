//! A cell for each node and list of arguments.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::nodes::id::Id;
use crate::nodes::slab::Segments;
use crate::sync::{Mutex, OnceLock, lock, unlocked};

/// An attribute's arguments, as its cache keeps them.
pub trait Key: Hash + Eq + Send + Sync + 'static {}

impl<K: Hash + Eq + Send + Sync + 'static> Key for K {}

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
    key: OnceLock<(Id, K)>,
    cell: C,
}

impl<K, C: Default> Default for Entry<K, C> {
    fn default() -> Self {
        Entry { key: OnceLock::new(), cell: C::default() }
    }
}

impl<K: Key, C: Default> Keys<K, C> {
    pub(crate) fn new() -> Self {
        Keys { shards: Default::default(), entries: Segments::default() }
    }

    pub(crate) fn number(&self, node: Id, arguments: K, kind_bits: u32) -> u32 {
        let key = (node, arguments);
        let (hash, shard_number) = hash_and_shard(&key, kind_bits);
        let mut shard = lock(&self.shards[shard_number]);
        let is_key = |&(other, number): &(u32, u32)| other == hash && *self.key(number) == key;
        if let Some(&(_, number)) = shard.numbers.find(spread(hash), is_key) {
            return number;
        }
        let number = shard.freed.pop().unwrap_or_else(|| {
            shard.issued += 1;
            (shard.issued - 1) * SHARDS as u32 + shard_number as u32
        });
        self.entries.at(number as usize).key.get_or_init(|| key);
        shard.numbers.insert_unique(spread(hash), (hash, number), |&(hash, _)| spread(hash));
        number
    }

    #[inline]
    pub(crate) fn key(&self, number: u32) -> &(Id, K) {
        self.entries.at(number as usize).key.get().expect("an issued number")
    }

    #[inline]
    pub(crate) fn cell(&self, number: u32) -> &C {
        &self.entries.at(number as usize).cell
    }

    /// Frees the number, and returns its cell.
    pub(crate) fn remove(&mut self, number: u32, kind_bits: u32) -> Option<&mut C> {
        let entry = self.entries.get_mut(number as usize)?;
        let (hash, shard) = hash_and_shard(&entry.key.take()?, kind_bits);
        let shard = unlocked(&mut self.shards[shard]);
        shard.numbers.find_entry(spread(hash), |&(_, other)| other == number).ok()?.remove();
        shard.freed.push(number);
        Some(&mut entry.cell)
    }
}

/// Nodes in neighbouring rows are often asked the same, so they get neighbouring buckets.
#[inline]
fn hash_and_shard<K: Hash>((node, arguments): &(Id, K), kind_bits: u32) -> (u32, usize) {
    const NEIGHBOURS: u32 = 8;
    let offset = node.row(kind_bits) as u32 % NEIGHBOURS;
    let hash = FxBuildHasher.hash_one((node.word() - (offset << kind_bits), arguments));
    ((hash as u32).wrapping_add(offset), (hash >> 32) as usize % SHARDS)
}

/// The table takes a bucket from the low end of a hash, and a tag from the high end.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash.wrapping_mul(0x9E37_79B9)) << 32 | u64::from(hash)
}
