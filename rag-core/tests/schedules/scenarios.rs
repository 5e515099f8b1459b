//! Two threads read one tree, in each schedule that loom finds within a bound on preemptions, and
//! with the stale loads that the memory orderings allow.
//!
//! `LOOM_MAX_PREEMPTIONS=3` searches further.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rag_core::Options;

use self::language::*;

#[rag_core::ast(regions(Term::Int))]
mod ast {
    #[derive(Clone)]
    pub struct Root {
        pub terms: Vec<Term>,
    }

    #[derive(Clone)]
    pub enum Term {
        Int { number: u32 },
        Double { number: u32 },
    }
}

#[rag_core::aspect(ast)]
mod attributes {
    impl Root {
        #[coll]
        fn values(self) -> Vec<u32>;

        #[syn]
        fn total(self) -> u32 {
            self.terms().iter().map(|term| term.value()).sum()
        }

        #[syn]
        fn first_value(self) -> u32 {
            self.terms().first().map_or(0, |term| term.value())
        }
    }

    impl Term {
        #[syn]
        fn value(self) -> u32 {
            0
        }

        #[syn]
        fn doubled_value(self) -> u32 {
            2 * self.value()
        }

        #[syn]
        fn text(self) -> String {
            "text".to_owned()
        }

        #[syn]
        fn repeated(self, times: usize) -> String {
            "x".repeat(times)
        }

        #[subtree]
        fn made(self) -> ast::Term {
            ast::Term::Int { number: 7 }
        }

        #[subtree]
        fn row(self, length: u32) -> Vec<ast::Term> {
            (0..length).map(|number| ast::Term::Int { number }).collect()
        }

        #[syn]
        fn link(self) -> Term {
            self.made()
        }

        #[syn(circular = 0)]
        fn ping(self) -> u32 {
            2.min(self.pong() + 1)
        }

        #[syn(circular = 0)]
        fn pong(self) -> u32 {
            self.ping()
        }
    }

    impl Term::Int {
        fn value(self) -> u32 {
            self.number()
        }

        #[contributes(values)]
        fn itself(self) -> u32 {
            self.number()
        }
    }

    impl Term::Double {
        #[rewrite]
        fn fold(self) -> Option<ast::Term> {
            Some(ast::Term::Int { number: 2 * self.number() })
        }
    }
}

rag_core::language!(mod language = ast + attributes);

#[test]
fn racing_threads_borrow_one_value() {
    explore(2, || {
        let [one, other] = race(&untracked(), |root, _| {
            let text = term(root, 0).text();
            assert_eq!(text, "text");
            text.as_ptr().addr()
        });
        assert_eq!(one, other);
    });
}

#[test]
fn a_column_is_opened_while_another_thread_reads_it() {
    explore(2, || {
        assert_eq!(race(&untracked(), |root, thread| term(root, thread).value()), [1, 2])
    });
}

#[test]
fn equal_arguments_share_a_cell_and_others_do_not() {
    explore(2, || {
        let [one, other] = race(&untracked(), |root, thread| {
            assert_eq!(term(root, 0).repeated(thread + 2).len(), thread + 2);
            term(root, 0).repeated(1).as_ptr().addr()
        });
        assert_eq!(one, other);
    });
}

#[test]
fn racing_threads_get_one_subtree() {
    explore(2, || {
        let [one, other] = race(&untracked(), |root, _| {
            let made = term(root, 0).made();
            (made.id(), number(made))
        });
        assert_eq!((one, one.1), (other, 7));
    });
}

#[test]
fn a_cached_reference_publishes_the_node_that_it_names() {
    explore(2, || {
        let tree = untracked();
        // Opens the column, so that the race is on the short way.
        term(tree.root(), 1).link();
        assert_eq!(race(&tree, |root, _| number(term(root, 0).link())), [7, 7]);
    });
}

#[test]
fn node_tables_grow_under_a_reader() {
    explore(2, || {
        let tree = untracked();
        // The first segment holds 16 rows, so the threads race into the second.
        term(tree.root(), 0).row(15);
        let read = |root: Root<'_>, thread| -> Vec<u32> {
            term(root, thread).row(2).iter().map(number).collect()
        };
        assert_eq!(race(&tree, read), [[0, 1], [0, 1]]);
    });
}

