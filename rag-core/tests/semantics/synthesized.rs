use std::panic::{AssertUnwindSafe, catch_unwind};

use rag_core::{ErrorKind, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use crate::support::ran;

    #[group]
    pub enum Holder {
        Root,
        Block(Term::Block),
    }

    impl Root {
        #[syn]
        fn plain(self) -> usize {
            ran("plain");
            7
        }

        #[syn]
        fn doubled(self, number: i32) -> i32 {
            ran("doubled");
            2 * number
        }

        #[syn(uncached)]
        fn forgetful(self) -> usize {
            ran("forgetful");
            7
        }

        #[syn]
        fn x(self) -> i32 {
            self.terms().first().unwrap().y()
        }

        #[eq(_)]
        fn y(self) -> i32 {
            self.x()
        }

        #[syn]
        fn flaky(self) -> i32 {
            assert!(ran("flaky") > 1, "the first run fails");
            5
        }

        #[syn]
        fn over_flaky(self) -> i32 {
            self.flaky() + 1
        }
    }

    impl Term {
        #[syn]
        fn weight(self) -> i32 {
            0
        }

        #[inh]
        fn y(self) -> i32;
    }

    impl Term::Int {
        fn weight(self) -> i32 {
            1
        }
    }

    impl Holder {
        #[syn]
        fn width(self) -> usize {
            self.children().len()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn evaluates_on_demand_and_once() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        let root = tree.root();
        assert_eq!(runs("plain"), 0);
        assert_eq!([root.plain(), root.plain(), root.plain()], [7; 3]);
        assert_eq!(runs("plain"), 1);
        assert_eq!([1, 2, 1, 2].map(|number| root.doubled(number)), [2, 4, 2, 4]);
        assert_eq!(runs("doubled"), 2);
        assert_eq!([root.forgetful(), root.forgetful(), root.forgetful()], [7; 3]);
        assert_eq!(runs("forgetful"), 3);
    }
}

#[test]
fn variant_equation_beats_default() {
    let tree = Tree::new(root([name('a'), int(9), wrap(int(9))]));
    let weights: Vec<_> = tree.root().terms().iter().map(|term| term.weight()).collect();
    assert_eq!(weights, [0, 1, 0]);
}

#[test]
fn one_equation_serves_a_group() {
    let tree = Tree::new(root([block([int(1), int(2), int(3)])]));
    let Term::Block(block) = term(tree.root(), &[0]) else { panic!() };
    assert_eq!((tree.root().width(), block.width()), (1, 3));
}

#[test]
fn cycle_error_names_the_path() {
    for options in both_modes() {
        let tree = Tree::with_options(root([name('a')]), options);
        let error = catch(|| tree.root().x()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cycle);
        let path: Vec<_> = error.path().iter().map(ToString::to_string).collect();
        assert_eq!(path, ["`x` of Root#0", "`y` of Term::Use#0 at 0..1"]);
        assert_eq!(catch(|| term(tree.root(), &[0]).y()), Err(error.clone()));
        let panic = catch_unwind(AssertUnwindSafe(|| tree.root().x())).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&error.to_string()));
    }
}

#[test]
fn tree_survives_a_panic() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        assert!(catch_unwind(AssertUnwindSafe(|| catch(|| tree.root().over_flaky()))).is_err());
        assert_eq!(tree.root().over_flaky(), 6);
        assert_eq!(runs("flaky"), 2);
    }
}
