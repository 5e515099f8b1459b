//! Safe code that comes close to what the engine's `unsafe` code relies on.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

#[rag_core::ast]
mod quoting {
    pub struct Page {
        pub lines: Vec<Line>,
        /// Data, since these nodes are of another AST.
        pub quotes: Vec<crate::ast::Term>,
    }

    pub struct Line(pub String);
}

#[rag_core::aspect(quoting)]
mod quote_count {
    impl Page {
        #[syn]
        fn quote_count(self) -> usize {
            self.quotes().len()
        }
    }
}

rag_core::language!(mod pages = quoting + quote_count);

#[test]
fn list_of_another_asts_nodes_is_edited_as_data() {
    use pages::*;
    for options in both_modes() {
        let page = quoting::Page { lines: vec![], quotes: vec![int(1)] };
        let mut tree = pages::Tree::with_options(page, options);
        let quotes = tree.root().places().quotes;
        assert_eq!(tree.root().quote_count(), 1);
        tree.insert(quotes, 0, name('a')).unwrap();
        assert!(tree.root().lines().is_empty());
        assert_eq!((tree.root().quote_count(), &tree.root().quotes()[0]), (2, &name('a')));
        tree.remove(quotes, 0).unwrap();
        assert_eq!((tree.root().quote_count(), &tree.root().quotes()[0]), (1, &int(1)));
        let error = tree.remove(quotes, 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::IndexOutOfRange);
        assert!(error.to_string().contains("`quotes`"), "{error}");
    }
}

static OUTER: OnceLock<Weak<Tree>> = OnceLock::new();
static HAS_REENTERED: AtomicBool = AtomicBool::new(false);
static LIVE_WITNESSES: AtomicUsize = AtomicUsize::new(0);

#[rag_core::aspect(crate::ast)]
mod attributes {
    use super::{HAS_REENTERED, LIVE_WITNESSES, OUTER, Ordering, language};
    use crate::support::root;

    /// Compared by what the node holds.
    #[derive(rag_core::Value)]
    pub struct Like<'t>(pub Term<'t>);

    impl PartialEq for Like<'_> {
        fn eq(&self, other: &Self) -> bool {
            self.0.to_ast() == other.0.to_ast() && self.0 == other.0
        }
    }

    /// Its `==` reads the attribute that it is the value of.
    #[derive(rag_core::Value)]
    pub struct Nosy<'t>(pub Root<'t>, pub Vec<usize>);

    impl PartialEq for Nosy<'_> {
        fn eq(&self, other: &Self) -> bool {
            let mine = &self.1[..];
            let theirs = &other.1[..];
            if !HAS_REENTERED.swap(true, Ordering::Relaxed) {
                self.0.nosy();
            }
            mine == theirs
        }
    }

    /// Stands for a value whose `Drop` uses its handles.
    pub struct Witness(pub u32);

    impl Drop for Witness {
        fn drop(&mut self) {
            LIVE_WITNESSES.fetch_sub(1, Ordering::Relaxed);
        }
    }

    impl Root {
        #[syn]
        fn first(self) -> Like {
            Like(self.terms().first().unwrap())
        }

        #[syn]
        fn nosy(self) -> Nosy {
            Nosy(self, vec![self.terms().len(); 4])
        }

        #[syn]
        fn nosy_count(self) -> usize {
            self.nosy().1[0]
        }

        #[syn(circular = 0)]
        fn through_scratch_tree(self) -> u32 {
            (language::Tree::new(root([])).root().back_to_outer() + 1).min(3)
        }

        #[syn]
        fn back_to_outer(self) -> u32 {
            OUTER.get().unwrap().upgrade().unwrap().root().through_scratch_tree()
        }

        #[syn(circular = 0)]
        fn witnesses_after_scratch_tree(self) -> usize {
            assert_eq!(language::Tree::new(root([])).root().calls_witness_once(), 1);
            LIVE_WITNESSES.load(Ordering::Relaxed)
        }

        #[syn(circular = 0)]
        fn calls_witness_once(self) -> u32 {
            if self.calls_witness_once() == 0 { self.witness().0 + 1 } else { 1 }
        }

        #[syn]
        fn witness(self) -> Witness {
            LIVE_WITNESSES.fetch_add(1, Ordering::Relaxed);
            Witness(self.calls_witness_once())
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn comparison_that_reads_a_removed_node_counts_as_a_change() {
    let mut tree = Tree::with_options(root([int(1), int(2)]), tracked());
    assert_eq!(tree.root().first().0.to_ast(), int(1));
    tree.remove(tree.root().places().terms, 0).unwrap();
    assert_eq!(catch(|| tree.root().first().0.to_ast()), Ok(int(2)));
}

#[test]
fn comparison_cannot_replace_the_value_that_it_compares() {
    let mut tree = Tree::with_options(root([]), tracked());
    assert_eq!(tree.root().nosy_count(), 0);
    let before = tree.evaluations().unwrap();
    tree.insert(tree.root().places().terms, 0, int(1)).unwrap();
    assert_eq!((tree.root().nosy_count(), tree.evaluations()), (1, Some(before + 2)));
}

#[test]
fn fixpoint_through_two_trees_is_an_error() {
    let tree = Arc::new(Tree::new(root([])));
    OUTER.set(Arc::downgrade(&tree)).unwrap();
    let error = catch(|| tree.root().through_scratch_tree()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ForeignNode);
    assert_eq!(attributes_of(&error), ["back_to_outer", "through_scratch_tree"]);
}

#[test]
fn approximations_do_not_outlive_their_tree() {
    assert_eq!(Tree::new(root([])).root().witnesses_after_scratch_tree(), 0);
}
