//! Edits in a build with `panic = "abort"`, where the engine can catch nothing. The argument names
//! a case. Without one, it lists those that must succeed.

use rag_core::{Options, catch};

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub words: Vec<Word>,
        pub divisor: u32,
        pub linked: bool,
    }

    pub struct Word {
        pub text: String,
    }
}

#[rag_core::aspect(ast)]
mod rules {
    /// Compared by a field.
    #[derive(Clone, rag_core::Value)]
    pub struct Like<'t>(pub Word<'t>);

    impl PartialEq for Like<'_> {
        fn eq(&self, other: &Self) -> bool {
            self.0.text() == other.0.text()
        }
    }

    /// Compared by an attribute.
    #[derive(rag_core::Value)]
    pub struct AsLong<'t>(pub Word<'t>);

    impl PartialEq for AsLong<'_> {
        fn eq(&self, other: &Self) -> bool {
            self.0.length() == other.0.length()
        }
    }

    impl Root {
        #[syn]
        fn first(self) -> Like {
            Like(self.words().first().unwrap())
        }

        #[syn]
        fn first_by_length(self) -> AsLong {
            AsLong(self.words().first().unwrap())
        }

        #[coll]
        fn firsts(self) -> Vec<Like>;

        #[contributes(firsts)]
        fn own_first(self) -> Option<Like> {
            Some(self.first().clone())
        }

        #[syn]
        fn quotient(self) -> u32 {
            12 / self.divisor()
        }

        #[syn(circular = 0)]
        fn head(self) -> u32 {
            (self.plain() + 1).min(3)
        }

        #[syn]
        fn plain(self) -> u32 {
            if self.linked() { self.head() } else { 0 }
        }

        #[syn(circular = 0)]
        fn onlooker(self) -> u32 {
            self.plain()
        }

        #[syn]
        fn endless(self) -> u32 {
            self.endless()
        }
    }

    impl Word {
        #[syn]
        fn length(self) -> usize {
            self.text().len()
        }

        #[syn]
        fn share(self) -> Option<u32> {
            (self.root().divisor() != 0).then(|| self.root().quotient())
        }
    }
}

rag_core::language!(mod language = ast + rules);

const CASES: [(&str, fn()); 6] = [
    ("eq-reads-a-removed-node", eq_reads_a_removed_node),
    ("eq-of-an-item-reads-a-removed-node", eq_of_an_item_reads_a_removed_node),
    ("eq-needs-an-attribute", eq_needs_an_attribute),
    ("eq-needs-an-attribute-of-a-removed-node", eq_needs_an_attribute_of_a_removed_node),
    ("nobody-asks-for-what-would-panic", nobody_asks_for_what_would_panic),
    ("edits-close-and-open-a-cycle", edits_close_and_open_a_cycle),
];

fn main() {
    match std::env::args().nth(1).as_deref() {
        None => CASES.iter().for_each(|(name, _)| println!("{name}")),
        // Must end the program, with the error's message.
        Some("error") => println!("{:?}", catch(|| tree(1).root().endless()).is_err()),
        Some(wanted) => CASES.iter().find(|(name, _)| *name == wanted).expect("a known case").1(),
    }
}

/// The words are "a", "aa" and so on.
fn tree(words: usize) -> Tree {
    let words = (1..=words).map(|length| ast::Word { text: "a".repeat(length) }).collect();
    let root = ast::Root { words, divisor: 1, linked: false };
    Tree::with_options(root, Options::new().tracking(true))
}

fn eq_reads_a_removed_node() {
    let mut tree = tree(2);
    tree.root().first();
    tree.remove(tree.root().places().words, 0).unwrap();
    assert_eq!(tree.root().first().0.text(), "aa");
}

fn eq_of_an_item_reads_a_removed_node() {
    let mut tree = tree(2);
    tree.root().firsts();
    tree.remove(tree.root().places().words, 0).unwrap();
    assert_eq!(tree.root().firsts()[0].0.text(), "aa");
}

fn eq_needs_an_attribute() {
    let mut tree = tree(1);
    tree.root().first_by_length();
    tree.insert(tree.root().places().words, 0, ast::Word { text: "new".into() }).unwrap();
    assert_eq!(tree.root().first_by_length().0.text(), "new");
}

fn eq_needs_an_attribute_of_a_removed_node() {
    let mut tree = tree(2);
    tree.root().first_by_length().0.length();
    tree.remove(tree.root().places().words, 0).unwrap();
    assert_eq!(tree.root().first_by_length().0.text(), "aa");
}

/// `quotient` has so many readers that a build with unwinding may run it ahead of demand.
fn nobody_asks_for_what_would_panic() {
    let mut tree = tree(100);
    for (divisor, share) in [(1, Some(12)), (0, None), (4, Some(3))] {
        tree.set(tree.root().places().divisor, divisor).unwrap();
        assert!(tree.root().words().iter().all(|word| word.share() == share));
    }
}

fn edits_close_and_open_a_cycle() {
    let mut tree = tree(0);
    assert_eq!(tree.root().head(), 1);
    for (linked, values) in [(true, (3, 3)), (false, (0, 1)), (true, (3, 3))] {
        tree.set(tree.root().places().linked, linked).unwrap();
        assert_eq!((tree.root().onlooker(), tree.root().head()), values);
    }
}
