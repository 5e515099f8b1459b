//! An edit runs its own region again, and of the others only those that read what has changed.

use rag_core::{NodeId, Place};

use self::language::*;
use crate::support::{ran, runs, tracked};

#[rag_core::ast(regions(Item::Unit))]
mod ast {
    pub struct Library {
        pub items: Vec<Item>,
    }

    pub enum Item {
        Unit { name: u32, items: Vec<Item> },
        Number { number: i32 },
        Import { name: u32 },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    use super::ran;

    impl Library {
        #[syn]
        fn units(self) -> std::collections::HashMap<u32, Item::Unit> {
            let units = self.items().iter().filter_map(|item| item.cast::<Item::Unit>());
            units.map(|unit| (unit.name(), unit)).collect()
        }

        #[syn]
        fn unit(self, name: u32) -> Option<Item::Unit> {
            self.units().get(&name).copied()
        }

        #[coll]
        fn worths(self) -> Vec<i32>;
    }

    impl Item {
        #[syn]
        fn worth(self) -> i32 {
            ran("worth");
            match self {
                Item::Unit(unit) => unit.items().iter().map(|item| item.worth()).sum(),
                Item::Number(number) => number.number(),
                Item::Import(import) => import.unit().map_or(0, |unit| unit.sign()),
            }
        }
    }

    impl Item::Unit {
        #[syn]
        fn sign(self) -> i32 {
            self.items().first().map_or(0, |first| first.worth().signum())
        }

        #[contributes(worths)]
        fn reports(self) -> i32 {
            ran("reports");
            self.worth()
        }

        #[coll]
        fn importers(self) -> Vec<Item::Import>;
    }

    impl Item::Import {
        #[syn(uncached)]
        fn unit(self) -> Option<Item::Unit> {
            self.root().unit(self.name())
        }

        #[contributes(Item::Unit::importers, to = self.unit())]
        fn imports(self) -> Item::Import {
            ran("imports");
            self
        }
    }
}

rag_core::language!(mod language = ast + attributes);

fn unit(name: u32, items: impl IntoIterator<Item = ast::Item>) -> ast::Item {
    ast::Item::Unit { name, items: items.into_iter().collect() }
}

fn number(number: i32) -> ast::Item {
    ast::Item::Number { number }
}

fn import(name: u32) -> ast::Item {
    ast::Item::Import { name }
}

fn library(items: impl IntoIterator<Item = ast::Item>) -> Tree {
    Tree::with_options(ast::Library { items: items.into_iter().collect() }, tracked())
}

/// Each unit imports the one before, and the first the last.
fn ring(units: u32) -> Tree {
    library((0..units).map(|name| unit(name, [number(5), import((name + units - 1) % units)])))
}

fn item(tree: &Tree, path: &[usize]) -> NodeId<Item<'static>> {
    let child = |node: Node<'_>, index: usize| node.children().nth(index).unwrap().id();
    let top = Node::from(tree.root()).id();
    let found = path.iter().fold(top, |id, &index| child(tree.get(id).unwrap(), index));
    tree.get(found).unwrap().cast::<Item>().unwrap().id()
}

fn number_at(tree: &Tree, path: &[usize]) -> Place<i32> {
    let item = tree.get(item(tree, path)).unwrap();
    item.cast::<variant::Item::Number>().unwrap().places().number
}

fn units(tree: &Tree) -> impl Iterator<Item = variant::Item::Unit<'_>> {
    tree.root().items().iter().filter_map(|item| item.cast())
}

#[test]
fn edit_stays_in_its_region_while_what_others_read_stays() {
    let mut tree = ring(300);
    assert_eq!(*tree.root().worths(), [6; 300]);
    assert_eq!((runs("worth"), runs("reports")), (900, 300));
    for (index, new) in [(7, 9), (299, 2), (7, 1)] {
        tree.set(number_at(&tree, &[index, 0]), new).unwrap();
        assert_eq!(tree.root().worths()[index], new + 1);
        assert_eq!((runs("worth"), runs("reports")), (3, 1));
    }
}

#[test]
fn changed_export_runs_its_readers_again() {
    let mut tree = ring(300);
    tree.root().worths();
    runs("reports");
    tree.set(number_at(&tree, &[7, 0]), -5).unwrap();
    assert_eq!(tree.root().worths()[6..10], [6, -4, 4, 6]);
    assert!(runs("reports") <= 3);
}

#[test]
fn edit_in_an_inner_region_spares_the_outer_one() {
    let inner = unit(1, [number(1), number(2)]);
    let mut tree = library([unit(0, [number(10), inner, number(20)])]);
    assert_eq!(*tree.root().worths(), [33, 3]);
    runs("worth");
    tree.set(number_at(&tree, &[0, 1, 0]), 2).unwrap();
    tree.set(number_at(&tree, &[0, 1, 1]), 1).unwrap();
    assert_eq!(*tree.root().worths(), [33, 3]);
    assert_eq!(runs("worth"), 3);
    tree.set(number_at(&tree, &[0, 0]), 11).unwrap();
    assert_eq!(*tree.root().worths(), [34, 3]);
    assert_eq!(runs("worth"), 3);
}

