//! Inference in a language of statements, whose types hold handles. The example `hindley_milner`
//! tests the solver on terms.

use std::fmt;
use std::sync::{Condvar, Mutex};
use std::time::Duration;

use rag_core::types::{Shape, Type};
use rag_core::{ErrorKind, Handle, Options, Value};

use self::ast::{Expr as E, Stmt as S};
use self::language::*;

#[rag_core::ast(regions(Proc))]
mod ast {
    pub struct Program {
        pub classes: Vec<Class>,
        pub procs: Vec<Proc>,
        pub stray: Option<Expr>,
    }

    pub struct Class {
        pub name: char,
    }

    pub struct Proc {
        pub body: Vec<Stmt>,
    }

    pub enum Stmt {
        Let { name: char, value: Expr },
        Assign { target: Expr, value: Expr },
        Print { values: Vec<Expr> },
    }

    pub enum Expr {
        Zero,
        Empty,
        Unset,
        Peek,
        Meet,
        New { class: usize },
        Var { name: char },
        List { item: Box<Expr> },
        Matrix { item: Box<Expr> },
        Item { list: Box<Expr> },
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape, Value)]
pub enum Ty<'t> {
    Int,
    List(Type<Ty<'t>>),
    Object(Class<'t>),
}

impl fmt::Display for Ty<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Int => write!(f, "int"),
            Ty::List(item) => write!(f, "[{item}]"),
            Ty::Object(class) => write!(f, "{}", class.name()),
        }
    }
}

#[rag_core::aspect(ast)]
mod typing {
    use super::{Ty, Type};

    #[binders(name: char)]
    pub enum Decl {
        Let(Stmt::Let),
    }

    #[uses(Decl)]
    pub enum Use {
        Var(Expr::Var),
    }

    /// A variable is seen before its `let`, too.
    #[scopes(Decl)]
    pub enum Scope {
        #[binds(body)]
        Proc,
    }

    #[group]
    pub enum Typed {
        Expr,
        Let(Stmt::Let),
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<(Node, String)>;
    }

    #[rules(
        attribute = ty,
        errors = errors,
        infer = Ty<'_>,
        unit = Proc,
        mismatch = |node, mismatch| (node, mismatch.to_string())
    )]
    impl Typed {
        #[syn]
        fn ty(self) -> Type<Ty<'_>>;

        fn local(self: Stmt::Let, value: Expr) -> Ty<'_> {
            if matches!(value, Expr::Empty(_)) {
                generalize!(type_of!(value))
            } else {
                type_of!(value)
            }
        }

        fn assignment(self: Stmt::Assign, target: Expr, value: Expr) {
            let ty = type_of!(target);
            unify!(type_of!(value), ty, |it| (
                self.into(),
                format!("{} := {}", it.expected, it.found)
            ));
        }

        fn printing(self: Stmt::Print, values: _) {
            for value in values {
                let ty = type_of!(value);
                let shape = known!(ty, (value.into(), "unknown".into()));
                premise!(shape == Ty::Int, (value.into(), format!("cannot print {}", so_far!(ty))));
            }
        }

        fn zero(self: Expr::Zero) -> Ty<'_> {
            Ty::Int
        }

        fn empty(self: Expr::Empty) -> Ty<'_> {
            Ty::List(fresh!())
        }

        fn unset(self: Expr::Unset) -> Ty<'_> {
            fresh!()
        }

        fn peek(self: Expr::Peek) -> Ty<'_> {
            self.ty()
        }

        fn meet(self: Expr::Meet) -> Ty<'_> {
            premise!(super::meets_another_thread(), (self.into(), "alone".into()));
            Ty::Int
        }

        fn object(self: Expr::New, class: usize) -> Ty<'_> {
            Ty::Object(self.root().classes().get(class)?)
        }

        fn variable(self: Expr::Var) -> Ty<'_> {
            type_of!(self.decl()?)
        }
    }

    impl Expr::Matrix {
        #[subtree(forwards)]
        fn lists(self) -> ast::Expr {
            super::list(super::list(self.item().to_ast()))
        }
    }

    #[rules(ty)]
    impl Expr {
        fn list(self: Expr::List, item: Expr) -> Ty<'_> {
            Ty::List(type_of!(item))
        }

        fn item(self: Expr::Item, list: Expr) -> Ty<'_> {
            let Ty::List(item) = known!(type_of!(list), (list.into(), "no list".into()));
            item
        }
    }
}

