//! A language of another crate, extended here.

use rag_renamed::{ast, sums};

#[rag_core::aspect(sums)]
mod halved_groups {
    use rag_renamed::values::Zero;

    impl Sum {
        #[eq(_)]
        fn is_grouped(self) -> bool {
            false
        }
    }

    impl Term {
        #[inh]
        fn is_grouped(self) -> bool;
    }

    impl Term::Group {
        #[eq(_)]
        fn is_grouped(self) -> bool {
            true
        }

        #[refine]
        fn value(self) -> i64 {
            previous() / 2
        }
    }

    impl Term::Number {
        #[syn]
        fn is_negligible(self) -> bool {
            self.is_grouped() && self.value() == 1
        }

        #[contributes(zeros)]
        fn negligible(self) -> Option<Zero<'t>> {
            self.is_negligible().then_some(Zero(self.into()))
        }
    }
}

rag_core::language!(mod dialect = sums + halved_groups);

#[test]
fn another_crate_extends_a_language() {
    use ast::Term::{Group, Number};
    let sum = || ast::Sum {
        terms: vec![Number(1), Number(0), Group { terms: vec![Number(1), Number(8)] }],
    };
    let extended = dialect::Tree::new(sum());
    let base = sums::Tree::new(sum());
    let read = |sum: sums::Sum<'_>| {
        use sums::*;
        (sum.total(), Vec::from_iter(sum.zeros().iter().map(|zero| zero.0.value())))
    };
    assert_eq!(read(extended.root()), (5, vec![0, 1]));
    assert_eq!(read(base.root()), (10, vec![0]));
}
