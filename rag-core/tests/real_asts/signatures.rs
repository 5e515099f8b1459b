//! The less usual types of values, and long lists of arguments.

use indexmap::{IndexMap, IndexSet};
use language::*;

macro_rules! leaves {
    () => { Vec<Leaf<'t>> };
}

macro_rules! number {
    () => {
        u8
    };
}

pub(crate) struct Distinct<T: Eq>(Vec<T>);

#[derive(rag_core::Value)]
pub(crate) struct Table<'t, T: Clone> {
    leaves: leaves!(),
    distinct: Distinct<Leaf<'t>>,
    note: std::sync::Mutex<T>,
    trim: for<'a> fn(&'a str) -> &'a str,
    rest: Distinct<Option<(&'static str, Leaf<'t>)>>,
}

type Ordered<'t> = (IndexSet<Leaf<'t>>, IndexMap<Leaf<'t>, u8>, u8, u8, u8);

#[rag_core::ast]
mod ast {
    pub(crate) struct Root(pub(crate) Vec<Leaf>);
    pub(crate) struct Leaf(pub(crate) u8);

    /// No field is moved out of it, so it may.
    impl Drop for Leaf {
        fn drop(&mut self) {}
    }
}

#[rag_core::aspect(ast)]
mod facts {
    use super::{Distinct, Ordered, Table};

    impl<'tree> Root<'tree> {
        #[syn]
        fn table(self) -> Table<'tree, u8> {
            let leaves: Vec<Leaf<'tree>> = self.field0().iter().collect();
            let distinct = Distinct(leaves.clone());
            let rest = Distinct(Vec::new());
            Table { leaves, distinct, note: 1.into(), trim: str::trim, rest }
        }

        #[syn]
        fn ordered(self) -> Ordered<'_> {
            let leaves = || self.field0().iter().rev();
            (leaves().collect(), leaves().map(|leaf| (leaf, leaf.field0())).collect(), 0, 0, 0)
        }

        #[coll]
        fn gathered(self) -> indexmap::IndexSet<Leaf>;

        #[syn]
        fn trimmer(self) -> Box<dyn for<'a> Fn(&'a str) -> &'a str + Send + Sync> {
            Box::new(str::trim)
        }

        #[syn]
        fn reader(self) -> fn(Leaf<'_>) -> number!() {
            |leaf| leaf.field0()
        }

        #[syn]
        fn odd(self, (): (), _: [u8; 1 + 1]) -> ((), [&'static str; 1]) {
            ((), ["odd"])
        }
    }

    #[allow(clippy::too_many_arguments)]
    impl Leaf {
        #[contributes(gathered)]
        fn twice(self) -> [Leaf; 2] {
            [self, self]
        }

        #[syn(cheap)]
        #[rustfmt::skip]
        fn wide(
            self, first: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8,
            eleventh: u8, twelfth: &str, thirteenth: Leaf,
        ) -> String {
            format!("{first} {eleventh} {twelfth} {}", thirteenth.field0())
        }
    }
}

rag_core::language!(mod language = ast + facts);

fn root() -> ast::Root {
    ast::Root(vec![ast::Leaf(1), ast::Leaf(2)])
}

#[test]
fn a_derived_value_holds_macros_bounded_containers_and_functions() {
    let tree = Tree::new(root());
    let table = tree.root().table();
    assert_eq!((table.leaves.len(), table.rest.0.len()), (2, 0));
    assert_eq!(table.leaves, table.distinct.0);
    assert_eq!((*table.note.lock().unwrap(), (table.trim)(" a ")), (1, "a"));
}

#[test]
fn ordered_sets_and_maps_hold_handles() {
    let tree = Tree::new(root());
    let (set, map, ..) = tree.root().ordered();
    assert_eq!((set[0].field0(), map[&set[1]]), (2, 1));
    assert!(tree.root().gathered().iter().copied().eq(tree.root().field0()));
}

#[test]
fn functions_have_lifetimes_of_their_own() {
    let tree = Tree::new(root());
    let root = tree.root();
    assert_eq!(root.trimmer()(" a "), "a");
    assert_eq!(root.reader()(root.field0().last().unwrap()), 2);
    assert_eq!(root.odd((), [0, 0]).1, ["odd"]);
}

#[test]
fn an_attribute_has_any_number_of_arguments() {
    for tracking in [false, true] {
        let tree = Tree::with_options(root(), rag_core::Options::new().tracking(tracking));
        let one = tree.root().field0().get(0).unwrap();
        let two = tree.root().field0().get(1).unwrap();
        let wide = |last| one.wide(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 11, "twelve", last);
        assert_eq!([wide(one), wide(two)], ["1 11 twelve 1", "1 11 twelve 2"]);
    }
}
