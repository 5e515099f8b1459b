//! Dataflow, held against circular attributes.

use fastrand::Rng;
use rag_core::flow::Graph;
use rag_core::{ErrorKind, Options};

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Proc {
        pub steps: Vec<Step>,
    }

    pub enum Step {
        Plain { makes: u8, kills: u8, next: Vec<usize> },
        Other { makes: u8, kills: u8, next: Vec<usize> },
    }
}

#[rag_core::aspect(ast)]
mod analyses {
    use rag_core::flow::{Facts, Graph};

    impl Proc {
        #[syn]
        fn graph(self) -> Graph<Step> {
            Graph::new(self.steps(), |step| step.successors())
        }

        #[syn]
        fn on_some_path(self) -> Facts<Step, u8> {
            self.graph().backwards(0, |fact, other| *fact |= other, |step, &fact| step.passed(fact))
        }

        #[syn]
        fn on_all_paths(self) -> Facts<Step, u8> {
            self.graph().forwards(!0, |fact, other| *fact &= other, |step, &fact| step.passed(fact))
        }
    }

    impl Step {
        #[syn(uncached)]
        fn successors(self) -> Vec<Step> {
            self.next().iter().filter_map(|&to| self.root().steps().get(to)).collect()
        }

        #[syn(uncached)]
        fn passed(self, fact: u8) -> u8 {
            self.makes() | fact & !self.kills()
        }

        #[syn(circular = 0)]
        fn some_after(self) -> u8 {
            self.successors().iter().fold(0, |fact, next| fact | next.passed(next.some_after()))
        }

        #[syn(circular = !0)]
        fn all_before(self) -> u8 {
            let last = self.root().steps().iter().filter(|step| step.successors().contains(&self));
            last.fold(!0, |fact, last| fact & last.passed(last.all_before()))
        }
    }
}

rag_core::language!(mod language = ast + analyses);

fn step(rng: &mut Rng, size: usize) -> ast::Step {
    let makes = rng.u8(..) & rng.u8(..) & rng.u8(..);
    let kills = rng.u8(..) & rng.u8(..);
    let next = (0..rng.usize(..4)).map(|_| rng.usize(..size)).collect();
    match rng.bool() {
        true => ast::Step::Plain { makes, kills, next },
        false => ast::Step::Other { makes, kills, next },
    }
}

fn ring(size: usize, options: Options) -> Tree {
    let step = |index| ast::Step::Plain { makes: 0, kills: 0, next: vec![(index + 1) % size] };
    Tree::with_options(ast::Proc { steps: (0..size).map(step).collect() }, options)
}

#[test]
fn facts_are_those_of_circular_attributes_after_any_edits() {
    let mut rng = Rng::with_seed(1);
    for size in 1..40 {
        let steps = (0..size).map(|_| step(&mut rng, size)).collect();
        let mut tree = Tree::with_options(ast::Proc { steps }, Options::new().tracking(true));
        for _ in 0..5 {
            let some = tree.root().on_some_path();
            let all = tree.root().on_all_paths();
            for step in tree.root().steps() {
                assert_eq!(*some.after(step), step.some_after());
                assert_eq!(*some.before(step), step.passed(step.some_after()));
                assert_eq!(*all.before(step), step.all_before());
                assert_eq!(*all.after(step), step.passed(step.all_before()));
            }
            let place = rag_core::FieldsHandle::places(&tree.root()).steps;
            tree.remove(place, rng.usize(..size)).unwrap();
            tree.insert(place, rng.usize(..size), step(&mut rng, size)).unwrap();
        }
    }
}

#[test]
fn a_graph_takes_in_all_that_its_steps_lead_to() {
    let tree = ring(1_000, Options::new());
    let steps = tree.root().steps();
    let graph = Graph::new(steps.first(), |step| step.successors());
    assert_eq!(&graph, tree.root().graph());
    let is_last = |step| Some(step) == steps.last();
    let facts = graph.backwards(false, |one, other| *one |= other, |step, &it| it || is_last(step));
    assert!(steps.iter().all(|step| *facts.after(step)));
}

#[test]
#[should_panic(expected = "Step::Plain#1 is no step of this graph")]
fn a_step_outside_the_graph_is_named() {
    let tree = ring(2, Options::new());
    let steps = tree.root().steps();
    let facts = Graph::new(steps.first(), |_| None).forwards((), |_, _| (), |_, _| ());
    facts.before(steps.last().unwrap());
}

#[test]
fn facts_that_grow_without_end_diverge_and_can_be_cancelled() {
    let tree = ring(3, Options::new());
    let graph = tree.root().graph();
    let count = |pass: &dyn Fn()| {
        let transfer = |_, steps: &u64| {
            pass();
            steps + 1
        };
        let solve = || graph.forwards(0, |one, other| *one = *other.max(one), transfer);
        rag_core::catch(solve).unwrap_err().kind()
    };
    assert_eq!(count(&|| ()), ErrorKind::Divergence);
    assert_eq!(count(&|| tree.canceller().cancel()), ErrorKind::Cancelled);
}
