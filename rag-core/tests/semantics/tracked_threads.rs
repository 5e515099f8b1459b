//! Threads evaluate a tracked tree at the same time.

use std::sync::{Barrier, OnceLock};
use std::thread;

use rag_core::step_out;

use self::language::*;
use crate::spy::without_hanging;
use crate::support::*;

static BOTH_INSIDE: Barrier = Barrier::new(2);
static BOTH_ACROSS: Barrier = Barrier::new(2);
static TWINS: OnceLock<[Tree; 2]> = OnceLock::new();

#[rag_core::aspect(crate::ast)]
mod attributes {
    use super::{BOTH_ACROSS, BOTH_INSIDE, TWINS, step_out, thread};

    impl Root {
        #[syn]
        fn first(self) -> i32 {
            self.terms().first().map_or(0, |term| term.number())
        }

        #[syn]
        fn first_of_twin(self, twin: usize) -> i32 {
            BOTH_ACROSS.wait();
            TWINS.get().unwrap()[twin].root().first()
        }

        #[syn]
        fn first_by_helper(self) -> i32 {
            step_out(|| thread::scope(|scope| scope.spawn(|| self.first()).join().unwrap()))
        }
    }

    impl Term {
        #[syn]
        fn number(self) -> i32 {
            if let Term::Int(int) = self { int.value() } else { 0 }
        }

        #[syn]
        fn meeting(self) -> i32 {
            BOTH_INSIDE.wait();
            self.number() + self.root().first()
        }
    }
}

rag_core::language!(mod language = crate::ast + attributes);

fn on_two_threads(read: impl Fn(usize) -> i32 + Sync) -> [i32; 2] {
    thread::scope(|scope| {
        let other = scope.spawn(|| read(1));
        [read(0), other.join().unwrap()]
    })
}

#[test]
fn two_equations_run_at_once_before_and_after_an_edit() {
    without_hanging(|| {
        let mut tree = Tree::with_options(root([int(1), int(2)]), tracked());
        assert_eq!(on_two_threads(|index| term(tree.root(), &[index]).meeting()), [2, 3]);
        let first: variant::Term::Int = at(tree.root(), &[0]);
        tree.set(first.places().value, 10).unwrap();
        assert_eq!(on_two_threads(|index| term(tree.root(), &[index]).meeting()), [20, 12]);
    });
}

#[test]
fn two_trees_read_each_other() {
    without_hanging(|| {
        let twins =
            TWINS.get_or_init(|| [1, 2].map(|n| Tree::with_options(root([int(n)]), tracked())));
        assert_eq!(on_two_threads(|index| twins[index].root().first_of_twin(1 - index)), [2, 1]);
    });
}

#[test]
fn equation_that_steps_out_follows_each_edit() {
    without_hanging(|| {
        let mut tree = Tree::with_options(root([int(1)]), tracked());
        for number in [1, 2, 3] {
            tree.replace(term(tree.root(), &[0]).id(), int(number)).unwrap();
            assert_eq!(tree.root().first_by_helper(), number);
        }
    });
}
