//! Edits to nested lists and options, and to data whose `==` is missing or fails.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rag_core::ErrorKind;

use self::language::*;
use crate::support::both_modes;

/// Its `==` panics if either side is true.
#[derive(Clone, Debug)]
pub struct Fuse(bool);

impl PartialEq for Fuse {
    fn eq(&self, other: &Fuse) -> bool {
        assert!(!self.0 && !other.0, "the fuse blows");
        true
    }
}

#[derive(Clone, Debug)]
pub struct Incomparable(u32);

#[rag_core::ast]
mod nests {
    #[derive(Clone, Debug)]
    pub enum Item {
        Leaf(u32),
        Opaque(super::Incomparable),
        Twice(u32),
        Guarded { inner: Box<Item>, fuse: super::Fuse },
        Maybe { items: Option<Vec<Item>> },
        Gaps { items: Vec<Option<Item>> },
        Grid { items: Vec<Vec<Item>> },
        Fence { items: Vec<Item> },
    }
}

#[rag_core::aspect(nests)]
mod listing {
    #[group]
    enum Listing {
        Maybe(Item::Maybe),
        Fence(Item::Fence),
    }

    impl Item {
        #[inh]
        fn path(self) -> Vec<usize> {
            Vec::new()
        }

        #[syn]
        fn number(self) -> Option<u32> {
            match self {
                Item::Leaf(leaf) => Some(leaf.field0()),
                Item::Opaque(opaque) => Some(opaque.field0().0),
                _ => None,
            }
        }

        #[coll]
        fn all(self) -> Vec<(u32, Vec<usize>)>;

        #[contributes(Item::all, to = self.root())]
        fn to_root(self) -> Option<(u32, Vec<usize>)> {
            Some((self.number()?, self.path().clone()))
        }

        #[contributes(fenced)]
        fn to_fence(self) -> Option<u32> {
            self.number()
        }
    }

    impl Listing {
        #[coll]
        fn fenced(self) -> Vec<u32>;
    }

    impl Item::Guarded {
        #[syn]
        fn is_armed(self) -> bool {
            self.fuse().0
        }
    }

    impl Item::Twice {
        #[rewrite]
        fn spell_out(self) -> Option<nests::Item> {
            let leaf = Some(nests::Item::Leaf(self.field0()));
            (self.path().last() != Some(&3)).then(|| nests::Item::Gaps { items: vec![leaf; 2] })
        }
    }

    impl Item::Maybe {
        #[eq(items[index])]
        fn path(self) -> Vec<usize> {
            [&self.path()[..], &[index]].concat()
        }
    }

    impl Item::Gaps {
        #[eq(items[index])]
        fn path(self) -> Vec<usize> {
            [&self.path()[..], &[index]].concat()
        }
    }

    impl Item::Grid {
        #[eq(items[index])]
        fn path(self) -> Vec<usize> {
            [&self.path()[..], &[index]].concat()
        }
    }
}

rag_core::language!(mod language = nests + listing);

fn random_item(random: &mut fastrand::Rng, depth: u32) -> nests::Item {
    use nests::Item::*;
    let items = |random: &mut fastrand::Rng| -> Vec<nests::Item> {
        let is_long = random.u8(..depth as u8 * 2) > 1;
        let (len, depth) = if is_long { (120..270, 0) } else { (0..5, depth - 1) };
        (0..random.usize(len)).map(|_| random_item(random, depth)).collect()
    };
    match random.u8(if depth == 0 { 0..3 } else { 2..7 }) {
        0 => Leaf(random.u32(..9)),
        1 => Opaque(Incomparable(random.u32(..9))),
        2 => Twice(random.u32(..9)),
        3 => Maybe { items: Some(items(random)) },
        4 => Gaps { items: items(random).into_iter().map(Some).collect() },
        5 => Grid { items: (0..2).map(|_| items(random)).collect() },
        _ => Fence { items: items(random) },
    }
}

fn change(item: &mut nests::Item, random: &mut fastrand::Rng) {
    use nests::Item::*;
    let fresh = |random: &mut fastrand::Rng| {
        let depth = random.u32(..3);
        random_item(random, depth)
    };
    match item {
        _ if random.u8(..12) == 0 => *item = fresh(random),
        Maybe { items } if random.u8(..4) == 0 => *items = items.take().xor(Some(Vec::new())),
        Maybe { items: Some(items) } | Fence { items } => change_list(items, random, fresh, change),
        Gaps { items } => {
            let fresh = |random: &mut fastrand::Rng| random.bool().then(|| fresh(random));
            change_list(items, random, fresh, |item, random| {
                item.iter_mut().for_each(|item| change(item, random));
            });
        }
        Grid { items } => {
            let row = |random: &mut fastrand::Rng| vec![fresh(random)];
            change_list(items, random, row, |row, random| change_list(row, random, fresh, change));
        }
        _ => *item = fresh(random),
    }
}

fn change_list<T>(
    items: &mut Vec<T>,
    random: &mut fastrand::Rng,
    fresh: impl Fn(&mut fastrand::Rng) -> T,
    change: impl Fn(&mut T, &mut fastrand::Rng),
) {
    let at = random.usize(..=items.len());
    match random.u8(..8) {
        _ if at == items.len() => items.push(fresh(random)),
        0 => items.insert(at, fresh(random)),
        1 => drop(items.remove(at)),
        2 => items.truncate(at),
        3 => items.swap(0, at),
        _ => change(&mut items[at], random),
    }
}

fn readings(tree: &Tree) -> impl PartialEq + std::fmt::Debug + use<> {
    let nodes = tree.root().descendants().chain(tree.root().cast());
    let fences = nodes.filter_map(|node| node.cast::<listing::Listing>());
    let fenced: Vec<_> = fences.map(|fence| fence.fenced().clone()).collect();
    (tree.root().all().clone(), fenced, format!("{:?}", tree.root().to_ast()))
}

#[test]
fn updated_nests_read_like_fresh_ones() {
    for seed in 0..10 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut item = random_item(random, 2);
        let mut trees = both_modes().map(|options| Tree::with_options(item.clone(), options));
        for step in 0..25 {
            change(&mut item, random);
            trees.iter_mut().for_each(|tree| tree.update(item.clone()));
            if random.u8(..4) > 0 {
                let expected = readings(&Tree::new(item.clone()));
                assert!(trees.iter().all(|tree| readings(tree) == expected), "{seed}, {step}");
            }
        }
    }
}

#[test]
fn interrupted_update_leaves_no_detached_node() {
    use nests::Item::{Guarded, Leaf, Opaque};
    let guarded = |inner, armed| Guarded { inner: Box::new(inner), fuse: Fuse(armed) };
    let mut tree = Tree::with_options(guarded(Leaf(1), false), crate::support::tracked());
    let Item::Guarded(top) = tree.root() else { unreachable!() };
    assert_eq!((top.is_armed(), top.inner().number()), (false, Some(1)));
    let old = top.inner().id();
    let update = || tree.update(guarded(Opaque(Incomparable(2)), true));
    assert!(catch_unwind(AssertUnwindSafe(update)).is_err());
    assert_eq!(*tree.root().all(), [(2, vec![])]);
    assert_eq!(tree.replace(old, Leaf(3)).unwrap_err().kind(), ErrorKind::RemovedNode);
}
