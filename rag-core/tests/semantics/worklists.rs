//! A fixpoint runs only what has changed, whichever way its values flow.

use rag_core::{ErrorKind, Options, catch};

use self::language::*;
use crate::support::*;

#[rag_core::aspect(crate::ast)]
mod attributes {
    use std::collections::BTreeSet;

    use crate::support::ran;

    impl Term {
        #[syn(uncached)]
        fn neighbours(self) -> Vec<Term> {
            let Term::State(state) = self else { return Vec::new() };
            state.next().iter().filter_map(|&index| self.root().terms().get(index)).collect()
        }

        #[syn(uncached)]
        fn is_start(self) -> bool {
            matches!(self, Term::State(state) if state.start())
        }

        /// It reads every neighbour, so that all states form one component.
        #[syn(circular = false)]
        fn is_reached(self) -> bool {
            ran("step");
            self.neighbours().iter().fold(self.is_start(), |any, next| any | next.is_reached())
        }

        #[syn(circular = 0)]
        fn marked(self, mark: u8) -> u8 {
            ran("step");
            let own = if self.is_start() { mark } else { 0 };
            self.neighbours().iter().fold(own, |all, next| all | next.marked(mark))
        }

        #[syn(circular = false)]
        fn is_relayed(self) -> bool {
            ran("step");
            self.is_start() | self.hears()
        }

        #[syn]
        fn hears(self) -> bool {
            self.neighbours().iter().fold(false, |any, next| any | next.is_relayed())
        }

        #[coll(circular)]
        fn news(self) -> BTreeSet<char>;

        #[contributes(Term::news, to = self.neighbours())]
        fn tells(self) -> Vec<char> {
            ran("step");
            self.news().iter().copied().chain(self.is_start().then_some('!')).collect()
        }
    }

    impl Root {
        #[syn(circular = 0)]
        fn guarded(self) -> usize {
            if self.guarded() >= 3 { 3 } else { self.next_index() }
        }

        /// It fails for the final value of `guarded`, which by then does not read it.
        #[syn(circular = 0)]
        fn next_index(self) -> usize {
            [1, 2, 3][self.guarded()]
        }

        #[syn(circular = Vec::new())]
        fn growing(self) -> Vec<[u8; 4096]> {
            self.growing().iter().copied().chain([[0; 4096]]).collect()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

const STEPS: usize = 600;

/// Each state leads to both its neighbours.
fn assert_few_runs(holds: fn(Term<'_>) -> bool) {
    for (options, start) in both_modes().into_iter().flat_map(|o| [(o.clone(), 0), (o, STEPS - 1)])
    {
        let chain = (0..STEPS).map(|at| state(at == start, [at.wrapping_sub(1), at + 1]));
        let tree = Tree::with_options(root(chain), options);
        assert!(tree.root().terms().iter().all(holds));
        let runs = runs("step");
        assert!((STEPS..=5 * STEPS).contains(&runs), "{runs} runs from {start}");
    }
}

#[test]
fn chain_takes_a_few_runs_for_each_step() {
    assert_few_runs(|step| step.is_reached());
}

#[test]
fn chain_with_arguments_takes_a_few_runs_for_each_step() {
    assert_few_runs(|step| step.marked(7) == 7);
}

#[test]
fn chain_through_plain_attributes_takes_a_few_runs_for_each_step() {
    assert_few_runs(|step| step.is_relayed());
}

#[test]
fn chain_of_collections_takes_a_few_runs_for_each_step() {
    assert_few_runs(|step| step.news().contains(&'!'));
}

#[test]
fn member_that_is_no_longer_read_cannot_fail_the_fixpoint() {
    for options in both_modes() {
        assert_eq!(Tree::with_options(root([]), options).root().guarded(), 3);
    }
}

#[test]
fn value_that_grows_without_end_does_not_fill_the_memory() {
    let tree = Tree::with_options(root([]), Options::new());
    let error = catch(|| tree.root().growing().len()).unwrap_err();
    assert_eq!((error.kind(), attributes_of(&error)), (ErrorKind::Divergence, vec!["growing"]));
}
