//! A read that fails or is cancelled keeps nothing for its arguments.

use std::cell::RefCell;

use rag_core::{Canceller, ErrorKind, Options, catch};

use self::language::*;
use crate::peaks;

const EDITS: usize = 25_000;

thread_local! {
    static CANCELLER: RefCell<Option<Canceller>> = const { RefCell::new(None) };
}

#[rag_core::ast(regions(Item))]
#[rustfmt::skip]
mod ast {
    pub struct Root { pub knob: usize, pub item: Item }
    pub struct Item;
}

#[rag_core::aspect(ast)]
mod failing {
    use super::CANCELLER;

    impl Root {
        #[syn]
        fn endless(self, key: usize) -> usize {
            self.endless(key) + 1
        }

        #[syn(circular = false)]
        fn flips(self, key: usize) -> bool {
            !self.flips(key)
        }

        #[subtree]
        fn made(self, _key: usize) -> ast::Item {
            ast::Item
        }

        #[syn]
        fn cancelled(self, key: usize) -> Item {
            self.made(2 * key);
            CANCELLER.with_borrow(|canceller| canceller.iter().for_each(|it| it.cancel()));
            self.made(2 * key + 1)
        }
    }

    impl Item {
        #[syn]
        fn inner(self, key: usize) -> usize {
            self.root().endless(key)
        }

        #[syn]
        fn outer(self) -> usize {
            self.inner(self.root().knob())
        }
    }
}

rag_core::language!(mod language = ast + failing);

fn assert_flat(kind: ErrorKind, read: fn(Root<'_>)) {
    let options = Options::new().tracking(true).round_limit(2);
    let start = || Tree::with_options(ast::Root { knob: 0, item: ast::Item }, options);
    let (_, [early, late]) = peaks(start, EDITS, |tree| {
        tree.set(tree.root().places().knob, tree.root().knob() + 1).unwrap();
        CANCELLER.set(Some(tree.canceller()));
        assert_eq!(catch(|| read(tree.root())).unwrap_err().kind(), kind);
        tree.canceller().resume();
    });
    assert!(late <= early + EDITS as u64, "the peak grew from {early} bytes to {late}");
}

#[test]
fn failed_reads_leave_nothing() {
    assert_flat(ErrorKind::Cycle, |root| _ = root.item().outer());
}

#[test]
fn failed_fixpoints_leave_nothing() {
    assert_flat(ErrorKind::Divergence, |root| _ = root.flips(root.knob()));
}

#[test]
fn cancelled_reads_leave_nothing() {
    assert_flat(ErrorKind::Cancelled, |root| _ = root.cancelled(root.knob()));
}
