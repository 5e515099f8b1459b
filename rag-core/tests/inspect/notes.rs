//! A profile names each place where a language makes the engine take a slower way.

use rag_core::Options;

#[rag_core::ast]
#[rustfmt::skip]
mod ast {
    pub struct Root { pub items: Vec<Item> }
    pub enum Item { Leaf { name: u8 }, Nest { inner: Box<Item> } }
}

rag_core::language!(mod bare = ast);

static OTHER: std::sync::LazyLock<bare::Tree> =
    std::sync::LazyLock::new(|| bare::Tree::new(program()));

#[rag_core::aspect(ast)]
mod quick {
    impl Root {
        #[coll]
        fn names(self) -> Vec<u8>;

        #[syn]
        fn table(self) -> std::collections::HashMap<u8, usize> {
            self.names().iter().copied().zip(0..).collect()
        }

        #[syn(by_key)]
        fn find(self, name: u8) -> Option<usize> {
            self.table().get(&name).copied()
        }
    }

    impl Item::Leaf {
        #[contributes(names)]
        fn named(self) -> u8 {
            self.name()
        }
    }
}

#[rag_core::aspect(ast, quick)]
mod slow {
    impl Root {
        #[refine]
        fn find(self, name: u8) -> Option<usize> {
            previous(name)
        }

        #[syn]
        fn strangers(self) -> Vec<Root> {
            vec![super::OTHER.root()]
        }
    }

    impl Item {
        #[coll]
        fn fans(self) -> Vec<u8>;

        #[contributes(Item::fans, to = self.root().items().first())]
        fn admires(self) -> u8 {
            1
        }

        #[syn]
        fn find(self) -> u8 {
            0
        }
    }

    impl Item::Nest {
        #[rewrite]
        fn flatten(self) -> Option<ast::Item> {
            None
        }
    }
}

rag_core::language!(mod tuned = ast + quick);
rag_core::language!(mod untuned = ast + quick + slow);

fn program() -> ast::Root {
    ast::Root { items: vec![ast::Item::Leaf { name: 7 }] }
}

fn options() -> Options {
    Options::new().profile(true).tracking(true)
}

fn notes<L: rag_core::Language>(tree: &rag_core::Tree<L>) -> Vec<String> {
    let table = tree.profile().unwrap().to_string();
    let mut notes = Vec::from_iter(
        table.lines().filter_map(|line| Some(line.strip_prefix("note: ")?.to_owned())),
    );
    notes.sort();
    notes
}

#[test]
fn a_language_that_takes_the_quick_ways_has_no_notes() {
    use tuned::*;
    let tree = Tree::with_options(program(), options());
    assert_eq!(tree.root().find(7), Some(0));
    assert_eq!(notes(&tree), [""; 0]);
}

#[test]
fn each_slower_way_is_named_once_it_is_taken() {
    use untuned::*;
    let tree = Tree::with_options(program(), options());
    assert_eq!(notes(&tree), [""; 0]);
    let first = tree.root().items().first().unwrap();
    assert_eq!((tree.root().find(7), first.find(), first.fans().len()), (Some(0), 0, 1));
    assert_eq!(tree.root().strangers().len(), 1);
    let expected = [
        "`Item.fans` is surveyed by a walk, which is slower than a scan: a rewrite of `Item::Nest`",
        "`Item.fans` is surveyed over the whole tree",
        "`Item.find` is called through a table",
        "`Root.find` runs again whenever its table changes",
        "`Root.names` is surveyed by a walk",
        "`Root.strangers` may hold a handle of another tree",
    ];
    let notes = notes(&tree);
    assert_eq!(notes.len(), expected.len(), "{notes:#?}");
    assert!(notes.iter().zip(expected).all(|(note, start)| note.starts_with(start)), "{notes:#?}");
}
