//! Finds nodes behind an alias or a path, where `#[ast]` sees only a name.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::sync::{Arc, Mutex, RwLock};

/// A node of the AST with this root, or a standard container of them.
pub trait HoldsNodes<Root> {}

macro_rules! holders {
    ($([$($others:tt)*] $ty:ty),* $(,)?) => {
        $(impl<Root, T: HoldsNodes<Root>, $($others)*> HoldsNodes<Root> for $ty {})*
    };
}

// Impls must not overlap, so of a map or a tuple only the last part counts.
holders! {
    [] Box<T>, [] Box<[T]>, [] Arc<T>, [] Arc<[T]>, [] Mutex<T>, [] RwLock<T>, [] Option<T>,
    [] Vec<T>, [] VecDeque<T>, [] LinkedList<T>, [] BTreeSet<T>, [S] HashSet<T, S>,
    [const N: usize] [T; N], [K] BTreeMap<K, T>, [K, S] HashMap<K, T, S>,
    [] (T,), [A] (A, T), [A, B] (A, B, T),
}
