//! Edits in regions whose values and data the engine can do little with.

use std::panic::{AssertUnwindSafe, catch_unwind};

use self::language::*;
use crate::support::{ran, runs, tracked};

/// The engine cannot see the handles in it.
#[derive(PartialEq)]
pub struct Opaque<T>(T);

/// Dropping it panics if it is zero.
#[derive(PartialEq, Hash)]
pub struct Weight(u32);

impl Drop for Weight {
    fn drop(&mut self) {
        assert!(self.0 > 0, "it is brittle");
    }
}

#[rag_core::ast(regions(Crate))]
mod ast {
    pub struct Ship {
        pub crates: Vec<Crate>,
    }

    pub struct Crate {
        pub parcels: Vec<Parcel>,
    }

    pub struct Parcel {
        pub weight: super::Weight,
    }
}

#[rag_core::aspect(ast)]
mod cargo {
    use super::{Opaque, ran};

    impl Ship {
        #[coll]
        fn weights(self) -> Vec<u32>;
    }

    impl Parcel {
        #[syn]
        fn wrapped(self) -> Opaque<Parcel> {
            ran("wrapped");
            Opaque(self)
        }

        #[contributes(weights)]
        fn weighs(self) -> u32 {
            self.wrapped().0.weight().0
        }
    }
}

rag_core::language!(mod language = ast + cargo);

fn ship(crates: &[&[u32]]) -> Tree {
    let parcel = |&weight: &u32| ast::Parcel { weight: Weight(weight) };
    let crates = crates.iter().map(|all| ast::Crate { parcels: all.iter().map(parcel).collect() });
    Tree::with_options(ast::Ship { crates: crates.collect() }, tracked())
}

#[test]
fn handles_in_an_unknown_container_do_not_spread_an_edit() {
    // A handle that another test takes meanwhile may spread it, so one quiet try is enough.
    let stays_in_its_region = || {
        let mut tree = ship(&[&[1, 2], &[3], &[4]]);
        let first = tree.root().crates().first().unwrap().parcels().first().unwrap();
        let weight = first.places().weight;
        assert_eq!((&tree.root().weights()[..], runs("wrapped")), (&[1, 2, 3, 4][..], 4));
        (5..8).all(|new| {
            tree.set(weight, Weight(new)).unwrap();
            assert_eq!(*tree.root().weights(), [new, 2, 3, 4]);
            runs("wrapped") == 2
        })
    };
    assert!((0..1000).any(|_| stays_in_its_region()));
}

#[test]
fn nodes_that_a_panic_has_left_behind_contribute_nothing() {
    let mut tree = ship(&[&[1, 0, 2], &[3]]);
    assert_eq!(*tree.root().weights(), [1, 0, 2, 3]);
    let parcels = tree.root().crates().first().unwrap().places().parcels;
    assert!(catch_unwind(AssertUnwindSafe(|| tree.set(parcels, Vec::new()))).is_err());
    assert_eq!(*tree.root().weights(), [3]);
}
