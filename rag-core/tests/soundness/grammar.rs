//! Each kind of attribute, with a spy for every value, argument, item and field.

use rag_core::Options;

pub use self::language::*;
use crate::loans::{Loans, tolerate};
use crate::spy::Spy;

#[rag_core::ast]
pub mod ast {
    #[derive(Clone)]
    pub struct Root {
        pub number: u32,
        pub items: Vec<Item>,
        pub readers: Vec<Reader>,
    }

    #[derive(Clone)]
    pub enum Item {
        Sugar,
        Leaf { spy: crate::spy::Spy },
    }

    #[derive(Clone)]
    pub struct Reader;
}

#[rag_core::aspect(ast)]
mod attributes {
    use std::collections::HashSet;

    use crate::spy::{Site, Spy, reach};

    /// One more if the test wants this run of an equation to be impure.
    fn impure(number: u32) -> u32 {
        number + u32::from(reach(Site::Equation))
    }

    fn leaf(number: u32) -> ast::Item {
        ast::Item::Leaf { spy: Spy::new(impure(number)) }
    }

    impl Root {
        #[syn(circular = Spy::new(impure(0)))]
        fn head(self) -> Spy {
            let before = self.on_the_cycle();
            let number = self.made_on_the_cycle().value().number.max(self.keyed(before).number);
            Spy::new(impure(number.max(before.number) + 1).min(2 + self.number() % 2))
        }

        #[syn]
        fn on_the_cycle(self) -> Spy {
            Spy::new(impure(self.head().number))
        }

        #[subtree]
        fn made_on_the_cycle(self) -> ast::Item {
            leaf(self.head().number)
        }

        #[syn(circular = key.clone())]
        fn keyed(self, key: &Spy) -> Spy {
            Spy::new(impure(key.number.max(self.head().number)).min(4))
        }

        #[coll(circular)]
        fn heard(self) -> HashSet<Spy>;

        #[contributes(heard)]
        fn echo(self) -> Vec<Spy> {
            (0..impure(self.heard().len() as u32 + 1).min(3)).map(Spy::new).collect()
        }

        #[coll]
        fn all(self) -> Vec<Spy>;

        /// Both hubs have so many readers that an edit may run them before anyone asks.
        #[syn]
        fn first_hub(self) -> u32 {
            impure(self.number())
        }

        #[syn]
        fn second_hub(self) -> u32 {
            self.number()
        }

        #[syn]
        fn label(self) -> Spy {
            Spy::new(self.second_hub())
        }

        /// Comes out equal after most edits.
        #[syn]
        fn steady(self) -> Spy {
            Spy::new(impure(self.second_hub() / 8))
        }

        /// Makes a cycle of plain attributes, or none, as it pleases.
        #[syn]
        fn fickle(self) -> Spy {
            if reach(Site::Equation) { self.fickle().clone() } else { self.label().clone() }
        }

        #[syn]
        fn plus(self, spy: Spy) -> Spy {
            Spy::new(impure(self.label().number + spy.number))
        }

        #[subtree(contributes)]
        fn made(self) -> Vec<ast::Item> {
            (0..=impure(self.number()) % 2).map(leaf).chain([ast::Item::Sugar]).collect()
        }

        #[subtree]
        fn made_for(self, spy: Spy) -> ast::Item {
            leaf(self.steady().number + spy.number)
        }

        #[eq(_)]
        fn context(self) -> Spy {
            Spy::new(impure(self.label().number))
        }
    }

    impl Item {
        #[inh]
        fn context(self) -> Spy;

        #[syn]
        fn value(self) -> Spy {
            let Item::Leaf(leaf) = self else { return Spy::new(0) };
            leaf.spy().clone()
        }

        #[contributes(all)]
        fn itself(self) -> Spy {
            self.value().clone()
        }
    }

    impl Item::Sugar {
        #[rewrite]
        fn expand(self) -> Option<ast::Item> {
            (!reach(Site::Equation)).then(|| leaf(self.root().number()))
        }
    }

    impl Reader {
        #[syn]
        fn sum(self) -> u32 {
            self.root().first_hub() + self.root().second_hub()
        }
    }
}

rag_core::language!(pub mod language = ast + attributes);

pub fn plain(number: u32, readers: usize) -> ast::Root {
    let items = vec![ast::Item::Sugar, ast::Item::Leaf { spy: Spy::new(number) }];
    ast::Root { number, items, readers: vec![ast::Reader; readers] }
}

/// Low limits soon end what a broken rule makes endless.
pub fn options(tracking: bool) -> Options {
    Options::new().tracking(tracking).round_limit(12).depth_limit(2_000)
}

/// Every value is cached, and then outdated by an edit.
pub fn edited_tree(tracking: bool) -> Tree {
    let mut tree = Tree::with_options(plain(1, 64), options(tracking));
    borrow_all(tree.root(), &Loans::default());
    tree.root().readers().iter().for_each(|reader| _ = reader.sum());
    tree.set(tree.root().places().number, 2).unwrap();
    tree
}

pub const READS: usize = 12;

/// Reads one attribute, and keeps all that it lends.
pub fn borrow<'t>(root: Root<'t>, read: usize, loans: &Loans<'t>) {
    let keep = |spy: &'t Spy| loans.keep(&spy.text);
    let keep_item = |item: Item<'t>| {
        if let Item::Leaf(leaf) = item {
            keep(leaf.spy());
        }
        keep(item.value());
        keep(item.context());
    };
    tolerate(|| match read {
        0 => keep(root.head()),
        1 => keep(root.on_the_cycle()),
        2 => keep_item(root.made_on_the_cycle()),
        3 => keep(root.keyed(&Spy::new(0))),
        4 => root.heard().iter().for_each(keep),
        5 => root.all().iter().for_each(keep),
        6 => keep(root.label()),
        7 => keep(root.steady()),
        8 => keep(root.fickle()),
        9 => keep(root.plus(Spy::new(1))),
        10 => root.made().iter().chain(root.items()).for_each(keep_item),
        _ => keep_item(root.made_for(Spy::new(1))),
    });
}

pub fn borrow_all<'t>(root: Root<'t>, loans: &Loans<'t>) {
    (0..READS).for_each(|read| borrow(root, read, loans));
}
