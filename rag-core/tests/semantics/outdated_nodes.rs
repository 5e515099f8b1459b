//! The id of a computed node gives `RemovedNode` or the values of today, and never older ones.

use rag_core::{ErrorKind, NodeId, catch};

use self::language::*;
use crate::support::{both_modes, tracked};

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub number: u32,
        pub item: Item,
    }

    pub enum Item {
        Sugar,
        Leaf { value: u32 },
        Holder { inner: Box<Item> },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    fn leaf(value: u32) -> ast::Item {
        ast::Item::Leaf { value }
    }

    impl Root {
        #[subtree]
        fn next(self) -> ast::Item {
            leaf(self.number() + 1)
        }

        #[syn]
        fn successor(self) -> u32 {
            self.number() + 1
        }

        #[subtree]
        fn indirect(self) -> ast::Item {
            leaf(self.successor())
        }

        #[subtree]
        fn plus(self, step: u32) -> ast::Item {
            leaf(self.number() + step)
        }

        #[subtree]
        fn if_small(self) -> Option<ast::Item> {
            (self.number() < 3).then(|| leaf(2))
        }

        #[subtree]
        fn list(self) -> Vec<ast::Item> {
            vec![leaf(0), leaf(self.number() + 1)]
        }

        #[subtree]
        fn holder(self) -> ast::Item {
            ast::Item::Holder { inner: Box::new(leaf(self.number() + 1)) }
        }

        #[syn(circular = 0)]
        fn limit(self) -> u32 {
            (self.on_a_cycle().doubled() / 2 + 1).min(self.number() + 1)
        }

        #[subtree]
        fn on_a_cycle(self) -> ast::Item {
            leaf(self.limit())
        }

        #[subtree]
        fn constant(self) -> ast::Item {
            ast::Item::Holder { inner: Box::new(ast::Item::Sugar) }
        }
    }

    impl Item {
        #[syn]
        fn doubled(self) -> u32 {
            2 * self.cast::<ast::node::variant::Item::Leaf>().map_or(0, |leaf| leaf.value())
        }

        #[subtree]
        fn copy(self) -> ast::Item {
            self.to_ast()
        }
    }

    impl Item::Sugar {
        #[rewrite]
        fn expand(self) -> Option<ast::Item> {
            let number = self.root().number();
            (number < 9).then(|| leaf(number + 1))
        }
    }
}

rag_core::language!(mod language = ast + attributes);

type Find = for<'t> fn(Root<'t>) -> Option<Item<'t>>;

fn plain(number: u32) -> ast::Root {
    ast::Root { number, item: ast::Item::Sugar }
}

/// A field and an attribute.
fn values(item: Item<'_>) -> (Option<u32>, u32) {
    (item.cast::<variant::Item::Leaf>().map(|leaf| leaf.value()), item.doubled())
}

fn assert_not_outdated(tree: &Tree, id: NodeId<Item<'static>>, find: Find, history: &str) {
    let fresh = Tree::new(plain(tree.root().number()));
    match tree.get(id).and_then(|item| catch(|| values(item))) {
        Ok(found) => assert_eq!(Some(found), find(fresh.root()).map(values), "{history}"),
        Err(error) => assert_eq!(error.kind(), ErrorKind::RemovedNode, "{history}"),
    }
    assert_eq!(find(tree.root()).map(values), find(fresh.root()).map(values), "{history}");
}

/// Keeps an id from each revision, and tries all of them in each later one.
fn keep_ids_of(find: Find) {
    for options in both_modes() {
        for choices in 0..8 {
            let [is_read, is_remade, updates] = [1, 2, 4].map(|bit| choices & bit != 0);
            let mut tree = Tree::with_options(plain(1), options.clone());
            let mut ids = Vec::new();
            for number in [5, 1, 9, 2, 2] {
                let found = find(tree.root());
                ids.extend(found.map(|item| item.id()));
                if is_read {
                    found.map(values);
                }
                if updates {
                    tree.update(plain(number));
                } else {
                    tree.set(tree.root().places().number, number).unwrap();
                }
                if is_remade {
                    find(tree.root());
                }
                let history =
                    format!("at {number}; read: {is_read}, remade: {is_remade}, update: {updates}");
                ids.iter().rev().for_each(|&id| assert_not_outdated(&tree, id, find, &history));
            }
        }
    }
}

fn inner(holder: Item<'_>) -> Option<Item<'_>> {
    holder.children().next()?.cast()
}

fn is_a_leaf(item: &Item<'_>) -> bool {
    matches!(item, Item::Leaf(_))
}

#[test]
fn subtree_that_was_made_again() {
    let mut tree = Tree::with_options(plain(1), tracked());
    let made = tree.root().next().id();
    tree.set(tree.root().places().number, 5).unwrap();
    tree.root().next();
    let doubled = tree.get(made).map(|item| item.doubled()).map_err(|error| error.kind());
    assert!(matches!(doubled, Ok(12) | Err(ErrorKind::RemovedNode)), "{doubled:?}");
}

#[test]
fn subtree() {
    keep_ids_of(|root| Some(root.next()));
}

#[test]
fn subtree_that_reads_the_edit_through_an_attribute() {
    keep_ids_of(|root| Some(root.indirect()));
}

#[test]
fn subtree_with_an_argument() {
    keep_ids_of(|root| Some(root.plus(3)));
}

#[test]
fn subtree_that_is_no_longer_made() {
    keep_ids_of(|root| root.if_small());
}

#[test]
fn item_of_a_computed_list() {
    keep_ids_of(|root| root.list().last());
}

#[test]
fn child_of_a_subtree() {
    keep_ids_of(|root| inner(root.holder()));
}

#[test]
fn subtree_of_a_subtree() {
    keep_ids_of(|root| Some(root.next().copy()));
}

#[test]
fn subtree_on_a_cycle() {
    keep_ids_of(|root| Some(root.on_a_cycle()));
}

#[test]
fn result_of_a_rewrite() {
    keep_ids_of(|root| Some(root.item()).filter(is_a_leaf));
}

#[test]
fn result_of_a_rewrite_in_a_subtree() {
    keep_ids_of(|root| inner(root.constant()).filter(is_a_leaf));
}

#[test]
fn subtree_after_two_edits_with_no_read_between_them() {
    let mut tree = Tree::with_options(plain(1), tracked());
    let made = tree.root().indirect().id();
    let number = tree.root().places().number;
    tree.set(number, 5).unwrap();
    tree.set(number, 6).unwrap();
    assert_not_outdated(&tree, made, |root| Some(root.indirect()), "after two edits");
}

#[test]
fn subtree_of_a_removed_owner() {
    for options in both_modes() {
        let mut tree = Tree::with_options(plain(9), options);
        let owner = tree.root().item().id();
        let made = tree.root().item().copy().id();
        tree.replace(owner, ast::Item::Sugar).unwrap();
        tree.root().item().copy();
        assert_eq!(tree.get(made).unwrap_err().kind(), ErrorKind::RemovedNode);
    }
}
