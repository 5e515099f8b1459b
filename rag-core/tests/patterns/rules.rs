//! A language of expressions with subtyping, whose types are not `Copy`.

use rag_core::{Handle, Options};

use self::ast::{Expr as E, Operator};
use self::typed::*;
use self::types::Ty;

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub value: Expr,
    }

    pub enum Expr {
        Int { value: i32 },
        Float,
        True,
        Broken,
        List { items: Vec<Expr> },
        Index { list: Box<Expr>, index: Box<Expr> },
        If { condition: Box<Expr>, then: Box<Expr>, otherwise: Box<Expr> },
        Binary { op: Operator, left: Box<Expr>, right: Box<Expr> },
        Sum { lists: Vec<Expr> },
        Cell { table: Box<Expr>, row: Box<Expr> },
    }

    #[data]
    #[derive(Clone, Copy, PartialEq)]
    pub enum Operator {
        Add,
        And,
    }
}

#[rag_core::aspect(ast)]
mod types {
    #[derive(Clone, Debug, PartialEq)]
    pub enum Ty {
        Int,
        Float,
        Bool,
        List(Box<Ty>),
        Bottom,
    }

    /// Neither relation knows of the bottom type.
    impl Ty {
        pub fn is_bottom(&self) -> bool {
            *self == Ty::Bottom
        }

        pub fn is_equal_to(&self, other: &Ty) -> bool {
            self == other
        }

        pub fn is_subtype_of(&self, other: &Ty) -> bool {
            self == other || (self, other) == (&Ty::Int, &Ty::Float)
        }
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<String>;
    }

    #[rules(attribute = ty, errors = errors, bottom = Ty::Bottom)]
    impl Expr {
        #[syn]
        fn ty(self) -> Ty;

        fn int(self: Expr::Int) -> Ty {
            Ty::Int
        }

        fn float(self: Expr::Float) -> Ty {
            Ty::Float
        }

        fn truth(self: Expr::True) -> Ty {
            Ty::Bool
        }

        fn broken(self: Expr::Broken) -> Ty {
            premise!(false, "broken".into());
            Ty::Bottom
        }

        fn list(self: Expr::List, items: _) -> Ty {
            let Some(first) = premise!(items.first(), "empty".into());
            for (index, item) in items.iter().enumerate() {
                subtype!(item.ty(), first.ty(), format!("item {index} is {:?}", item.ty()));
            }
            Ty::List(Box::new(type_of!(first).clone()))
        }

        fn index(self: Expr::Index, list: Expr, index: Expr) -> Ty {
            let Ty::List(element) = premise!(type_of!(list), "no list".into());
            has_type!(index, &Ty::Int, "bad index".into());
            (**element).clone()
        }

        fn choice(self: Expr::If, condition: Expr, then: Expr, otherwise: Expr) -> Ty {
            has_type!(condition, &Ty::Bool, "bad condition".into());
            if same_type!(then.ty(), otherwise.ty(), "branches differ".into()) {
                then.ty().clone()
            }
        }

        fn binary(self: Expr::Binary, op: Operator, left: Expr, right: Expr) -> Ty {
            match op {
                Operator::Add if left.ty() == &Ty::Int && right.ty() == &Ty::Int => Ty::Int,
                Operator::Add => {
                    has_type!(left, &Ty::Float, "left is no number".into());
                    has_type!(right, &Ty::Float, "right is no number".into());
                    Ty::Float
                }
                Operator::And => {
                    premise!(*type_of!(left) == Ty::Bool, "left is no truth value".into());
                    Ty::Bool
                }
            }
        }

        fn sum(self: Expr::Sum, lists: _) -> Ty {
            for list in lists {
                let Ty::List(element) = premise!(type_of!(list), "no list".into());
                subtype!(element, &Ty::Float, format!("no sum of {element:?}"));
            }
            Ty::Float
        }

        fn cell(self: Expr::Cell, table: Expr, row: Expr) -> Ty {
            let Ty::List(inner) = premise!(type_of!(table), "no table".into());
            let Ty::List(inner) = premise!(&**inner, "no rows".into());
            // Neither `inner` is the variable above.
            premise!([row].iter().all(|inner| matches!(inner, Expr::Int(_))), "no literal".into());
            premise!(!matches!(row.ty(), Ty::List(inner) if **inner == Ty::Int), "many".into());
            (**inner).clone()
        }
    }
}

/// Rules for a collection and an attribute of another aspect.
#[rag_core::aspect(typed)]
mod strictness {
    use super::Ty;

    #[rules(attribute = ty, errors = Program::errors, item = String)]
    impl Program {
        fn result_is_whole(self, value: Expr) {
            has_type!(value, &Ty::Int, "bad result".into());
        }

        fn small(self: Expr::Int, value: i32) {
            let limit = 100;
            premise!(value < 100, format!("over {limit}"));
        }
    }
}

#[rag_core::aspect(typed)]
mod truthy {
    use super::Ty;

    impl Expr::True {
        #[refine]
        fn ty(self) -> Ty {
            if previous() == Ty::Bool { Ty::Int } else { Ty::Bottom }
        }
    }
}

