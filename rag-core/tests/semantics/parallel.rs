//! `Options::parallel`, on a tree that is large enough to be divided.

use rag_core::{ErrorKind, Options, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    impl Root {
        #[coll]
        fn on_workers(self) -> Vec<(i32, bool)>;
    }

    impl Term::Int {
        #[contributes(on_workers)]
        fn own_thread(self) -> (i32, bool) {
            (self.value(), rayon::current_thread_index().is_some())
        }
    }

    impl Term::Use {
        #[syn]
        fn stuck(self) -> i32 {
            self.stuck()
        }

        #[contributes(on_workers)]
        fn fails(self) -> (i32, bool) {
            (self.stuck(), false)
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn contributions_run_on_the_pool_and_keep_their_order() {
    for parallel in [false, true] {
        let tree =
            Tree::with_options(root((0..20_000).map(int)), Options::new().parallel(parallel));
        let expected = (0..20_000).map(|value| (value, parallel));
        assert!(tree.root().on_workers().iter().copied().eq(expected));
    }
}

#[test]
fn the_first_of_two_failures_is_reported() {
    let terms = (0..20_000).map(|at| if at % 10_000 == 9_999 { name('a') } else { int(at) });
    let tree = Tree::with_options(root(terms), Options::new().parallel(true));
    for _ in 0..5 {
        let error = catch(|| tree.root().on_workers()).unwrap_err();
        assert_eq!((error.kind(), error.path()[0].node()), (ErrorKind::Cycle, "Term::Use#0"));
    }
}
