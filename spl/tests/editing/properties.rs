use std::thread;

use fastrand::Rng;
use rag_core::Options;
use spl::ast;
use spl::language::*;

use crate::damage::damaged;
use crate::{results, samples, tracked, typed_edits};

const STEPS: usize = 20;

/// Edits each sample at random, and hands `compare` the edited tree and a fresh one.
fn edit_samples(seed: u64, options: &Options, compare: impl Fn(&Tree, &Tree, &mut Rng)) {
    let mut valid = 0;
    let mut faulty = 0;
    for (index, original) in samples().into_iter().enumerate() {
        let mut rng = Rng::with_seed(seed * 1000 + index as u64);
        let mut text = original.clone();
        let mut tree = Tree::with_options(spl::parse(&text).unwrap(), options.clone());
        for step in 0..STEPS {
            let expected = edit(&mut tree, &mut text, &original, &mut rng);
            // Some edits pile up unread, and some are followed by only a few reads.
            read_some(&tree, &mut rng);
            if rng.u8(..4) > 0 {
                println!("sample {index}, step {step}");
                let fresh = Tree::new(expected);
                compare(&tree, &fresh, &mut rng);
                *if results(&fresh)[0].is_ok() { &mut valid } else { &mut faulty } += 1;
            }
        }
    }
    assert!(valid > 50 && faulty > 50, "{valid} valid and {faulty} faulty programs");
}

/// Makes one edit of any kind, and gives the plain AST that results.
fn edit(tree: &mut Tree, text: &mut String, original: &str, rng: &mut Rng) -> ast::Program {
    match rng.u8(..5) {
        0 | 1 => {
            typed_edits::edit(tree, rng);
            return tree.root().to_ast();
        }
        2 => *text = original.to_owned(),
        _ => *text = damaged(text, rng),
    }
    tree.update(spl::parse(text).unwrap());
    spl::parse(text).unwrap()
}

/// Fills a few caches, in an order that no compilation would.
fn read_some(tree: &Tree, rng: &mut Rng) {
    if rng.bool() {
        return;
    }
    let nodes: Vec<_> = tree.root().descendants().collect();
    for node in rng.choose_multiple(nodes, 6) {
        let _ = node.cast::<Expr<'_>>().map(|expr| expr.ty().size());
        let _ = node.cast::<Variable<'_>>().map(|variable| variable.offset());
        let _ = node.cast::<variant::Global::Type<'_>>().map(|decl| decl.is_cyclic());
    }
}

fn compare_on_threads(tree: &Tree, fresh: &Tree, rng: &mut Rng) {
    let expected = &results(fresh);
    thread::scope(|scope| {
        for mut rng in [rng.fork(), rng.fork(), rng.fork()] {
            scope.spawn(move || {
                read_some(tree, &mut rng);
                assert_eq!(&results(tree), expected);
            });
        }
    });
}

#[test]
fn a_tracked_tree_equals_a_fresh_one_after_each_edit() {
    edit_samples(1, &Options::new().tracking(true), |tree, fresh, _| {
        assert_eq!(results(tree), results(fresh));
    });
}

#[test]
fn threads_that_share_a_tracked_tree_see_a_fresh_one() {
    edit_samples(4, &Options::new().tracking(true), compare_on_threads);
}

#[test]
fn threads_that_share_a_parallel_tree_see_a_fresh_one() {
    edit_samples(5, &Options::new().parallel(true), compare_on_threads);
}

/// Large enough for a survey to be split, and for a declaration to have many readers.
#[test]
fn a_large_program_equals_a_fresh_one_after_each_edit() {
    let original = crate::programs::generate(70, 1);
    let mut rng = Rng::with_seed(6);
    let parallel =
        Tree::with_options(spl::parse(&original).unwrap(), Options::new().parallel(true));
    for mut tree in [tracked(&original), parallel] {
        let mut text = original.clone();
        for step in 0..STEPS / 2 {
            let fresh = Tree::new(edit(&mut tree, &mut text, &original, &mut rng));
            assert_eq!(results(&tree), results(&fresh), "step {step}");
        }
    }
}
