//! Equations, `==`, `Hash`, `Clone` and `Drop` that lie or panic at random, through reads and edits.

use std::panic::resume_unwind;

use fastrand::Rng;

use crate::grammar::*;
use crate::loans::{Loans, tolerate};
use crate::spy::{Site, Spy, with_hook, without_hanging};

const ALL_SITES: &[Site] = &[Site::Equation, Site::Eq, Site::Hash, Site::Clone, Site::Drop];

#[derive(Clone, Copy, PartialEq)]
enum Misdeed {
    Lie,
    Panic,
}

/// Each seed has its own rate, from every call to few of them.
fn hook(sites: &'static [Site], misdeed: Misdeed, seed: u64) -> impl FnMut(Site) -> bool {
    let mut rng = Rng::with_seed(seed);
    let one_in = [1, 2, 5, 20][seed as usize / 2 % 4];
    move |site| {
        let strikes = sites.contains(&site) && rng.u8(..one_in) == 0;
        // A second panic would abort, as it does in any Rust program.
        if strikes && misdeed == Misdeed::Panic && !std::thread::panicking() {
            resume_unwind(Box::new(()));
        }
        strikes && misdeed == Misdeed::Lie
    }
}

fn edit(tree: &mut Tree, rng: &mut Rng) {
    let number = rng.u32(..4);
    let places = tree.root().places();
    let item = || ast::Item::Leaf { spy: Spy::new(number) };
    let last = tree.root().as_written().items.last();
    // The result may be an error, if an earlier edit was left half done.
    let _ = match (rng.u8(..7), last) {
        (0, _) => return tree.update(plain(number, tree.root().readers().len())),
        (1, _) => tree.insert(places.items, 0, item()),
        (2, _) => tree.remove(places.items, 0),
        (3, Some(last)) => tree.replace(last.id(), item()),
        (4, Some(Item::Leaf(leaf))) => tree.set(leaf.places().spy, Spy::new(number)),
        _ => tree.set(places.number, number),
    };
}

fn read(tree: &Tree, rng: &mut Rng) -> usize {
    let loans = Loans::default();
    for _ in 0..READS {
        borrow(tree.root(), rng.usize(..READS), &loans);
    }
    tolerate(|| tree.root().readers().iter().for_each(|reader| _ = reader.sum()));
    loans.assert_intact()
}

fn misbehave(sites: &'static [Site], misdeed: Misdeed) {
    without_hanging(move || {
        let mut lent = 0;
        for seed in 0..16 {
            let mut rng = Rng::with_seed(seed);
            let tracking = seed % 2 == 1;
            let readers = if tracking && seed >= 8 { 64 } else { 0 };
            let mut tree = Tree::with_options(plain(1, readers), options(tracking));
            for step in 0..6 {
                // Some steps are lawful, so that there are values for the others to outdate.
                let sites = if step % 3 == 0 { &[] } else { sites };
                with_hook(hook(sites, misdeed, seed + 16 * step), || {
                    tolerate(|| edit(&mut tree, &mut rng));
                    lent += read(&tree, &mut rng);
                });
            }
            with_hook(hook(sites, misdeed, seed), || tolerate(|| drop(tree)));
        }
        assert!(lent > 0);
    });
}

#[test]
fn impure_equations() {
    misbehave(&[Site::Equation], Misdeed::Lie);
}

#[test]
fn lying_eq() {
    misbehave(&[Site::Eq], Misdeed::Lie);
}

#[test]
fn lying_hash() {
    misbehave(&[Site::Hash], Misdeed::Lie);
}

#[test]
fn lying_clone() {
    misbehave(&[Site::Clone], Misdeed::Lie);
}

#[test]
fn everything_lies() {
    misbehave(ALL_SITES, Misdeed::Lie);
}

#[test]
fn panicking_eq_and_hash() {
    misbehave(&[Site::Eq, Site::Hash], Misdeed::Panic);
}

#[test]
fn panicking_drop() {
    misbehave(&[Site::Drop], Misdeed::Panic);
}

#[test]
fn everything_panics() {
    misbehave(ALL_SITES, Misdeed::Panic);
}

#[test]
fn threads_race_with_different_values() {
    without_hanging(|| {
        for seed in 0..8 {
            let tree = edited_tree(seed % 2 == 1);
            let loans = Loans::default();
            std::thread::scope(|scope| {
                for thread in 0..3 {
                    let mut lie = hook(ALL_SITES, Misdeed::Lie, seed + 2 * thread);
                    let hook = move |site| {
                        std::thread::yield_now();
                        lie(site)
                    };
                    scope.spawn(|| with_hook(hook, || borrow_all(tree.root(), &loans)));
                }
            });
            assert!(loans.assert_intact() > 0);
        }
    });
}
