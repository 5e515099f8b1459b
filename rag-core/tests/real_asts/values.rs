//! The types that data, arguments and values may have.

use std::sync::atomic::{AtomicU8, Ordering};

use language::*;

/// Neither `Clone` nor `PartialEq` nor `Debug`.
pub(crate) struct Opaque(u8);

#[derive(rag_core::Value)]
pub(crate) struct Outside<'t, T> {
    item: Item<'t>,
    note: T,
}

#[rag_core::ast]
mod ast {
    pub(crate) struct List {
        pub(crate) items: Vec<Item>,
    }

    pub(crate) struct Item {
        pub(crate) label: &'static str,
        pub(crate) opaque: super::Opaque,
        pub(crate) action: Box<dyn Fn(u8) -> u8 + Send + Sync>,
        pub(crate) hits: std::sync::atomic::AtomicU8,
    }
}

#[rag_core::aspect(ast)]
mod facts {
    use std::collections::{BTreeMap, HashMap};

    use super::{Opaque, Outside};

    #[derive(rag_core::Value)]
    enum Chain<'t> {
        End,
        Link(Item<'t>, Box<Self>),
    }

    impl Chain<'_> {
        fn len(&self) -> usize {
            match self {
                Chain::End => 0,
                Chain::Link(item, rest) => item.label().len() + rest.len(),
            }
        }
    }

    type Index<'t> = HashMap<String, Vec<(usize, Item<'t>)>>;

    pub(crate) struct Distinct<T: Eq>(pub(crate) Vec<T>);

    #[derive(Default)]
    pub(crate) struct Total(pub(crate) u8);

    impl Extend<u8> for Total {
        fn extend<I: IntoIterator<Item = u8>>(&mut self, items: I) {
            self.0 += items.into_iter().sum::<u8>();
        }
    }

    impl List {
        #[syn]
        fn chain(self) -> Chain {
            self.items().iter().fold(Chain::End, |rest, item| Chain::Link(item, Box::new(rest)))
        }

        #[syn]
        fn text_length(self) -> usize {
            self.chain().len()
        }

        #[syn]
        fn index(self) -> Index {
            let items = self.items().iter().enumerate();
            items.map(|(place, item)| (item.label().to_owned(), vec![(place, item)])).collect()
        }

        #[syn]
        fn distinct(self) -> Distinct<Item> {
            Distinct(self.items().iter().collect())
        }

        #[coll(item = u8)]
        fn total(self) -> Total;

        #[coll]
        fn by_label(self) -> BTreeMap<&'static str, Item>;
    }

    impl<'t> Item<'t> {
        #[syn]
        fn doubled(self) -> Opaque {
            Opaque(self.action()(self.opaque().0))
        }

        #[syn]
        fn outside(self) -> Outside<'t, String> {
            Outside { item: self, note: self.label().to_uppercase() }
        }

        #[syn(uncached)]
        fn borrowed(self) -> &Opaque {
            self.opaque()
        }

        #[syn]
        fn weighted(self, (factor, offset): (u8, u8), others: &[u8], mut peers: Vec<Item>) -> u8 {
            peers.retain(|peer| *peer != self);
            let peers: u8 = peers.iter().map(|peer| peer.opaque().0).sum();
            self.opaque().0 * factor + offset + others.iter().sum::<u8>() + peers
        }

        #[contributes(total)]
        fn share(self) -> u8 {
            self.opaque().0
        }

        #[contributes(by_label)]
        fn entry(self) -> (&'static str, Self) {
            (self.label(), self)
        }
    }
}

rag_core::language!(mod language = ast + facts);

fn tree() -> Tree {
    let item = |label, number| ast::Item {
        label,
        opaque: Opaque(number),
        action: Box::new(|number| 2 * number),
        hits: AtomicU8::new(0),
    };
    Tree::new(ast::List { items: vec![item("one", 1), item("three", 3)] })
}

#[test]
fn data_and_values_need_no_traits() {
    let tree = tree();
    let item = tree.root().items().last().unwrap();
    assert_eq!((item.doubled().0, item.borrowed().0), (6, 3));
    assert!(std::ptr::eq(item.doubled(), item.doubled()));
    assert_eq!(item.hits().load(Ordering::Relaxed), 0);
}

#[test]
fn own_types_and_aliases_hold_handles() {
    let tree = tree();
    let root = tree.root();
    let last = tree.root().items().last().unwrap();
    assert_eq!(root.text_length(), 8);
    assert_eq!(root.index()["three"], [(1, last)]);
    assert_eq!(root.distinct().0[1], last);
    assert_eq!((last.outside().item, last.outside().note.as_str()), (last, "THREE"));
}

#[test]
fn any_container_collects() {
    let tree = tree();
    assert_eq!(tree.root().total().0, 4);
    assert_eq!(tree.root().by_label()["one"].opaque().0, 1);
}

#[test]
fn parameters_are_patterns_slices_and_handles() {
    let tree = tree();
    let items: Vec<_> = tree.root().items().iter().collect();
    assert_eq!(items[1].weighted((10, 2), &[4, 4], items.clone()), 41);
}