#[test]
fn later_nodes_belong_to_their_regions() {
    let mut tree = library([unit(0, [number(1)])]);
    tree.insert(tree.root().places().items, 1, unit(1, [number(2), number(3)])).unwrap();
    let items = units(&tree).next().unwrap().places().items;
    tree.insert(items, 1, number(4)).unwrap();
    assert_eq!(*tree.root().worths(), [5, 5]);
    runs("worth");
    for (index, worths) in [(0, [11, 5]), (1, [11, 12])] {
        tree.set(number_at(&tree, &[index, 1]), 10).unwrap();
        assert_eq!(*tree.root().worths(), worths);
        assert_eq!(runs("worth"), 3);
    }
}

#[test]
fn insertion_at_the_top_asks_no_other_contributor() {
    let mut tree = ring(1_000);
    tree.root().worths();
    runs("reports");
    tree.insert(tree.root().places().items, 0, unit(5_000, [number(1)])).unwrap();
    assert_eq!(tree.root().worths()[..2], [1, 6]);
    assert_eq!(runs("reports"), 1);
}

#[test]
fn collection_is_filled_again_only_for_the_targets_that_differ() {
    let mut tree = ring(1_000);
    let counts = |tree: &Tree| units(tree).map(|unit| unit.importers().len()).collect::<Vec<_>>();
    assert_eq!(counts(&tree), [1; 1_000]);
    let before = tree.evaluations().unwrap();
    let _ = runs("imports");
    tree.replace(item(&tree, &[3, 1]), import(0)).unwrap();
    assert_eq!(counts(&tree)[..4], [2, 1, 0, 1]);
    assert_eq!(runs("imports"), 1);
    assert!(tree.evaluations().unwrap() - before < 10);
}

#[test]
fn parallel_survey_is_tracked() {
    let items = (0..1_000).map(|name| unit(name, [number(5), import(0)])).collect();
    let mut tree = Tree::with_options(ast::Library { items }, tracked().parallel(true));
    assert_eq!(*tree.root().worths(), [6; 1_000]);
    assert_eq!(runs("reports"), 0, "all have run on the pool");
    tree.set(number_at(&tree, &[0, 0]), -5).unwrap();
    assert_eq!(tree.root().worths()[..2], [-6, 4]);
    assert_eq!(tree.root().worths()[999], 4);
}

/// Long enough for the items to lie in many chunks, some of which come and go.
#[test]
fn targets_of_a_long_list_read_like_fresh_ones() {
    let importers = |tree: &Tree| {
        let name = |import: &variant::Item::Import<'_>| {
            import.parent().and_then(|unit| unit.cast::<variant::Item::Unit>()).unwrap().name()
        };
        Vec::from_iter(units(tree).map(|unit| Vec::from_iter(unit.importers().iter().map(name))))
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let mut imports: Vec<_> =
        (0..1_500).map(|name| (name, (name % 250 < 2).then_some(7))).collect();
    let items = |imports: &[(u32, Option<u32>)]| {
        Vec::from_iter(imports.iter().map(|&(name, other)| unit(name, other.map(import))))
    };
    let mut tree = library(items(&imports));
    for name in 2_000..2_040 {
        assert_eq!(
            importers(&tree),
            importers(&Tree::new(ast::Library { items: items(&imports) }))
        );
        for _ in 0..rng.usize(1..4) {
            let index = rng.usize(10..imports.len() - 200);
            let other = Some(rng.u32(..10));
            match rng.u8(..4) {
                0 => imports.insert(index, (name, other)),
                1 => imports[index..][..200].iter_mut().for_each(|one| one.1 = None),
                _ => imports[index].1 = other,
            }
        }
        tree.update(ast::Library { items: items(&imports) });
    }
}

#[test]
fn edited_regions_are_surveyed_like_fresh_ones() {
    fn random(rng: &mut fastrand::Rng, nesting_odds: u8) -> ast::Item {
        match rng.u8(..100) {
            odds if odds < nesting_odds => {
                unit(rng.u32(..6), Vec::from_iter((0..rng.u8(..6)).map(|_| random(rng, 0))))
            }
            odds if odds % 4 == 0 => number(1),
            _ => import(rng.u32(..6)),
        }
    }
    let importers = |tree: &Tree| -> Vec<Vec<usize>> {
        let all = Vec::from_iter(tree.root().descendants());
        let place = |&it: &_| all.iter().position(|&node| node == Node::from(it)).unwrap();
        units(tree).map(|unit| unit.importers().iter().map(place).collect()).collect()
    };
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..12 {
        let mut tree = library(Vec::from_iter((0..4).map(|_| random(rng, 100))));
        for _ in 0..25 {
            let unit = units(&tree).nth(rng.usize(..4)).unwrap();
            let items = unit.places().items;
            let len = unit.items().len();
            let at = rng.usize(..=len);
            let new = random(rng, 4);
            match (unit.items().get(at).map(|old| old.id()), rng.u8(..4)) {
                (Some(_), 0) => tree.remove(items, at),
                (Some(old), 1) => tree.replace(old, new),
                (_, 2) => tree.update_items(items, at..len, vec![new, import(0)]),
                _ => tree.insert(items, at, new),
            }
            .unwrap();
            assert_eq!(importers(&tree), importers(&Tree::new(tree.root().to_ast())));
        }
    }
}
