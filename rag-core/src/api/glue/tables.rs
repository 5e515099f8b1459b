//! Tables that are compared key by key, so that an edit reaches only those who look up what changed.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexMap;

use crate::nodes::mask::Mask;

/// With more changed keys than this, all readers run again.
const MOST_KEYS: usize = 256;

/// A table whose `get` sees one entry and no more. `Eq` keeps floats out of the entries.
pub trait Map {
    type Key: Hash;
    fn len(&self) -> usize;
    fn keys(&self) -> impl Iterator<Item = &Self::Key>;
    fn has(&self, key: &Self::Key) -> bool;
    /// Its keys, each with whether `other` has the same entry for it, or `None` if it has none.
    fn against<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (&'a Self::Key, Option<bool>)>;
}

macro_rules! maps {
    ($($map:ident),*) => {$(
        impl<K: Hash + Eq, V: Eq, S: BuildHasher> Map for $map<K, V, S> {
            type Key = K;

            fn len(&self) -> usize {
                self.len()
            }

            fn keys(&self) -> impl Iterator<Item = &K> {
                self.keys()
            }

            fn has(&self, key: &K) -> bool {
                self.contains_key(key)
            }

            fn against<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a K, Option<bool>)> {
                self.iter().map(|(key, value)| (key, other.get(key).map(|other| other == value)))
            }
        }
    )*};
}

maps!(HashMap, IndexMap);

/// Asks whether `T` is a `Map` with keys of the type `K`. If not, [`NoMap`] answers.
pub struct ByKey<T, K>(PhantomData<fn(T, K)>);

impl<K: Hash, T: Map<Key = K>> ByKey<T, K> {
    pub const IS_MAP: bool = true;

    pub fn changed_keys(old: &T, new: &T) -> Option<Vec<Mask>> {
        let mut changed = Vec::new();
        let mut shared = 0;
        for (key, is_same) in old.against(new) {
            shared += usize::from(is_same.is_some());
            if is_same != Some(true) {
                changed.push(Mask::key(key));
            }
        }
        let added = new.keys().filter(|key| !old.has(key)).take(new.len().saturating_sub(shared));
        changed.extend(added.map(Mask::key));
        (changed.len() <= MOST_KEYS).then_some(changed)
    }
}

pub trait NoMap<T> {
    const IS_MAP: bool = false;

    fn changed_keys(_: &T, _: &T) -> Option<Vec<Mask>> {
        None
    }
}

impl<T, K> NoMap<T> for ByKey<T, K> {}
