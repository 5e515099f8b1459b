//! A user's code reaches its own tree through a `static`, and keeps what it reads for ever.

use std::panic::resume_unwind;
use std::sync::{LazyLock, OnceLock};

use crate::grammar::{READS, Tree, borrow, borrow_all, edited_tree, options, plain};
use crate::loans::{Loans, tolerate};
use crate::spy::{Site, with_hook, without_hanging};

#[rag_core::ast]
mod ast {
    pub struct Root {}
}

static TREE: OnceLock<language::Tree> = OnceLock::new();
static KEPT: LazyLock<Loans<'static>> = LazyLock::new(Loans::default);

#[rag_core::aspect(ast)]
mod rules {
    impl Root {
        #[syn(circular = "start".repeat(8))]
        fn text(self) -> String {
            super::KEPT.keep(super::TREE.get().unwrap().root().text());
            "final".into()
        }
    }
}

rag_core::language!(mod language = ast + rules);

#[test]
fn static_in_a_cycle() {
    use language::*;
    let tree = TREE.get_or_init(|| language::Tree::new(ast::Root {}));
    tolerate(|| KEPT.keep(tree.root().text()));
    KEPT.assert_intact();
}

/// How often a test intrudes. Each time may evaluate everything again.
const INTRUSIONS: usize = 8;

type Intrusion = fn(&'static Tree, &'static Loans<'static>);

fn for_ever<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn fresh_tree(tracking: bool) -> Tree {
    Tree::with_options(plain(1, 0), options(tracking))
}

/// Reads everything, and at calls of `site` lets `intrude` borrow too.
fn intrude_at(site: Site, tree: Tree, first: usize, intrude: Intrusion) {
    without_hanging(move || {
        let tree = for_ever(tree);
        let loans = for_ever(Loans::default());
        let mut calls = 0;
        let hook = move |reached| {
            calls += usize::from(reached == site);
            // Each first read meets the intrusions at other calls.
            if reached == site && calls > first % 4 && calls <= first % 4 + INTRUSIONS {
                intrude(tree, loans);
            }
            false
        };
        with_hook(hook, || {
            borrow(tree.root(), first, loans);
            borrow_all(tree.root(), loans);
        });
        borrow_all(tree.root(), loans);
        assert!(loans.assert_intact() >= READS);
    });
}

fn borrow_from(site: Site, tree: fn(bool) -> Tree) {
    for tracking in [false, true] {
        for first in 0..READS {
            intrude_at(site, tree(tracking), first, |tree, loans| borrow_all(tree.root(), loans));
        }
    }
}

#[test]
fn from_an_equation() {
    borrow_from(Site::Equation, fresh_tree);
}

#[test]
fn from_an_equation_after_an_edit() {
    borrow_from(Site::Equation, edited_tree);
}

#[test]
fn from_eq() {
    borrow_from(Site::Eq, fresh_tree);
}

#[test]
fn from_eq_after_an_edit() {
    borrow_from(Site::Eq, edited_tree);
}

#[test]
fn from_hash_after_an_edit() {
    borrow_from(Site::Hash, edited_tree);
}

#[test]
fn from_clone_after_an_edit() {
    borrow_from(Site::Clone, edited_tree);
}

#[test]
fn from_drop() {
    borrow_from(Site::Drop, fresh_tree);
}

#[test]
fn from_drop_after_an_edit() {
    borrow_from(Site::Drop, edited_tree);
}

#[test]
fn from_an_equation_that_then_panics() {
    for tracking in [false, true] {
        for first in 0..READS {
            intrude_at(Site::Equation, edited_tree(tracking), first, |tree, loans| {
                borrow_all(tree.root(), loans);
                resume_unwind(Box::new(()));
            });
        }
    }
}

/// That thread finishes the fixpoint which this one is in the middle of.
#[test]
fn from_a_thread_that_an_equation_waits_for() {
    for first in 0..5 {
        intrude_at(Site::Equation, fresh_tree(false), first, |tree, loans| {
            borrow_all(tree.root(), loans);
            std::thread::scope(|scope| _ = scope.spawn(|| borrow_all(tree.root(), loans)));
        });
    }
}

#[test]
fn approximations_outlive_the_thread_that_made_them() {
    for tracking in [false, true] {
        let tree = for_ever(fresh_tree(tracking));
        let loans = for_ever(Loans::default());
        let hook = move |site| {
            if site == Site::Equation {
                borrow(tree.root(), 0, loans);
            }
            false
        };
        without_hanging(move || with_hook(hook, || borrow(tree.root(), 0, loans)));
        assert!(loans.assert_intact() > 0);
    }
}

#[test]
fn approximations_outlive_a_fixpoint_that_diverges() {
    for tracking in [false, true] {
        let tree = for_ever(fresh_tree(tracking));
        let loans = for_ever(Loans::default());
        let hook = move |site| {
            if site == Site::Equation {
                borrow(tree.root(), 0, loans);
            }
            // Equal values differ, so no round is the last.
            site == Site::Eq
        };
        without_hanging(move || with_hook(hook, || borrow(tree.root(), 0, loans)));
        borrow_all(tree.root(), loans);
        assert!(loans.assert_intact() >= READS);
    }
}

/// The other tree is evaluated, edited and dropped in the middle of this one's fixpoint.
#[test]
fn from_the_equations_of_a_short_lived_tree() {
    for tracking in [false, true] {
        intrude_at(Site::Equation, fresh_tree(tracking), 0, |tree, loans| {
            let hook = move |site| {
                if site == Site::Equation {
                    borrow(tree.root(), 0, loans);
                }
                false
            };
            let mut scratch = fresh_tree(true);
            for number in [2, 3] {
                with_hook(hook, || borrow(scratch.root(), 0, &Loans::default()));
                scratch.update(plain(number, 0));
            }
            drop(scratch);
            borrow(tree.root(), 1, loans);
        });
    }
}
