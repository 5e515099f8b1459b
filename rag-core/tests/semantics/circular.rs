use rag_core::{ErrorKind, Options, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use std::collections::BTreeSet;

    use crate::support::ran;

    impl Root {
        #[syn(circular = 0)]
        fn c(self) -> i32 {
            self.bound().min(self.b() + 1)
        }

        #[syn]
        fn b(self) -> i32 {
            self.c()
        }

        #[syn]
        fn bound(self) -> i32 {
            ran("bound");
            5
        }

        #[syn(circular = true)]
        fn outer(self) -> bool {
            self.between() == 5 && self.outer()
        }

        #[syn]
        fn between(self) -> i32 {
            self.inner()
        }

        #[syn(circular = 0)]
        fn inner(self) -> i32 {
            5.min(self.inner() + 1)
        }

        #[syn(circular = 0)]
        fn up_to(self, bound: i32) -> i32 {
            bound.min(self.up_to(bound) + 1)
        }

        #[syn(circular = 3)]
        fn good(self) -> i32 {
            100.min(self.good() + 1)
        }

        #[syn]
        fn bad(self) -> i32 {
            self.bad() + 1
        }

        #[syn(circular = 3)]
        fn ugly(self) -> i32 {
            self.ugly().max(self.good()).max(self.bad())
        }

        #[syn(circular = false)]
        fn x(self) -> bool {
            !self.x()
        }

        #[eq(terms[index])]
        fn position(self) -> usize {
            index
        }

        #[eq(terms[index])]
        fn ring(self) -> usize {
            let before = index.checked_sub(1).unwrap_or(self.terms().len() - 1);
            index.max(self.terms().get(before).unwrap().ring())
        }
    }

    impl Term {
        #[inh]
        fn position(self) -> usize {
            0
        }

        #[inh(circular = 0)]
        fn ring(self) -> usize {
            0
        }

        #[syn(uncached)]
        fn successors(self) -> Vec<Term> {
            let Term::State(state) = self else { return Vec::new() };
            state.next().iter().filter_map(|&index| self.root().terms().get(index)).collect()
        }

        #[syn(circular = 0)]
        fn level(self) -> i32 {
            ran("level");
            5.min(1 + self.successors().iter().map(|next| next.level()).max().unwrap_or(0))
        }

        #[coll]
        fn predecessors(self) -> Vec<Term>;

        #[contributes(Term::predecessors, to = self.successors())]
        fn precedes(self) -> Term {
            self
        }

        #[coll(circular)]
        fn reaches(self) -> BTreeSet<usize>;

        #[contributes(Term::reaches, to = self.predecessors())]
        fn is_reached(self) -> Vec<usize> {
            self.reaches().iter().copied().chain([self.position()]).collect()
        }

        #[coll(circular)]
        fn entered_from(self) -> BTreeSet<usize>;

        #[contributes(Term::entered_from, to = self.successors())]
        fn enters(self) -> Option<usize> {
            (self.position() == 0 || !self.entered_from().is_empty()).then(|| self.position())
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

#[test]
fn plain_attribute_may_lie_on_a_cycle() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options.clone());
        assert_eq!((tree.root().b(), tree.root().c()), (5, 5));
        let tree = Tree::with_options(root([]), options);
        assert_eq!((tree.root().c(), tree.root().b()), (5, 5));
    }
}

#[test]
fn inner_fixpoint_is_not_cached_early() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        assert_eq!((tree.root().outer(), tree.root().between()), (true, 5));
    }
}

#[test]
fn off_cycle_attribute_runs_once() {
    for options in both_modes() {
        let tree = Tree::with_options(root([]), options);
        assert_eq!((tree.root().c(), runs("bound")), (5, 1));
    }
}

#[test]
fn chained_cycles_are_not_exponential() {
    for options in both_modes() {
        let row = (0..30usize).map(|index| state(false, [index.wrapping_sub(1), index + 1]));
        let tree = Tree::with_options(root(row), options);
        assert!(tree.root().terms().iter().all(|term| term.level() == 5));
        assert!(runs("level") < 10_000);
    }
}

#[test]
fn circular_collection_converges() {
    for options in both_modes() {
        let chain = (0..10).map(|index| state(false, (index < 9).then_some(index + 1)));
        let unreached_loop = [state(false, [11]), state(false, [10])];
        let tree = Tree::with_options(root(chain.chain(unreached_loop)), options);
        assert_eq!(*term(tree.root(), &[0]).reaches(), (1..10).collect());
        assert_eq!(*term(tree.root(), &[10]).reaches(), [10, 11].into());
        assert_eq!(*term(tree.root(), &[9]).entered_from(), [8].into());
        assert!(term(tree.root(), &[10]).entered_from().is_empty());
    }
}

#[test]
fn each_argument_and_heir_has_its_fixpoint() {
    let tree = Tree::new(root([wrap(int(0)), int(0), int(0)]));
    assert_eq!([3, 9, 0].map(|bound| tree.root().up_to(bound)), [3, 9, 0]);
    assert_eq!((term(tree.root(), &[0, 0]).ring(), term(tree.root(), &[1]).ring()), (2, 2));
}

#[test]
fn error_in_a_fixpoint_leaves_no_trace() {
    for (options, order) in
        both_modes().into_iter().flat_map(|o| (0..27).map(move |n| (o.clone(), n)))
    {
        let tree = Tree::with_options(root([]), options);
        for read in [order % 3, order / 3 % 3, order / 9] {
            if read == 0 {
                assert_eq!(tree.root().good(), 100);
                continue;
            }
            let error = catch(|| if read == 1 { tree.root().bad() } else { tree.root().ugly() });
            let error = error.unwrap_err();
            assert_eq!((error.kind(), attributes_of(&error)), (ErrorKind::Cycle, vec!["bad"]));
        }
    }
}

#[test]
fn divergence_is_an_error() {
    let tree = Tree::new(root([]));
    let error = catch(|| tree.root().x()).unwrap_err();
    assert_eq!((error.kind(), attributes_of(&error)), (ErrorKind::Divergence, vec!["x"]));
    assert_eq!(tree.root().up_to(20_000), 20_000);

    let tree = Tree::with_options(root([]), Options::new().round_limit(10));
    assert_eq!(tree.root().up_to(8), 8);
    assert_eq!(catch(|| tree.root().up_to(20)).unwrap_err().kind(), ErrorKind::Divergence);
}
