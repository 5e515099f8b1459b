//! Arguments with equal hashes need not be equal.

use std::hash::{Hash, Hasher};

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

/// Lawful, though its hash skips `left`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    name: u8,
    left: u32,
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// An uncached attribute asks no more of its arguments.
#[derive(Hash)]
pub struct OnlyHash(Key);

fn key(left: u32) -> Key {
    Key { name: 0, left }
}

#[rag_core::aspect(crate::ast)]
mod attributes {
    use super::{Key, OnlyHash, key};

    impl Root {
        #[syn(uncached)]
        fn down(self, from: Key) -> u32 {
            if from.left == 0 { 0 } else { 1 + self.down(key(from.left - 1)) }
        }

        #[syn(uncached)]
        fn down_by_reference(self, from: &Key) -> u32 {
            if from.left == 0 { 0 } else { 1 + self.down_by_reference(&key(from.left - 1)) }
        }

        #[syn(uncached)]
        fn down_without_eq(self, from: OnlyHash) -> u32 {
            let left = from.0.left;
            if left == 0 { 0 } else { 1 + self.down_without_eq(OnlyHash(key(left - 1))) }
        }

        #[syn(cheap)]
        fn down_cheaply(self, from: Key) -> u32 {
            if from.left == 0 { 0 } else { 1 + self.down_cheaply(key(from.left - 1)) }
        }

        #[syn]
        fn down_cached(self, from: Key) -> u32 {
            if from.left == 0 { 0 } else { 1 + self.down_cached(key(from.left - 1)) }
        }

        #[syn(circular = 0)]
        fn down_in_a_fixpoint(self) -> u32 {
            self.down_in_a_fixpoint().max(self.down(key(600)))
        }

        #[syn(uncached)]
        fn round(self, from: Key) -> u32 {
            self.round(key((from.left + 1) % 3))
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

fn assert_counts(count: u32, read: impl Fn(Root<'_>) -> u32) {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        assert_eq!(catch(|| read(tree.root())).map_err(|error| error.kind()), Ok(count));
    }
}

#[test]
fn uncached_calls_are_no_cycle() {
    for left in [100, 5_000] {
        assert_counts(left, |root| root.down(key(left)));
    }
}

#[test]
fn uncached_calls_with_a_reference_are_no_cycle() {
    assert_counts(5_000, |root| root.down_by_reference(&key(5_000)));
}

#[test]
fn uncached_calls_that_cannot_be_compared_are_no_cycle() {
    assert_counts(5_000, |root| root.down_without_eq(OnlyHash(key(5_000))));
}

#[test]
fn uncached_calls_in_a_fixpoint_are_no_cycle() {
    assert_counts(600, |root| root.down_in_a_fixpoint());
}

#[test]
fn cheap_calls_are_no_cycle() {
    let tree = Tree::new(root([]));
    assert_eq!(catch(|| tree.root().down_cheaply(key(5_000))).map_err(|it| it.kind()), Ok(5_000));
}

#[test]
fn cached_calls_keep_their_own_values() {
    assert_counts(300, |root| root.down_cached(key(300)));
}

#[test]
#[ignore = "long"]
fn real_cycle_is_still_found() {
    let tree = Tree::new(root([]));
    assert_eq!(catch(|| tree.root().round(key(0))).unwrap_err().kind(), ErrorKind::Cycle);
}
