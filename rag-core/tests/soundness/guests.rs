//! Values that hold handles of a tree which their own tree owns.

use std::sync::Arc;

use rag_core::Options;

use self::language::*;
use crate::spy::without_hanging;

/// Compared by its text, so that an equal one takes its place unnoticed.
pub struct Library {
    text: &'static str,
    tree: Tree,
}

impl PartialEq for Library {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

#[rag_core::ast]
mod ast {
    pub struct Module {
        pub name: String,
        pub import: Option<std::sync::Arc<super::Library>>,
    }
}

#[rag_core::aspect(ast)]
mod imports {
    use std::collections::HashMap;

    /// Reads its node when it is dropped.
    #[derive(rag_core::Value)]
    pub struct Loud<'t>(pub Module<'t>);

    impl Drop for Loud<'_> {
        fn drop(&mut self) {
            assert_eq!(self.0.name(), "made");
        }
    }

    /// Makes another of its kind when it is dropped.
    #[derive(rag_core::Value)]
    pub struct Endless<'t>(pub Module<'t>);

    impl Drop for Endless<'_> {
        fn drop(&mut self) {
            self.0.endless();
        }
    }

    /// A container that the engine cannot look into.
    pub struct Opaque<T>(pub Vec<T>);

    #[derive(PartialEq, Eq, Hash)]
    pub struct Key;

    impl Module {
        #[syn]
        fn imported(self) -> Vec<Module> {
            self.import().iter().map(|library| library.tree.root()).collect()
        }

        #[syn]
        fn copied(self) -> HashMap<Key, Module> {
            HashMap::from([(Key, self.imported()[0])])
        }

        #[syn]
        fn from_a_thread(self) -> Opaque<Module> {
            let roots = || self.import().iter().map(|library| library.tree.root()).collect();
            Opaque(std::thread::scope(|scope| scope.spawn(roots).join().unwrap()))
        }

        #[syn(circular = Vec::new())]
        fn grown(self) -> Vec<Module> {
            self.grown();
            self.import().iter().map(|library| library.tree.root()).collect()
        }

        #[coll]
        fn collected(self) -> Vec<Module>;

        #[contributes(collected)]
        fn its_import(self) -> Option<Module> {
            self.import().as_ref().map(|library| library.tree.root())
        }

        /// Asks another tree for a handle, but keeps only its own.
        #[syn]
        fn own(self) -> HashMap<Key, (Module, usize)> {
            let length = self.import().as_ref().map_or(0, |it| it.tree.root().name().len());
            HashMap::from([(Key, (self, length))])
        }

        #[syn]
        fn made(self) -> super::Tree {
            super::Tree::new(ast::Module { name: "made".into(), import: None })
        }

        /// Has a guest and owns a tree.
        #[syn]
        fn both(self) -> (Loud, super::Tree) {
            let tree = super::Tree::new(ast::Module { name: "made".into(), import: None });
            (Loud(self.made().root()), tree)
        }

        #[syn]
        fn endless(self) -> Endless {
            Endless(self)
        }

        #[syn]
        fn last(self) -> Loud {
            Loud(self.both().1.root())
        }
    }
}

rag_core::language!(pub mod language = ast + imports);

fn parse() -> ast::Module {
    let tree = Tree::new(ast::Module { name: "library".into(), import: None });
    ast::Module { name: "main".into(), import: Some(Arc::new(Library { text: "same", tree })) }
}

fn tracked() -> Tree {
    Tree::with_options(parse(), Options::new().tracking(true))
}

#[test]
fn no_value_outlives_a_tree_that_a_field_owns() {
    let reads: [fn(Module<'_>) -> Module<'_>; 5] = [
        |root| root.imported()[0],
        |root| root.copied()[&imports::Key],
        |root| root.from_a_thread().0[0],
        |root| root.grown()[0],
        |root| root.collected()[0],
    ];
    for read in reads {
        let mut tree = tracked();
        for _ in 0..3 {
            let root = tree.root();
            assert_eq!(read(root), root.import().as_ref().unwrap().tree.root());
            assert_eq!(read(root).name(), "library");
            tree.update(parse());
        }
    }
}

#[test]
fn value_with_only_its_own_handles_is_kept() {
    let mut tree = tracked();
    assert_eq!(tree.root().own()[&imports::Key].1, 7);
    tree.update(parse());
    assert_eq!(tree.root().own()[&imports::Key].1, 7);
    assert_eq!(tree.evaluations(), Some(1));
}

#[test]
fn values_are_dropped_before_the_trees_that_earlier_values_own() {
    for mut tree in [Tree::new(parse()), tracked()] {
        assert_eq!(tree.root().last().0.name(), "made");
        tree.update(parse());
        assert_eq!(tree.root().last().0.name(), "made");
    }
}

#[test]
fn tree_is_dropped_although_its_values_make_new_ones() {
    without_hanging(|| {
        let tree = Tree::new(parse());
        assert_eq!(tree.root().endless().0, tree.root());
    });
}
