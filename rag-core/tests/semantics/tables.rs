//! A change in a table reaches those who have looked up a changed key, and those who read all of it.

use fastrand::Rng;

use self::language::*;
use crate::support::tracked;

#[rag_core::ast]
mod ast {
    #[derive(Clone)]
    pub struct Shop {
        pub goods: Vec<Good>,
    }

    #[derive(Clone)]
    pub struct Good {
        pub name: String,
        pub price: u32,
    }
}

/// It is borrowed as all of its text, and derefs to what follows its first byte.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tag(String);

impl std::borrow::Borrow<str> for Tag {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl std::ops::Deref for Tag {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0[1..]
    }
}

#[rag_core::aspect(ast)]
mod prices {
    use std::collections::{BTreeMap, HashMap};

    use indexmap::IndexMap;

    use super::Tag;

    impl Shop {
        #[syn]
        fn hashed(self) -> HashMap<String, u32> {
            self.goods().iter().map(|good| (good.name().clone(), good.price())).collect()
        }

        #[syn]
        fn price(self, name: &str) -> Option<u32> {
            self.hashed().get(name).copied()
        }

        /// It reads more than the entry of its key.
        #[syn]
        fn price_or_count(self, name: &str) -> u32 {
            self.hashed().get(name).copied().unwrap_or(self.hashed().len() as u32)
        }

        #[syn]
        fn ordered(self) -> IndexMap<String, u32> {
            self.goods().iter().map(|good| (good.name().clone(), good.price())).collect()
        }

        #[syn(cheap)]
        fn ordered_price(self, name: String) -> Option<u32> {
            self.ordered().get(&name).cloned()
        }

        #[syn]
        fn first(self) -> Option<String> {
            self.ordered().keys().next().cloned()
        }

        #[syn]
        fn sorted(self) -> BTreeMap<String, u32> {
            self.hashed().clone().into_iter().collect()
        }

        #[syn]
        fn sorted_price(self, name: &str) -> Option<u32> {
            self.sorted().get(name).copied()
        }

        #[syn]
        fn tagged(self) -> HashMap<Tag, u32> {
            self.goods().iter().map(|good| (Tag(good.name().clone()), good.price())).collect()
        }

        /// It looks up another key than its argument.
        #[syn]
        fn tagged_price(self, tag: Tag) -> Option<u32> {
            self.tagged().get::<str>(&tag).copied()
        }

        /// Its `get` takes a position, and no key.
        #[syn]
        fn listed(self) -> Vec<u32> {
            self.goods().iter().map(|good| good.price()).collect()
        }

        #[syn]
        fn price_at(self, index: usize) -> Option<u32> {
            self.listed().get(index).copied()
        }
    }
}

#[rag_core::aspect(ast, prices)]
mod sale {
    impl Shop {
        #[refine]
        fn price(self, name: &str) -> Option<u32> {
            previous(name).or(self.hashed().values().copied().min())
        }
    }
}

rag_core::language!(mod language = ast + prices);
rag_core::language!(mod on_sale = ast + prices + sale);

fn good(name: usize, price: u32) -> ast::Good {
    ast::Good { name: format!("g{name}"), price }
}

fn shop(goods: usize) -> ast::Shop {
    ast::Shop { goods: (0..goods).map(|name| good(name, 7)).collect() }
}

#[test]
fn renamed_entry_runs_few_lookups_again() {
    let mut tree = Tree::with_options(shop(2_000), tracked());
    let known = |tree: &Tree| {
        let names = (0..2_001).map(|name| format!("g{name}"));
        let prices = |name: String| [tree.root().price(&name), tree.root().ordered_price(name)];
        names.map(prices).filter(|&prices| prices == [Some(7); 2]).count()
    };
    assert_eq!(known(&tree), 2_000);
    let before = tree.evaluations().unwrap();
    let name = tree.root().goods().get(500).unwrap().places().name;
    tree.set(name, "g2000".to_owned()).unwrap();
    assert_eq!(known(&tree), 2_000);
    assert_eq!([tree.root().price("g500"), tree.root().price("g2000")], [None, Some(7)]);
    let evaluations = tree.evaluations().unwrap() - before;
    assert!(evaluations < 30, "{evaluations}");
}

#[test]
fn all_readers_of_an_edited_table_read_as_in_a_fresh_tree() {
    fn readings(shop: Shop<'_>, names: usize) -> impl PartialEq + std::fmt::Debug + use<> {
        let of = |index: usize| {
            let name = format!("g{index}");
            let prices = [shop.price(&name), shop.sorted_price(&name), shop.price_at(index)];
            (prices, shop.price_or_count(&name), shop.ordered_price(name))
        };
        (Vec::from_iter((0..names).map(of)), shop.first().clone())
    }
    // With few readers, and with enough to make hubs.
    for size in [5, 80] {
        let mut rng = Rng::with_seed(1);
        let mut plain = shop(size);
        let mut tree = Tree::with_options(plain.clone(), tracked());
        let mut refined = on_sale::Tree::with_options(plain.clone(), tracked());
        for _ in 0..25 {
            let names = 2 * size;
            assert_eq!(
                readings(tree.root(), names),
                readings(Tree::new(plain.clone()).root(), names)
            );
            let fresh = on_sale::Tree::new(plain.clone());
            assert_eq!(readings(refined.root(), names), readings(fresh.root(), names));
            let index = rng.usize(..plain.goods.len());
            let new = good(rng.usize(..names), rng.u32(..9));
            match rng.u8(..4) {
                0 => plain.goods.insert(index, new),
                1 => plain.goods[index].price = new.price,
                2 => plain.goods.swap(0, index),
                _ => plain.goods[index] = new,
            }
            tree.update(plain.clone());
            refined.update(plain.clone());
        }
    }
}

#[test]
fn key_that_is_coerced_into_another_sees_that_one_change() {
    let mut tree = Tree::with_options(shop(3), tracked());
    let price = |tree: &Tree| tree.root().tagged_price(Tag("#g1".into()));
    assert_eq!((tree.root().tagged().len(), price(&tree)), (3, Some(7)));
    tree.set(tree.root().goods().get(1).unwrap().places().price, 8).unwrap();
    assert_eq!(price(&tree), Some(8));
}
