//! Values that read through their handles when they are dropped or compared, whenever that is.

use std::cell::Cell;

use self::language::*;
use crate::grammar::options;
use crate::loans::{Loans, tolerate};
use crate::spy::without_hanging;

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub words: Vec<Word>,
    }

    pub struct Word {
        pub text: String,
    }
}

#[rag_core::aspect(ast)]
mod rules {
    #[derive(rag_core::Value)]
    pub struct Clinging<'t>(pub Word<'t>, pub u32);

    impl PartialEq for Clinging<'_> {
        fn eq(&self, other: &Self) -> bool {
            super::pry(self.0);
            super::pry(other.0);
            (self.0, self.1) == (other.0, other.1)
        }
    }

    impl Clone for Clinging<'_> {
        fn clone(&self) -> Self {
            Clinging(self.0, self.1)
        }
    }

    impl Drop for Clinging<'_> {
        fn drop(&mut self) {
            super::pry(self.0);
        }
    }

    impl Root {
        #[syn]
        fn first(self) -> Clinging {
            Clinging(self.words().first().unwrap(), 0)
        }

        #[syn]
        fn first_copy(self, key: u32) -> Clinging {
            Clinging(self.first().0.copy(), key)
        }

        #[syn(circular = Clinging(self.first().0, 0))]
        fn counted(self) -> Clinging {
            Clinging(self.first().0.copy(), (self.counted().1 + 1).min(2))
        }

        #[coll]
        fn all(self) -> Vec<Clinging>;
    }

    impl Word {
        #[syn]
        fn shouted(self) -> String {
            self.text().to_uppercase()
        }

        #[syn]
        fn own(self) -> Clinging {
            Clinging(self, 0)
        }

        #[subtree]
        fn copy(self) -> ast::Word {
            ast::Word { text: self.shouted().clone() }
        }

        #[contributes(all)]
        fn itself(self) -> Option<Clinging> {
            Some(self.own().clone())
        }
    }
}

rag_core::language!(mod language = ast + rules);

thread_local! {
    /// How often a value has pried, and how often what it was lent has changed meanwhile.
    static COUNTS: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// Reads fields, attributes and computed nodes, of the word and of its neighbours.
fn pry(word: Word<'_>) {
    let loans = Loans::default();
    tolerate(|| loans.keep(word.text()));
    tolerate(|| loans.keep(word.shouted()));
    tolerate(|| loans.keep(word.copy().shouted()));
    tolerate(|| word.root().words().iter().for_each(|other| loans.keep(other.shouted())));
    // The caller may be in the engine, which could swallow a panic.
    let is_broken = std::panic::catch_unwind(|| loans.assert_intact()).is_err();
    COUNTS.with(|counts| counts.update(|(all, broken)| (all + 1, broken + usize::from(is_broken))));
}

fn word(number: u32) -> ast::Word {
    ast::Word { text: format!("the word with the number {number}") }
}

fn read(tree: &Tree, key: u32) {
    let root = tree.root();
    tolerate(|| _ = root.first_copy(key));
    tolerate(|| _ = root.counted());
    tolerate(|| _ = root.all());
}

/// Reads and edits in turn, and at last drops the tree.
fn cling(edits: u32, edit: fn(&mut Tree, u32)) {
    without_hanging(move || {
        for tracking in [false, true] {
            let root = ast::Root { words: (0..2).map(word).collect() };
            let mut tree = Tree::with_options(root, options(tracking));
            read(&tree, 0);
            for number in 2..2 + edits {
                edit(&mut tree, number);
                read(&tree, number);
            }
        }
        let (all, broken) = COUNTS.get();
        assert!(all > 0 && broken == 0, "{broken} of {all} were lent what then changed");
    });
}

#[test]
fn when_the_tree_is_dropped() {
    cling(1, |_, _| {});
}

#[test]
fn after_a_field_is_set() {
    cling(4, |tree, number| {
        let text = tree.root().words().first().unwrap().places().text;
        tree.set(text, word(number).text).unwrap();
    });
}

#[test]
fn after_the_node_is_removed_and_its_id_used_again() {
    cling(4, |tree, number| {
        let words = tree.root().places().words;
        tree.remove(words, 0).unwrap();
        tree.insert(words, 1, word(number)).unwrap();
    });
}

#[test]
fn after_the_root_is_replaced() {
    cling(4, |tree, number| {
        tree.replace(tree.root().id(), ast::Root { words: vec![word(number)] }).unwrap();
    });
}

#[test]
fn after_an_update() {
    cling(4, |tree, number| tree.update(ast::Root { words: (number % 2..3).map(word).collect() }));
}

/// Enough arguments for the values of old ones to be collected.
#[test]
fn when_old_values_are_collected() {
    cling(2, |tree, number| {
        let is_collected = tree.evaluations().is_some() && number == 3;
        let keys = if is_collected { 1_500 } else { 2 };
        (0..keys).for_each(|key| _ = tree.root().first_copy(10_000 * number + key));
        let (before, _) = COUNTS.get();
        tree.update(ast::Root { words: vec![word(number)] });
        assert!(!is_collected || COUNTS.get().0 - before >= 1_500, "they are dropped");
    });
}