rag_core::language!(mod language = ast + typing);

#[rag_core::aspect(language)]
mod only_numbers {
    use super::Ty;

    #[rules(ty)]
    impl Expr::List {
        #[refine]
        fn list(self: Expr::List, item: Expr) -> Ty<'_> {
            has_type!(item, Ty::Int);
            previous!()
        }
    }
}

rag_core::language!(mod strict = language + only_numbers);

fn var(name: char) -> E {
    E::Var { name }
}

fn list(item: E) -> E {
    E::List { item: item.into() }
}

fn item(list: E) -> E {
    E::Item { list: list.into() }
}

fn local(name: char, value: E) -> S {
    S::Let { name, value }
}

fn assign(name: char, value: E) -> S {
    S::Assign { target: var(name), value }
}

fn program<const N: usize>(body: [S; N]) -> ast::Program {
    let classes = ['A', 'B'].map(|name| ast::Class { name }).into();
    ast::Program { classes, procs: vec![ast::Proc { body: body.into() }], stray: None }
}

/// The types of the variables, and then the errors.
fn findings(program: Program<'_>) -> Vec<String> {
    let locals = program.descendants().filter_map(|node| node.cast::<variant::Stmt::Let<'_>>());
    let errors = program.errors().iter().map(|(node, error)| format!("{}: {error}", node.kind()));
    locals.map(|local| local.ty().to_string()).chain(errors).collect()
}

fn check<const N: usize>(body: [S; N]) -> Vec<String> {
    findings(Tree::new(program(body)).root())
}

#[test]
fn statements_that_no_rule_asks_for_constrain_too() {
    assert_eq!(check([local('x', E::Unset), assign('x', list(E::New { class: 1 }))]), ["[B]"]);
    let objects = [local('x', E::New { class: 0 }), assign('x', E::New { class: 1 })];
    assert_eq!(check(objects), ["A", "Stmt::Assign: A := B"]);
}

#[test]
fn only_the_branch_that_generalizes_does() {
    let twice =
        |value| [assign('x', list(E::Zero)), local('x', value), assign('x', list(E::Empty))];
    assert_eq!(check(twice(E::Empty)), ["[a]"]);
    assert_eq!(check(twice(list(E::Unset))), ["[int]", "Stmt::Assign: [int] := [[a]]"]);
}

#[test]
fn each_item_of_a_loop_waits_by_itself() {
    let body = [
        S::Print { values: vec![var('x'), var('y'), var('z'), var('z'), var('?')] },
        local('x', E::Unset),
        local('y', E::Unset),
        local('z', E::Unset),
        assign('y', list(E::Zero)),
        assign('x', item(var('y'))),
    ];
    let expected = ["int", "[int]", "?", "Expr::Var: cannot print [int]", "Expr::Var: unknown"];
    assert_eq!(check(body), expected);
}

#[test]
fn of_waits_for_each_other_only_the_first_cause_is_reported() {
    let chain = [
        local('x', E::Unset),
        local('y', E::Unset),
        S::Print { values: vec![var('x')] },
        assign('x', item(var('y'))),
    ];
    assert_eq!(check(chain), ["?", "?", "Expr::Var: no list"]);
    assert_eq!(check([local('x', item(var('x')))]), ["?", "Expr::Var: no list"]);
    assert_eq!(check([local('x', item(E::Zero))]), ["?", "Expr::Zero: no list"]);
}

#[test]
fn a_recursive_binding_is_held_to_its_own_type() {
    let error = "Stmt::Let: expected `a`, found `[a]`, and no type can contain itself";
    assert_eq!(check([local('x', list(var('x')))]), ["?", error]);
}

#[test]
fn a_translation_answers_for_a_node_without_a_rule() {
    let matrix = |item: E| E::Matrix { item: item.into() };
    let body = [local('x', E::Unset), local('y', matrix(var('x'))), assign('y', matrix(E::Zero))];
    assert_eq!(check(body), ["int", "[[int]]"]);
    assert_eq!(check([local('x', matrix(item(E::Zero)))]), ["[[?]]", "Expr::Zero: no list"]);

    let tree = Tree::new(program([local('x', matrix(E::Zero))]));
    let sugar = tree.root().descendants().find_map(|node| node.cast::<Expr<'_>>()).unwrap();
    assert_eq!(sugar.ty().to_string(), "[[int]]");
}

#[test]
fn a_dialect_refines_a_rule() {
    let body = || [local('x', list(E::Unset)), local('y', list(E::Empty))];
    assert_eq!(check(body()), ["[a]", "[[b]]"]);
    let expected = ["[int]", "[[?]]", "Expr::Empty: expected `int`, found `[a]`"];
    assert_eq!(findings(strict::Tree::new(program(body())).root()), expected);
}

#[test]
fn handles_in_types_do_not_make_an_edit_forget_everything() {
    let mut both = program([local('x', list(E::New { class: 0 }))]);
    both.procs.push(ast::Proc { body: vec![local('y', E::Zero)] });
    let mut tree = Tree::with_options(both, Options::new().tracking(true).profile(true));
    assert_eq!(findings(tree.root()), ["[A]", "int"]);
    let second = tree.root().procs().last().unwrap().id();
    tree.update_node(second, ast::Proc { body: vec![local('y', E::Empty)] }).unwrap();
    assert_eq!(findings(tree.root()), ["[A]", "[a]"]);
    let profile = tree.profile().unwrap();
    let solutions = profile.rows().iter().find(|row| row.name == "__ty_solution").unwrap();
    assert_eq!(solutions.evaluations, 3);
}

/// The first caller waits for a second.
fn meets_another_thread() -> bool {
    static CALLS: Mutex<u32> = Mutex::new(0);
    static CALLED: Condvar = Condvar::new();
    let mut calls = CALLS.lock().unwrap();
    *calls += 1;
    CALLED.notify_all();
    let waited = CALLED.wait_timeout_while(calls, Duration::from_secs(30), |calls| *calls < 2);
    !waited.unwrap().1.timed_out()
}

#[test]
fn a_few_dozen_units_are_solved_side_by_side() {
    let procs = (0..40).map(|_| ast::Proc { body: vec![local('x', E::Meet)] }).collect();
    let tree =
        Tree::with_options(ast::Program { procs, ..program([]) }, Options::new().parallel(true));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert_eq!(pool.install(|| tree.root().errors()), &[]);
}

#[test]
fn misuses_end_in_errors() {
    let tree = Tree::new(ast::Program { stray: Some(E::Zero), ..program([local('x', E::Peek)]) });
    let outside = rag_core::catch(|| tree.root().stray().unwrap().ty()).unwrap_err();
    assert!(outside.to_string().contains("lies in no unit"), "{outside}");
    assert_eq!(rag_core::catch(|| tree.root().errors()).unwrap_err().kind(), ErrorKind::Cycle);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape)]
enum Nest {
    Leaf(u8),
    All {
        pair: (u8, Type<Self>),
        boxed: Option<Box<[Type<Nest>; 1]>>,
        named: Vec<(char, Type<Nest>)>,
        map: std::collections::BTreeMap<char, Type<Nest>>,
    },
    Two(Type<Nest>, Type<Nest>),
}

#[test]
fn the_derive_reaches_parts_in_containers() {
    let all = |[a, b, c, d]: [u8; 4]| {
        let leaf = |number| Type::from(Nest::Leaf(number));
        let boxed = Some(Box::new([leaf(b)]));
        let map = [('m', leaf(d))].into();
        Type::from(Nest::All { pair: (0, leaf(a)), boxed, named: vec![('n', leaf(c))], map })
    };
    let raised = all([1, 2, 3, 4]).replace(|shape| match shape {
        Nest::Leaf(number) => Some(Nest::Leaf(number + 1).into()),
        _ => None,
    });
    assert_eq!(raised, all([2, 3, 4, 5]));
}

#[test]
fn deep_and_shared_types_are_compared_replaced_printed_and_dropped() {
    let doubled = |leaf| {
        let leaf = Type::from(Nest::Leaf(leaf));
        (0..20_000).fold(leaf, |half, _| Nest::Two(half.clone(), half).into())
    };
    let replaced = doubled(0).replace(|it| (*it == Nest::Leaf(0)).then(|| Nest::Leaf(1).into()));
    assert_eq!(replaced, doubled(1));
    assert_ne!(replaced, doubled(0));
    assert_eq!(format!("{replaced:.10?}"), "Two(Two(Tw...");
    assert_eq!(format!("{replaced:?}").len(), 1_003);
}