rag_core::language!(mod typed = ast + types);
rag_core::language!(mod strict = typed + strictness);
rag_core::language!(mod loose = typed + truthy);

const ONE: E = E::Int { value: 1 };

#[track_caller]
fn check(value: E, ty: Ty, errors: &[&str]) {
    let tree = Tree::new(ast::Program { value });
    assert_eq!(tree.root().value().ty(), &ty);
    assert_eq!(tree.root().errors(), errors);
}

fn list<const N: usize>(items: [E; N]) -> E {
    E::List { items: items.into() }
}

fn index(list: E, index: E) -> E {
    E::Index { list: list.into(), index: index.into() }
}

fn binary(left: E, op: Operator, right: E) -> E {
    E::Binary { op, left: left.into(), right: right.into() }
}

fn choice(condition: E, then: E, otherwise: E) -> E {
    E::If { condition: condition.into(), then: then.into(), otherwise: otherwise.into() }
}

#[test]
fn a_conclusion_is_bottom_only_if_a_premise_that_it_needs_fails() {
    check(index(list([E::True]), ONE), Ty::Bool, &[]);
    check(index(list([E::True]), E::Float), Ty::Bool, &["bad index"]);
    check(index(E::True, ONE), Ty::Bottom, &["no list"]);
}

#[test]
fn every_independent_premise_is_reported() {
    check(index(E::True, E::True), Ty::Bottom, &["no list", "bad index"]);
    check(index(E::Broken, E::True), Ty::Bottom, &["bad index", "broken"]);
}

#[test]
fn the_bottom_type_causes_no_further_error() {
    check(index(index(list([E::Broken]), E::Broken), ONE), Ty::Bottom, &["broken", "broken"]);
    check(binary(E::Broken, Operator::And, E::True), Ty::Bool, &["broken"]);
    check(list([E::Broken, ONE]), Ty::Bottom, &["broken"]);
    check(choice(E::True, ONE, E::Broken), Ty::Int, &["broken"]);
}

#[test]
fn the_language_defines_subtyping_and_equality() {
    check(list([E::Float, ONE]), Ty::List(Ty::Float.into()), &[]);
    check(list([ONE, E::Float]), Ty::List(Ty::Int.into()), &["item 1 is Float"]);
    check(choice(E::True, ONE, E::Float), Ty::Bottom, &["branches differ"]);
    check(choice(ONE, ONE, ONE), Ty::Int, &["bad condition"]);
}

#[test]
fn a_premise_over_a_list_reports_each_item() {
    let errors = ["item 1 is Bool", "item 3 is Bool"];
    check(list([ONE, E::True, ONE, E::True]), Ty::List(Ty::Int.into()), &errors);
    check(list([]), Ty::Bottom, &["empty"]);
    let lists = vec![E::Broken, ONE, list([E::True]), E::True, list([ONE])];
    check(E::Sum { lists }, Ty::Float, &["no list", "no list", "no sum of Bool", "broken"]);
}

#[test]
fn a_match_chooses_among_rules_for_one_node() {
    check(binary(ONE, Operator::Add, ONE), Ty::Int, &[]);
    check(binary(ONE, Operator::Add, E::True), Ty::Float, &["right is no number"]);
    check(binary(ONE, Operator::And, E::True), Ty::Bool, &["left is no truth value"]);
}

#[test]
fn premises_build_on_the_variables_that_they_really_use() {
    let cell = |table: E, row: E| E::Cell { table: table.into(), row: row.into() };
    check(cell(list([list([E::True])]), ONE), Ty::Bool, &[]);
    check(cell(list([ONE]), ONE), Ty::Bottom, &["no rows"]);
    check(cell(ONE, list([ONE])), Ty::Bottom, &["no table", "no literal", "many"]);
}

#[test]
fn a_dialect_adds_rules_without_a_conclusion() {
    let tree = strict::Tree::new(ast::Program { value: list([E::Int { value: 100 }]) });
    assert_eq!(tree.root().errors(), &["bad result", "over 100"]);
}

#[test]
fn a_dialect_refines_a_conclusion_and_the_premises_see_it() {
    check(index(list([ONE]), E::True), Ty::Int, &["bad index"]);
    let tree = loose::Tree::new(ast::Program { value: index(list([ONE]), E::True) });
    assert!(tree.root().errors().is_empty());
}

#[test]
fn an_edit_mends_one_premise_and_leaves_the_other() {
    let program = ast::Program { value: index(E::True, E::True) };
    let mut tree = Tree::with_options(program, Options::new().tracking(true));
    assert_eq!(tree.root().errors(), &["no list", "bad index"]);
    let Expr::Index(access) = tree.root().value() else { unreachable!() };
    tree.replace(access.list().id(), list([E::Float])).unwrap();
    assert_eq!(tree.root().value().ty(), &Ty::Float);
    assert_eq!(tree.root().errors(), &["bad index"]);
}

#[test]
fn a_type_is_found_without_checking_what_it_does_not_need() {
    let program = ast::Program { value: choice(list([list([ONE])]), ONE, ONE) };
    let tree = Tree::with_options(program, Options::new().tracking(true));
    assert_eq!(tree.root().value().ty(), &Ty::Int);
    assert_eq!(tree.evaluations(), Some(3));
}
