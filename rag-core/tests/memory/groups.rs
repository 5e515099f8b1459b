//! Computed subtrees that only name each other are garbage, as are the instances of a generic type
//! that nothing uses but their own members.

use self::language::*;
use crate::{peaks, tracked};

const EDITS: usize = 15_000;

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub knob: u32,
    }

    pub struct Made {
        pub key: u32,
        pub member: Member,
    }

    pub struct Member {
        pub key: u32,
    }
}

#[rag_core::aspect(ast)]
mod making {
    impl Root {
        #[subtree]
        fn made(self, key: u32) -> ast::Made {
            ast::Made { key, member: ast::Member { key } }
        }

        /// Leaves room for four keys in a group.
        #[syn]
        fn current(self) -> Made {
            self.made(4 * self.knob())
        }

        #[eq(_)]
        fn instance(self, key: u32) -> Made {
            self.made(key)
        }
    }

    impl Made {
        #[syn]
        fn itself(self) -> Made {
            self.root().made(self.key())
        }

        #[syn]
        fn next_in_ring(self) -> Made {
            self.root().made(self.key() / 4 * 4 + (self.key() + 1) % 3)
        }

        #[syn]
        fn partner(self, distance: u32) -> Made {
            self.root().made(self.key() ^ distance)
        }

        #[subtree]
        fn nested(self) -> ast::Member {
            ast::Member { key: self.key() }
        }

        #[syn(circular = 0)]
        fn largest_key(self) -> u32 {
            self.key().max(self.root().made(self.key() ^ 1).largest_key())
        }

        #[coll]
        fn owners(self) -> Vec<Made>;
    }

    impl Member {
        #[inh]
        fn instance(self, key: u32) -> Made;

        #[syn]
        fn owner(self) -> Made {
            self.root().made(self.key())
        }

        #[syn]
        fn looked_up(self) -> Made {
            self.instance(self.key())
        }

        #[contributes(owners)]
        fn names_its_owner(self) -> Made {
            self.root().made(self.key())
        }
    }
}

rag_core::language!(mod language = ast + making);

/// Each edit abandons a group. `walk` goes round the new one, and returns the key it began at.
fn assert_groups_are_freed(walk: fn(Made<'_>) -> u32) {
    assert_freed_over(EDITS, walk);
}

fn assert_freed_over(edits: usize, walk: fn(Made<'_>) -> u32) {
    let start = || Tree::with_options(ast::Root { knob: 0 }, tracked());
    let (_, [early, late]) = peaks(start, edits, |tree| {
        let knob = tree.root().knob() + 1;
        tree.set(tree.root().places().knob, knob).unwrap();
        assert_eq!(walk(tree.root().current()), 4 * knob);
    });
    // Batches differ a little in size. Keeping every group would take about five times as much.
    assert!(late <= early + early / 4, "the peak grew from {early} bytes to {late}");
}

#[test]
fn subtree_that_names_nothing() {
    assert_groups_are_freed(|made| made.key());
}

#[test]
fn subtree_that_names_itself() {
    assert_groups_are_freed(|made| made.itself().key());
}

#[test]
fn ring_of_three() {
    assert_groups_are_freed(|made| made.next_in_ring().next_in_ring().next_in_ring().key());
}

#[test]
fn pair_that_is_tied_by_an_attribute_with_an_argument() {
    assert_groups_are_freed(|made| made.partner(1).partner(1).key());
}

#[test]
fn pair_that_is_tied_by_a_fixpoint() {
    assert_groups_are_freed(|made| made.largest_key() - 1);
}

#[test]
fn subtree_that_its_child_names() {
    assert_groups_are_freed(|made| made.member().owner().key());
}

#[test]
fn subtree_that_its_own_subtree_names() {
    assert_groups_are_freed(|made| made.nested().owner().key());
}

#[test]
fn subtree_that_is_named_through_an_inherited_attribute() {
    assert_groups_are_freed(|made| made.member().looked_up().key());
}

#[test]
fn subtree_that_is_named_in_its_own_collection() {
    // Its tables reach their final size later.
    assert_freed_over(4 * EDITS, |made| made.owners()[0].key());
}

#[test]
fn group_that_is_in_use_keeps_its_values_while_others_are_freed() {
    let mut tree = Tree::with_options(ast::Root { knob: 0 }, tracked());
    let walk =
        |tree: &Tree| tree.root().current().next_in_ring().next_in_ring().next_in_ring().id();
    let first = walk(&tree);
    for key in 4..5_000 {
        assert_eq!(tree.root().made(key).itself().key(), key);
        tree.set(tree.root().places().knob, 0).unwrap();
        let before = tree.evaluations();
        assert_eq!((walk(&tree), tree.evaluations()), (first, before));
    }
}
