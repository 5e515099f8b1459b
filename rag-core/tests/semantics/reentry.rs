//! A user's `==`, `Hash`, `Clone` or `Drop` may read the very attribute that has called it.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use rag_core::catch;

use self::language::*;
use crate::spy::{Site, Spy, with_hook, without_hanging};
use crate::support::{both_modes, tracked};

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub number: u32,
        pub item: Item,
    }

    pub enum Item {
        Sugar,
        Leaf { spy: crate::spy::Spy },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    use crate::spy::{Site, Spy, reach};

    fn leaf(number: u32) -> ast::Item {
        ast::Item::Leaf { spy: Spy::new(number) }
    }

    impl Root {
        #[syn]
        fn plus(self, spy: Spy) -> u32 {
            reach(Site::Equation);
            self.number() + spy.number
        }

        #[syn]
        fn plus_borrowed(self, spy: &Spy) -> u32 {
            self.number() + spy.number
        }

        #[syn(circular = 0)]
        fn up_to(self, spy: Spy) -> u32 {
            let limit = spy.number;
            (self.up_to(spy) + 1).min(limit)
        }

        #[subtree]
        fn made(self) -> ast::Item {
            leaf(self.number() / 2)
        }

        #[syn(circular = 0)]
        fn rounds(self) -> u32 {
            (self.made_in_rounds().number() + 1).min(3)
        }

        #[subtree]
        fn made_in_rounds(self) -> ast::Item {
            leaf(self.rounds())
        }
    }

    impl Item {
        #[syn(uncached)]
        fn number(self) -> u32 {
            let Item::Leaf(leaf) = self else { return 0 };
            leaf.spy().number
        }
    }

    impl Item::Sugar {
        #[rewrite]
        fn expand(self) -> Option<ast::Item> {
            Some(leaf(self.root().number() / 2))
        }
    }
}

rag_core::language!(mod language = ast + attributes);

fn plain() -> ast::Root {
    ast::Root { number: 2, item: ast::Item::Sugar }
}

/// Reads twice after each edit, and once more from inside each call of `site`. The inner read may
/// fail or see an approximation; the outer ones must be right. Returns the number of inner reads.
fn reenter(site: Site, read: fn(Root<'_>) -> u32, expected: fn(u32) -> u32) -> usize {
    let (report, count) = std::sync::mpsc::channel();
    without_hanging(move || {
        let inner_reads = Rc::new(Cell::new(0));
        for options in both_modes() {
            let tree = Rc::new(RefCell::new(Tree::with_options(plain(), options)));
            let shared = Rc::clone(&tree);
            let inner_reads = Rc::clone(&inner_reads);
            let hook = move |reached| {
                // During an edit the tree is out of reach.
                if let (true, Ok(tree)) = (reached == site, shared.try_borrow()) {
                    inner_reads.set(inner_reads.get() + 1);
                    let _ = catch(|| read(tree.root()));
                }
                false
            };
            with_hook(hook, || {
                for number in [2, 3, 8] {
                    let place = tree.borrow().root().places().number;
                    tree.borrow_mut().set(place, number).unwrap();
                    for _ in 0..2 {
                        assert_eq!(catch(|| read(tree.borrow().root())), Ok(expected(number)));
                    }
                }
            });
        }
        report.send(inner_reads.get()).unwrap();
    });
    count.recv().unwrap()
}

fn reenter_arguments(site: Site) {
    let inner_reads = reenter(site, |root| root.plus(Spy::new(1)), |number| number + 1)
        + reenter(site, |root| root.plus_borrowed(&Spy::new(1)), |number| number + 1)
        + reenter(site, |root| root.up_to(Spy::new(3)), |_| 3);
    assert!(inner_reads > 0);
}

#[test]
fn from_the_eq_of_an_argument() {
    reenter_arguments(Site::Eq);
}

#[test]
fn from_the_hash_of_an_argument() {
    reenter_arguments(Site::Hash);
}

#[test]
fn from_the_clone_of_an_argument() {
    reenter_arguments(Site::Clone);
}

#[test]
fn from_the_drop_of_an_argument() {
    reenter_arguments(Site::Drop);
}

#[test]
fn from_the_data_of_a_subtree_that_an_edit_remakes() {
    let sites = [Site::Eq, Site::Hash, Site::Drop];
    let reads = sites.map(|site| reenter(site, |root| root.made().number(), |number| number / 2));
    assert!(reads[0] > 0);
}

#[test]
fn from_the_data_of_a_rewrite_that_an_edit_remakes() {
    let sites = [Site::Eq, Site::Hash, Site::Drop];
    let reads = sites.map(|site| reenter(site, |root| root.item().number(), |number| number / 2));
    assert!(reads[0] > 0);
}

#[test]
fn from_the_data_of_a_subtree_that_a_fixpoint_remakes() {
    let read = |root: Root<'_>| root.made_in_rounds().number() + root.made().number();
    let sites = [Site::Eq, Site::Hash, Site::Drop];
    let reads = sites.map(|site| reenter(site, read, |number| 3 + number / 2));
    assert!(reads[0] > 0);
}

#[test]
fn panic_in_the_eq_of_an_argument_leaves_the_attribute_usable() {
    let tree = Tree::with_options(plain(), tracked());
    assert_eq!(tree.root().plus(Spy::new(1)), 3);
    let hook = |site| site == Site::Eq && resume_unwind(Box::new("from `==`"));
    let read = AssertUnwindSafe(|| with_hook(hook, || tree.root().plus(Spy::new(1))));
    assert_eq!(catch_unwind(read).unwrap_err().downcast_ref(), Some(&"from `==`"));
    assert_eq!(tree.root().plus(Spy::new(1)), 3);
}
