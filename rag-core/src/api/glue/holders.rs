//! Finds nodes behind an alias or a path, where `#[ast]` sees only a name.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, OnceLock, RwLock};

use indexmap::{IndexMap, IndexSet};

/// A node of the AST with this root, or a standard container of them. `Way` says through which
/// part of each map or tuple, so that the impls do not overlap; rustc infers it.
pub trait HoldsNodes<Root, Way> {}

pub struct Through<const PART: usize, Way>(PhantomData<Way>);

macro_rules! holders {
    ($part:literal: $([$($others:tt)*] $ty:ty),* $(,)?) => {$(
        impl<Root, Way, T: HoldsNodes<Root, Way>, $($others)*> HoldsNodes<Root, Through<$part, Way>>
            for $ty
        {
        }
    )*};
}

holders! {
    0: [] Box<T>, [] Box<[T]>, [] Arc<T>, [] Arc<[T]>, [] Mutex<T>, [] RwLock<T>, [] OnceLock<T>,
    [] Option<T>, [] Vec<T>, [] VecDeque<T>, [] LinkedList<T>, [] BinaryHeap<T>, [] BTreeSet<T>,
    [S] HashSet<T, S>, [S] IndexSet<T, S>, [const N: usize] [T; N], [E] Result<T, E>,
    [V] BTreeMap<T, V>, [V, S] HashMap<T, V, S>, [V, S] IndexMap<T, V, S>,
    [] (T,), [B] (T, B), [B, C] (T, B, C), [B, C, D] (T, B, C, D),
}
holders! {
    1: [A] Result<A, T>, [K] BTreeMap<K, T>, [K, S] HashMap<K, T, S>, [K, S] IndexMap<K, T, S>,
    [A] (A, T), [A, C] (A, T, C), [A, C, D] (A, T, C, D),
}
holders!(2: [A, B] (A, B, T), [A, B, D] (A, B, T, D));
holders!(3: [A, B, C] (A, B, C, T));

/// Asked as a [`Probe`](super::probe::Probe) is.
pub struct Search<T, Root, Way>(PhantomData<(T, Root, Way)>);

impl<T: HoldsNodes<Root, Way>, Root, Way> Search<T, Root, Way> {
    pub const HOLDS_NODES: bool = true;
}

pub trait HoldsNone {
    const HOLDS_NODES: bool = false;
}

impl<T, Root> HoldsNone for Search<T, Root, ()> {}
