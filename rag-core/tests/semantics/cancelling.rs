//! A cancelled read keeps what it has finished, and leaves the tree whole.

use std::cell::RefCell;
use std::sync::Barrier;

use rag_core::{Canceller, ErrorKind, Options, catch};

use self::language::*;
use crate::support::*;

thread_local! {
    /// Cancels once so many more equations have run.
    static FUSE: RefCell<Option<(Canceller, usize)>> = const { RefCell::new(None) };
}

static SPINNING: Barrier = Barrier::new(2);

fn burn() {
    ran("any");
    FUSE.with_borrow_mut(|fuse| match fuse {
        Some((canceller, 0)) => canceller.cancel(),
        Some((_, left)) => *left -= 1,
        None => {}
    });
}

#[rag_core::aspect(crate::ast)]
mod attributes {
    use super::{SPINNING, burn};

    impl Root {
        #[syn]
        fn scale(self) -> i32 {
            burn();
            let Some(Term::Int(int)) = self.last() else { return 1 };
            int.value()
        }

        #[syn]
        fn total(self) -> i32 {
            burn();
            self.terms().iter().map(|term| term.scaled()).sum::<i32>() + self.climb()
        }

        #[syn(circular = 0)]
        fn climb(self) -> i32 {
            burn();
            (self.rung() + 1).min(4 + self.scale())
        }

        #[syn]
        fn rung(self) -> i32 {
            burn();
            self.climb()
        }

        #[syn]
        fn spinning(self) -> u64 {
            SPINNING.wait();
            (0..=u64::MAX).map(|number| self.number(number)).sum()
        }

        #[syn]
        fn number(self, number: u64) -> u64 {
            number % 2
        }
    }

    impl Term {
        #[syn]
        fn scaled(self) -> i32 {
            burn();
            self.root().scale()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

/// Enough for `scale` to be brought up to date ahead of demand.
const TERMS: i32 = 70;

/// Says whether the read was cut short.
fn read_in_two_goes(tree: &Tree, equations: usize, scale: i32) -> bool {
    FUSE.set(Some((tree.canceller(), equations)));
    let first = catch(|| tree.root().total()).map_err(|error| error.kind());
    FUSE.set(None);
    tree.canceller().resume();
    let expected = TERMS * scale + 4 + scale;
    assert!(first == Ok(expected) || first == Err(ErrorKind::Cancelled), "{first:?}");
    assert_eq!(tree.root().total(), expected, "cancelled after {equations}");
    first.is_err()
}

#[test]
fn read_is_cancelled_at_any_point_before_and_after_an_edit() {
    for options in both_modes() {
        let mut cut_short = 0;
        for equations in 0..100 {
            let mut tree = Tree::with_options(root((0..TERMS).map(int)), options.clone());
            cut_short += usize::from(read_in_two_goes(&tree, equations, 1));
            tree.set(tree.root().places().last, Some(int(3))).unwrap();
            cut_short += usize::from(read_in_two_goes(&tree, equations, 3));
        }
        assert!(cut_short > 2 * TERMS as usize, "{cut_short}");
    }
}

#[test]
fn finished_values_are_kept_and_can_be_read() {
    let tree = Tree::new(root((0..TERMS).map(int)));
    FUSE.set(Some((tree.canceller(), 20)));
    assert_eq!(catch(|| tree.root().total()).unwrap_err().kind(), ErrorKind::Cancelled);
    FUSE.set(None);
    runs("any");
    assert!(tree.root().terms().iter().take(19).all(|term| term.scaled() == 1));
    assert_eq!(runs("any"), 0);
}

#[test]
fn edit_while_cancelled_is_not_lost() {
    let mut tree = Tree::with_options(root((0..TERMS).map(int)), Options::new().tracking(true));
    tree.root().total();
    for scale in [2, 5] {
        tree.canceller().cancel();
        tree.set(tree.root().places().last, Some(int(scale))).unwrap();
        assert_eq!(catch(|| tree.root().total()).unwrap_err().kind(), ErrorKind::Cancelled);
    }
    tree.canceller().resume();
    assert_eq!(tree.root().total(), TERMS * 5 + 9);
}

#[test]
fn another_thread_ends_an_endless_read() {
    let tree = Tree::new(root([]));
    let canceller = tree.canceller();
    let other = std::thread::spawn(move || {
        SPINNING.wait();
        canceller.cancel();
    });
    assert_eq!(catch(|| tree.root().spinning()).unwrap_err().kind(), ErrorKind::Cancelled);
    other.join().unwrap();
}
