//! Attributes with `on_cycle`. The law's suite holds them against a naive evaluator.

use rag_core::{ErrorKind, Options, catch, inspect};

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub classes: Vec<Class>,
    }
    pub struct Class {
        pub name: char,
        pub bases: Vec<usize>,
    }
}

#[rag_core::aspect(ast)]
mod inheritance {
    impl Program {
        #[coll]
        fn cycles(self) -> Vec<String>;
    }

    impl Class {
        /// An order of bases, as Python has: each class comes after all that extend it.
        #[syn(on_cycle = None, cycle = cycle)]
        fn order(self) -> Option<String> {
            let bases = self.bases().iter().filter_map(|&at| self.root().classes().get(at));
            let orders: Vec<_> = bases.map(|base| base.order()).collect();
            let mut all = String::from(self.name());
            for order in orders {
                let order = order.as_ref()?;
                all.retain(|name| !order.contains(name));
                all += order;
            }
            Some(all)
        }

        #[contributes(cycles)]
        fn own_cycle(self) -> Option<String> {
            let members = || self.cycle().filter_map(|node| node.cast::<Class>());
            (members().next()? == self).then(|| members().map(|class| class.name()).collect())
        }

        /// How far its first bases lead, with `steps` to start from.
        #[syn(on_cycle = 0)]
        fn height(self, steps: u32) -> u32 {
            let base = self.bases().first().and_then(|&at| self.root().classes().get(at));
            base.map_or(steps, |base| 1 + base.height(steps))
        }

        #[syn]
        fn plain_height(self) -> u32 {
            self.height(0)
        }

        #[syn(on_cycle = 0, cycle = nosy_cycle)]
        fn nosy(self) -> usize {
            self.nosy_cycle().len()
        }
    }
}

rag_core::language!(mod classes = ast + inheritance);
use classes::*;

fn program(bases: &[&[usize]]) -> ast::Program {
    let class = |(name, bases): (char, &&[usize])| ast::Class { name, bases: bases.to_vec() };
    ast::Program { classes: ('A'..).zip(bases).map(class).collect() }
}

#[test]
fn each_class_on_a_cycle_of_bases_has_the_value_wherever_it_is_entered() {
    for first in 0..7 {
        let tree = Tree::new(program(&[&[1, 2], &[2, 0], &[0, 1], &[4, 0], &[], &[4], &[6, 5]]));
        let classes = tree.root().classes();
        classes.get(first).unwrap().order();
        let orders: Vec<_> = classes.iter().map(|class| class.order().as_deref()).collect();
        assert_eq!(orders, [None, None, None, None, Some("E"), Some("FE"), None]);
        assert_eq!(*tree.root().cycles(), ["ABC", "G"]);
    }
}

#[test]
fn members_follow_edits_that_change_no_value() {
    let mut tree = Tree::with_options(program(&[&[1], &[2], &[2]]), Options::new().tracking(true));
    assert_eq!(*tree.root().cycles(), ["C"]);
    for (base, cycle) in [(1, "BC"), (0, "ABC"), (2, "C")] {
        tree.set(tree.root().classes().last().unwrap().places().bases, vec![base]).unwrap();
        assert_eq!(*tree.root().cycles(), [cycle]);
    }
}

/// Values with arguments are dropped once nothing rests on them, which may hit half of a cycle.
#[test]
fn a_cycle_outlasts_the_dropping_of_unused_values() {
    let mut tree = Tree::with_options(program(&[&[1], &[0], &[]]), Options::new().tracking(true));
    for round in 0..12 {
        let [first, second, other] = [0, 1, 2].map(|at| tree.root().classes().get(at).unwrap());
        assert_eq!(first.plain_height(), 0);
        assert_eq!(second.height(0), 0);
        (0..3_000).for_each(|steps| {
            assert_eq!(other.height(3_000 * round + steps), 3_000 * round + steps)
        });
        let places = other.places();
        tree.set(places.name, char::from(b'a' + round as u8)).unwrap();
    }
}

#[test]
fn a_long_cycle_is_reported_once() {
    const LENGTH: usize = 30_000;
    let class = |at| ast::Class { name: 'A', bases: vec![(at + 1) % LENGTH] };
    let tree = Tree::new(ast::Program { classes: (0..LENGTH).map(class).collect() });
    assert_eq!(*tree.root().cycles(), ["A".repeat(LENGTH)]);
}

#[test]
fn an_equation_cannot_ask_for_its_own_cycle() {
    let tree = Tree::new(program(&[&[]]));
    let error = catch(|| tree.root().classes().first().unwrap().nosy()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
}

#[test]
fn an_explanation_marks_the_members() {
    let tree = Tree::new(program(&[&[1, 3], &[2], &[1], &[]]));
    let text =
        inspect::explain(tree.root().classes().first().unwrap(), "order").unwrap().to_string();
    let orders = text.lines().filter(|line| line.contains(".order()"));
    let marks: Vec<_> = orders.map(|line| line.contains("= None  [on a cycle]")).collect();
    assert_eq!(marks, [false, true, true, true, false], "{text}");
}
