//! Reads on threads that are not as the engine would like: small, ending, or shared with a pool.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::channel;
use std::thread;
use std::time::Duration;

use rag_core::{ErrorKind, catch};
use rayon::ThreadPoolBuilder;

use self::language::*;
use crate::spy::without_hanging;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use std::hint::black_box;
    use std::time::Duration;

    use rayon::prelude::*;

    impl Root {
        #[syn(circular = 0)]
        fn count(self) -> u32 {
            (self.count() + 1).min(3)
        }

        #[syn]
        fn depth(self, left: u32) -> u32 {
            if left == 0 { 0 } else { self.depth(left - 1) + 1 }
        }

        #[syn(uncached)]
        fn uncached_depth(self, left: u32) -> u32 {
            if left == 0 { 0 } else { self.uncached_depth(left - 1) + 1 }
        }

        #[syn]
        fn endless(self) -> u32 {
            self.endless()
        }

        #[coll]
        fn ones(self) -> Vec<u32>;

        #[syn]
        fn parallel_sum(self) -> u64 {
            let slow = |number: u64| {
                std::thread::sleep(Duration::from_micros(number % 4 * 200));
                number
            };
            (0..32).into_par_iter().map(slow).sum()
        }

        #[syn]
        fn after_stepping_out(self) -> u64 {
            let buffer = black_box([1_u8; 16 << 10]);
            rag_core::step_out(rayon::yield_now);
            black_box(&buffer)[0].into()
        }

        #[syn(circular = 0)]
        fn settled_after_stepping_out(self) -> u64 {
            rag_core::step_out(rayon::yield_now);
            self.settled_after_stepping_out().max(1)
        }

        #[syn]
        fn catching_itself(self) -> rag_core::ErrorKind {
            rag_core::catch(|| self.catching_itself()).unwrap_or_else(|error| error.kind())
        }

        #[syn]
        fn stepping_into_itself(self) -> u32 {
            rag_core::step_out(|| self.stepping_into_itself())
        }

        /// Runs one of the pool's waiting jobs, as any wait in rayon may.
        #[syn]
        fn after_another_job(self) -> u64 {
            let buffer = black_box([1_u8; 16 << 10]);
            rayon::yield_now();
            black_box(&buffer)[0].into()
        }
    }

    impl Term {
        #[syn]
        fn one(self) -> u32 {
            1
        }

        #[contributes(ones)]
        fn own_one(self) -> u32 {
            self.one()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

type Outcome = Result<u32, ErrorKind>;

fn outcome(tree: &Tree, read: fn(Root<'_>) -> u32) -> Outcome {
    catch(|| read(tree.root())).map_err(|error| error.kind())
}

fn ints() -> ast::Root {
    root((0..20).map(int))
}

#[test]
fn small_stack_gives_the_same_values() {
    for kib in [200, 64] {
        let reads = || {
            for options in both_modes() {
                let tree = Tree::with_options(ints(), options);
                assert_eq!(tree.root().terms().iter().map(|term| term.one()).sum::<u32>(), 20);
                assert_eq!(tree.root().ones().len(), 20);
                assert_eq!(tree.root().count(), 3);
                assert_eq!(tree.root().depth(2_000), 2_000);
                assert_eq!(tree.root().uncached_depth(2_000), 2_000);
                assert_eq!(outcome(&tree, |root| root.endless()), Err(ErrorKind::Cycle));
            }
        };
        thread::Builder::new().stack_size(kib << 10).spawn(reads).unwrap().join().unwrap();
    }
}

struct AtExit(Option<Box<dyn FnOnce()>>);

impl Drop for AtExit {
    fn drop(&mut self) {
        self.0.take().unwrap()();
    }
}

thread_local! {
    static AT_EXIT: Cell<Option<AtExit>> = const { Cell::new(None) };
}

/// Reads in a destructor, which runs before or after those of the engine's own thread-locals.
fn assert_at_thread_exit(read: fn(Root<'_>) -> u32, expected: Outcome) {
    for options in both_modes() {
        for (uses_before, uses_after) in [(false, false), (true, false), (false, true)] {
            let options = options.clone();
            let (report, reported) = channel();
            let work = move || {
                let mut tree = Tree::with_options(ints(), options.clone());
                let use_engine = || outcome(&Tree::with_options(ints(), options.clone()), read);
                uses_before.then(use_engine);
                AT_EXIT.set(Some(AtExit(Some(Box::new(move || {
                    // A panic that left the destructor would end all tests.
                    let read_twice = AssertUnwindSafe(move || {
                        let first = outcome(&tree, read);
                        tree.update(root((1..21).map(int)));
                        [first, outcome(&tree, read)]
                    });
                    report.send(catch_unwind(read_twice).ok()).unwrap();
                })))));
                uses_after.then(use_engine);
            };
            thread::spawn(work).join().unwrap();
            let found = reported.recv().unwrap();
            assert_eq!(found, Some([expected; 2]), "before: {uses_before}, after: {uses_after}");
        }
    }
}

#[test]
fn fixpoint_at_thread_exit() {
    assert_at_thread_exit(|root| root.count(), Ok(3));
}

#[test]
fn deep_recursion_at_thread_exit() {
    assert_at_thread_exit(|root| root.depth(1_000) + root.uncached_depth(1_000), Ok(2_000));
}

#[test]
fn collection_at_thread_exit() {
    assert_at_thread_exit(|root| root.ones().iter().sum(), Ok(20));
}

#[test]
fn error_at_thread_exit() {
    assert_at_thread_exit(|root| root.endless(), Err(ErrorKind::Cycle));
}

const JOBS: usize = 16;

#[test]
fn jobs_that_share_a_pool_with_an_equation_are_no_cycle() {
    without_hanging(|| {
        let pool = ThreadPoolBuilder::new().num_threads(8).build().unwrap();
        for options in (0..10).flat_map(|_| both_modes()) {
            let tree = Tree::with_options(root([]), options);
            pool.in_place_scope(|jobs| {
                for _ in 0..JOBS {
                    jobs.spawn(|_| assert_eq!(catch(|| tree.root().parallel_sum()), Ok(496)));
                    thread::sleep(Duration::from_micros(800));
                }
            });
        }
    });
}

/// The worst schedule of the test above: each job starts inside the equation of the one before.
fn pile_up(read: fn(Root<'_>) -> Result<u64, ErrorKind>) {
    let pool = ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let tree = Tree::new(root([]));
    let found = Mutex::new(Vec::new());
    pool.scope(|jobs| {
        for _ in 0..JOBS {
            jobs.spawn(|_| {
                let value = read(tree.root());
                found.lock().unwrap().push(value);
            });
        }
    });
    assert_eq!(found.into_inner().unwrap(), [Ok(1); JOBS]);
}

#[test]
fn jobs_that_pile_up_on_one_stack_are_no_cycle() {
    pile_up(|root| catch(|| root.after_another_job()).map_err(|error| error.kind()));
}

#[test]
fn jobs_that_pile_up_on_an_equation_that_steps_out_are_no_cycle() {
    pile_up(|root| Ok(root.after_stepping_out()));
}

#[test]
fn jobs_that_pile_up_on_a_fixpoint_that_steps_out_get_its_result() {
    pile_up(|root| Ok(root.settled_after_stepping_out()));
}

#[test]
fn cycle_through_a_catch_or_a_step_out_is_an_error() {
    let tree = Tree::new(root([]));
    assert_eq!(tree.root().catching_itself(), ErrorKind::Cycle);
    let error = catch(|| tree.root().stepping_into_itself()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}