#[test]
fn a_survey_meets_a_rewrite() {
    explore(1, || {
        let results = race(&untracked(), |root, thread| {
            if thread == 0 {
                assert_eq!(*root.values(), [1, 2, 6]);
            }
            term(root, 2).id()
        });
        assert_eq!(results[0], results[1]);
    });
}

#[test]
fn a_fixpoint_is_entered_at_both_members() {
    explore(2, || {
        let tree = untracked();
        // Opens the columns, which would multiply the schedules.
        term(tree.root(), 1).ping();
        let read = |root: Root<'_>, thread: usize| [Term::ping, Term::pong][thread](term(root, 0));
        assert_eq!(race(&tree, read), [2, 2]);
    });
}

#[test]
fn threads_share_a_tracked_tree_and_an_edit_reaches_all_that_they_read() {
    explore(1, || {
        let mut tree = Arc::new(tracked());
        // Opens the columns, which would multiply the schedules.
        term(tree.root(), 1).doubled_value();
        assert_eq!(race(&tree, |root, _| term(root, 0).doubled_value()), [2, 2]);
        // A run that loses its race does not count.
        assert_eq!(tree.evaluations(), Some(4));
        let tree = Arc::get_mut(&mut tree).unwrap();
        set_first(tree, 11);
        assert_eq!(term(tree.root(), 0).doubled_value(), 22);
    });
}

#[test]
fn thread_reads_from_a_group_that_another_is_filling() {
    explore(1, || {
        let mut tree = Arc::new(tracked());
        let read = |root: Root<'_>, thread| match thread {
            0 => term(root, 0).doubled_value(),
            _ => root.first_value(),
        };
        assert_eq!(race(&tree, read), [2, 1]);
        let tree = Arc::get_mut(&mut tree).unwrap();
        set_first(tree, 11);
        assert_eq!((tree.root().first_value(), term(tree.root(), 0).doubled_value()), (11, 22));
    });
}

#[test]
fn no_thread_sees_a_value_from_before_an_edit() {
    explore(2, || {
        let mut tree = tracked();
        assert_eq!(tree.root().total(), 9);
        set_first(&mut tree, 11);
        let read = |root: Root<'_>, thread| match thread {
            0 => root.total(),
            _ => term(root, 0).value(),
        };
        assert_eq!(race(&Arc::new(tree), read), [19, 11]);
    });
}

fn explore(preemptions: usize, scenario: fn()) {
    // Outside the model: see `sync.rs`.
    let link = || _ = <Language as rag_core::__private::Link>::linked();
    std::thread::Builder::new().name("linker".into()).spawn(link).unwrap().join().unwrap();
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(preemptions);
    model.max_branches = 100_000;
    let schedules = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&schedules);
    model.check(move || {
        count.fetch_add(1, Ordering::Relaxed);
        spawn(scenario).join().unwrap();
    });
    let schedules = schedules.load(Ordering::Relaxed);
    println!("{schedules} schedules");
    assert!(schedules > 1, "the threads share nothing that loom sees");
}

/// What two threads read at once. Each is told its number.
fn race<T: Send + 'static>(tree: &Arc<Tree>, read: fn(Root<'_>, usize) -> T) -> [T; 2] {
    let shared = Arc::clone(tree);
    let other = spawn(move || read(shared.root(), 1));
    [read(tree.root(), 0), other.join().unwrap()]
}

/// Loom's own stacks are too small for the engine.
fn spawn<T: Send + 'static>(
    run: impl FnOnce() -> T + Send + 'static,
) -> loom::thread::JoinHandle<T> {
    loom::thread::Builder::new().stack_size(1 << 17).spawn(run).unwrap()
}

fn plain() -> ast::Root {
    use ast::Term::{Double, Int};
    ast::Root { terms: vec![Int { number: 1 }, Int { number: 2 }, Double { number: 3 }] }
}

fn untracked() -> Arc<Tree> {
    Arc::new(Tree::new(plain()))
}

fn tracked() -> Tree {
    Tree::with_options(plain(), Options::new().tracking(true))
}

fn set_first(tree: &mut Tree, number: u32) {
    let Term::Int(first) = term(tree.root(), 0) else { panic!("the first term is a number") };
    tree.set(first.places().number, number).unwrap();
}

fn term(root: Root<'_>, index: usize) -> Term<'_> {
    root.terms().get(index).unwrap()
}

fn number(term: Term<'_>) -> u32 {
    let Term::Int(int) = term else { panic!("{term:?} is no number") };
    int.number()
}
