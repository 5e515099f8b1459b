//! A list that is extended is like one that the tree was built with.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rag_core::{ErrorKind, Options, Place};

use self::language::*;

#[rag_core::ast(regions(Item::Unit))]
mod ast {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Library {
        pub first: Vec<Item>,
        pub second: Vec<Item>,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Item {
        Unit { items: Vec<Item> },
        Number { number: u32 },
        Negated { number: u32 },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    impl Library {
        /// Each number with its index and its depth.
        #[coll]
        fn numbers(self) -> Vec<(i64, usize, u32)>;
    }

    impl Item {
        #[inh]
        fn index(self) -> usize {
            usize::MAX
        }

        #[inh]
        fn depth(self) -> u32 {
            0
        }
    }

    impl Item::Unit {
        #[eq(items[position])]
        fn index(self) -> usize {
            position
        }

        #[eq(items)]
        fn depth(self) -> u32 {
            self.depth() + 1
        }
    }

    impl Item::Number {
        #[contributes(numbers)]
        fn plain(self) -> (i64, usize, u32) {
            (self.number().into(), self.index(), self.depth())
        }
    }

    impl Item::Negated {
        #[contributes(numbers)]
        fn negated(self) -> (i64, usize, u32) {
            (-i64::from(self.number()), self.index(), self.depth())
        }
    }
}

rag_core::language!(mod language = ast + attributes);

fn item(number: u32) -> ast::Item {
    match number % 3 {
        0 => ast::Item::Number { number },
        1 => ast::Item::Negated { number },
        _ => unit([item(number + 2), item(number + 1)]),
    }
}

fn unit(items: impl IntoIterator<Item = ast::Item>) -> ast::Item {
    ast::Item::Unit { items: items.into_iter().collect() }
}

fn lists(tree: &Tree) -> Vec<Place<Vec<ast::Item>>> {
    let root = tree.root();
    let units = root.descendants().filter_map(|node| node.cast::<variant::Item::Unit>());
    let own = [root.places().first, root.places().second];
    own.into_iter().chain(units.map(|unit| unit.places().items)).collect()
}

fn assert_is_like_a_fresh_one(tree: &Tree) {
    let fresh = Tree::new(tree.root().to_ast());
    assert_eq!(tree.root().numbers(), fresh.root().numbers());
}

#[test]
fn any_list_can_be_extended_before_or_after_a_read() {
    let starts = [
        (vec![], vec![]),
        (vec![item(0), unit([])], vec![]),
        (vec![unit([])], vec![unit([item(1), unit([])])]),
        (vec![], vec![unit([unit([]), item(3)])]),
    ];
    for (first, second) in starts {
        let start = ast::Library { first, second };
        let cases = [(false, false), (false, true), (true, false), (true, true)];
        for (is_tracked, is_read) in cases {
            for list in 0..lists(&Tree::new(start.clone())).len() {
                let options = Options::new().tracking(is_tracked);
                let [mut tree, mut by_inserts] =
                    [(); 2].map(|()| Tree::with_options(start.clone(), options.clone()));
                if is_read {
                    tree.root().numbers();
                }
                tree.extend(lists(&tree)[list], (0..9).map(item)).unwrap();
                let place = lists(&by_inserts)[list];
                for number in 0..9 {
                    let mut ends = (0..12).rev();
                    ends.find(|&end| by_inserts.insert(place, end, item(number)).is_ok()).unwrap();
                }
                assert_eq!(tree.root().to_ast(), by_inserts.root().to_ast());
                assert_is_like_a_fresh_one(&tree);

                for place in lists(&tree).into_iter().rev() {
                    tree.extend(place, [item(20), item(21)]).unwrap();
                    tree.remove(place, 0).unwrap();
                    assert_is_like_a_fresh_one(&tree);
                }
            }
        }
    }
}

#[test]
fn a_long_list_contributes_in_order() {
    let start = ast::Library { first: (0..3_000).map(item).collect(), second: Vec::new() };
    let mut tree = Tree::new(start);
    tree.extend(tree.root().places().second, (0..6_000).map(item)).unwrap();
    assert_eq!(tree.root().numbers().len(), 12_000);
    assert_is_like_a_fresh_one(&tree);
}

#[test]
fn a_list_keeps_the_items_that_came_before_a_panic() {
    for (is_tracked, first) in [(false, vec![]), (true, vec![]), (true, vec![item(0)])] {
        let count = first.len() + 5;
        let options = Options::new().tracking(is_tracked);
        let mut tree = Tree::with_options(ast::Library { first, second: Vec::new() }, options);
        let place = tree.root().places().first;
        let items = (0..9).inspect(|&number| assert!(number < 5, "the parser fails")).map(item);
        assert!(catch_unwind(AssertUnwindSafe(|| tree.extend(place, items))).is_err());
        assert_eq!(tree.root().first().len(), count);
        assert_is_like_a_fresh_one(&tree);
    }
}

#[test]
fn a_removed_list_takes_no_item() {
    let mut tree = Tree::new(ast::Library { first: vec![unit([])], second: Vec::new() });
    let places = lists(&tree);
    let mut items = (0..2).map(item);
    tree.remove(places[0], 0).unwrap();
    assert_eq!(tree.extend(places[2], &mut items).unwrap_err().kind(), ErrorKind::RemovedNode);
    assert_eq!(items.len(), 2);
}
