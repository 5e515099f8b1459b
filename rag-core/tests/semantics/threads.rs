use std::sync::Barrier;
use std::thread;

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use std::time::Duration;

    use crate::support::{int, wrap};

    /// Leaves the other threads time to arrive.
    fn dawdle() {
        std::thread::sleep(Duration::from_millis(2));
    }

    impl Root {
        #[syn]
        fn slow(self) -> String {
            dawdle();
            "done".to_owned()
        }

        #[syn]
        fn cyclic(self) -> usize {
            self.slow().len() + self.cyclic()
        }

        #[syn]
        fn fails_on_one_thread(self) -> i32 {
            dawdle();
            assert_ne!(std::thread::current().name(), Some("reader 0"));
            5
        }

        #[syn(circular = 0)]
        fn a(self) -> i32 {
            dawdle();
            4.min(self.b() + 1)
        }

        #[syn(circular = 0)]
        fn b(self) -> i32 {
            self.a().max(self.c())
        }

        #[syn(circular = 0)]
        fn c(self) -> i32 {
            6.min(self.b() + 1)
        }
    }

    impl Term {
        #[subtree]
        fn wrapped(self, value: i32) -> ast::Term {
            std::thread::yield_now();
            wrap(int(value))
        }
    }

    impl Term::Use {
        #[rewrite]
        fn to_int(self) -> Option<ast::Term> {
            std::thread::yield_now();
            Some(int(1))
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

/// What each thread reads, or `None` if it panics.
fn at_once<const N: usize, T: Send>(read: impl Fn(usize) -> T + Sync) -> [Option<T>; N] {
    let barrier = &Barrier::new(N);
    let read = &read;
    thread::scope(|scope| {
        let spawn = |index| {
            let builder = thread::Builder::new().name(format!("reader {index}"));
            builder.spawn_scoped(scope, move || {
                barrier.wait();
                read(index)
            })
        };
        std::array::from_fn(spawn).map(|thread| thread.unwrap().join().ok())
    })
}

#[test]
fn busy_attribute_is_not_a_cycle() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        let [one, other] = at_once(|_| tree.root().slow()).map(Option::unwrap);
        assert!(one == "done" && std::ptr::eq(one, other));
        let kinds = at_once(|_| catch(|| tree.root().cyclic()).unwrap_err().kind());
        assert_eq!(kinds, [Some(ErrorKind::Cycle); 2]);
    }
}

#[test]
fn threads_agree_on_computed_nodes() {
    for options in both_modes() {
        let tree = Tree::with_options(root(vec![name('a'); 100]), options);
        let read =
            |_| Vec::from_iter(tree.root().terms().iter().map(|term| (term, term.wrapped(3))));
        let results: [_; 4] = at_once(read);
        assert!(results.iter().all(|result| *result == Some(read(0))));
    }
}

#[test]
fn threads_enter_a_fixpoint_anywhere() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        let read = |index: usize| [Root::a, Root::b, Root::c][index](tree.root());
        assert_eq!(at_once(read), [Some(4), Some(6), Some(6)]);
    }
}

#[test]
fn panic_in_one_thread_blocks_no_other() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        let results = at_once(|index| {
            // The others come while the first is in the equation, or just after.
            thread::sleep(std::time::Duration::from_millis(index as u64));
            tree.root().fails_on_one_thread()
        });
        assert!(matches!(results, [None | Some(5), Some(5), Some(5)]));
    }
}
