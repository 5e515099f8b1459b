//! Contributions and rules that a later aspect refines or withdraws.

use rag_renamed::open::logical;

use crate::support::*;

#[rag_core::aspect(logical)]
mod lenience {
    impl Stmt::Break {
        #[refine]
        fn is_in_loop(self) -> Option<String> {
            previous().map(|error| error + "!")
        }
    }

    impl Expr::Var {
        #[refine]
        fn undefined_error(self) -> Vec<String> {
            if self.name() == '_' { Vec::new() } else { previous() }
        }
    }

    #[rules(ty)]
    impl Expr {
        /// Two truths add up to a third.
        #[refine]
        fn sum(self: Expr::Add, left: Expr, right: Expr) -> Ty {
            let are_truths = left.ty() == Ty::Truth && right.ty() == Ty::Truth;
            if !are_truths {
                previous!();
            }
            premise!(left.text() != "0", "needless zero".into());
            if are_truths { Ty::Truth } else { previous() }
        }

        #[refine]
        fn negation(self: Test::Not, field0: Expr) {
            premise!(field0.cast::<Test::Not>().is_none(), "double negation".into());
        }
    }
}

#[rag_core::aspect(logical)]
mod anarchy {
    impl Stmt {
        #[refine]
        fn is_in_loop(self) {}
    }

    impl Expr::Add {
        #[refine]
        fn sum(self) {}
    }
}

rag_core::language!(mod lenient = logical + lenience);
rag_core::language!(mod lawless = lenient + anarchy);

use lenient::*;

#[test]
fn a_refinement_changes_what_a_contribution_gives() {
    let written = program([stop(), print(var('_')), print(var('x'))]);
    assert_eq!(
        *logical::Tree::new(written.clone()).root().errors(),
        ["stray break", "no _", "no x"]
    );
    assert_eq!(*Tree::new(written).root().errors(), ["stray break!", "no x"]);
}

#[test]
fn a_refined_rule_keeps_the_earlier_premises_where_it_says_so() {
    let sums = [add(truth(), truth()), add(number(0), truth()), not(not(number(1)))];
    let tree = Tree::new(program(sums.map(print)));
    assert_eq!(*tree.root().errors(), ["true is no number", "needless zero", "double negation"]);
    let sums = tree.root().descendants().filter_map(|it| it.cast::<variant::Expr::Add<'_>>());
    assert_eq!(format!("{:?}", Vec::from_iter(sums.map(|it| it.ty()))), "[Truth, Number]");
}

#[test]
fn a_withdrawal_takes_a_contribution_or_all_premises_of_a_rule() {
    let tree =
        lawless::Tree::new(program([stop(), print(add(number(0), truth())), print(var('x'))]));
    assert_eq!(*tree.root().errors(), ["no x"]);
}

#[test]
fn an_explanation_names_the_refinement() {
    let tree = Tree::new(program([stop()]));
    let text = rag_core::inspect::explain(tree.root(), "errors").unwrap().to_string();
    assert!(
        text.contains("is_in_loop() gives \"stray break!\"") && text.contains("checks.rs:"),
        "{text}"
    );
}
