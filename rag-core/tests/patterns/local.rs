//! Local inference: expected types, the type arguments of a call, and overloads.

use std::fmt;

use rag_core::Handle;
use rag_core::types::{Cause, Shape, Type, TypeArguments, Unresolved, most_specific};

use self::ast::Expr as E;
use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub value: Expr,
    }

    pub enum Expr {
        /// It has the width that is wanted of it, or else 32 bits.
        Literal,
        Sized {
            bits: u8,
        },
        Group {
            inner: Box<Expr>,
        },
        Add {
            left: Box<Expr>,
            right: Box<Expr>,
        },
        Call {
            params: Vec<u8>,
            args: Vec<Expr>,
        },
    }
}

#[rag_core::aspect(ast)]
mod widths {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Bits(pub u8);

    impl Bits {
        pub fn is_bottom(self) -> bool {
            self.0 == 0
        }

        pub fn is_subtype_of(self, other: Bits) -> bool {
            self == other
        }
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }

    #[rules(attribute = ty, errors = errors, bottom = Bits(0), expected = wanted: Bits)]
    impl Expr {
        #[syn]
        fn ty(self) -> Bits;

        fn literal(self: Expr::Literal) -> Bits {
            self.wanted().unwrap_or(Bits(32))
        }

        fn sized(self: Expr::Sized, bits: u8) -> Bits {
            Bits(bits)
        }

        fn group(self: Expr::Group, inner: Expr) -> Bits {
            type_of!(inner)
        }

        fn sum(self: Expr::Add, left: Expr, right: Expr) -> Bits {
            if let Expr::Sized(_) = right {
                expect!(left, type_of!(right));
            } else {
                expect!(left, self.wanted()?);
                expect!(right, type_of!(left));
            }
            has_type!(right, type_of!(left), "the widths differ");
            type_of!(left)
        }
    }

    #[rules(ty)]
    impl Expr::Call {
        fn call(self, params: _, args: _) -> Bits {
            expect!(args[index], Bits(*params.get(index)?));
            for (arg, &param) in args.iter().zip(params) {
                has_type!(arg, Bits(param), "wrong argument");
            }
            Bits(8)
        }
    }
}

rag_core::language!(mod language = ast + widths);

/// The widths of the literals, and the errors.
fn check(value: E) -> (Vec<u8>, Vec<&'static str>) {
    let tree = Tree::new(ast::Program { value });
    let literals =
        tree.root().descendants().filter_map(|it| it.cast::<variant::Expr::Literal<'_>>());
    (literals.map(|literal| literal.ty().0).collect(), tree.root().errors().clone())
}

fn add(left: E, right: E) -> E {
    E::Add { left: left.into(), right: right.into() }
}

#[test]
fn an_expectation_may_come_from_either_sibling() {
    assert_eq!(check(add(E::Literal, E::Sized { bits: 16 })), (vec![16], vec![]));
    assert_eq!(check(add(E::Sized { bits: 8 }, E::Literal)), (vec![8], vec![]));
    assert_eq!(check(add(E::Literal, E::Literal)), (vec![32, 32], vec![]));
}

#[test]
fn an_expectation_reaches_one_child_and_what_that_hands_it_to() {
    let group = E::Group { inner: E::Literal.into() };
    let args = vec![E::Literal, add(E::Literal, E::Literal), group, E::Literal];
    let call = E::Call { params: vec![8, 16, 64], args };
    assert_eq!(check(call), (vec![8, 16, 16, 32, 32], vec!["wrong argument"]));
}

/// Some of Go's types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Shape)]
enum Ty {
    Basic(&'static str),
    Parameter(char),
    Slice(Type<Ty>),
    Func(Type<Ty>, Type<Ty>),
    /// `type Stack[T] []T`
    Stack(Type<Ty>),
    /// `type Nest []Nest`
    Nest,
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Basic(name) => write!(f, "{name}"),
            Ty::Parameter(name) => write!(f, "{name}"),
            Ty::Slice(item) => write!(f, "[]{item}"),
            Ty::Func(param, result) => write!(f, "func({param}) {result}"),
            Ty::Stack(item) => write!(f, "Stack[{item}]"),
            Ty::Nest => write!(f, "Nest"),
        }
    }
}

fn basic(name: &'static str) -> Type<Ty> {
    Ty::Basic(name).into()
}

fn parameter(name: char) -> Type<Ty> {
    Ty::Parameter(name).into()
}

fn slice(item: Type<Ty>) -> Type<Ty> {
    Ty::Slice(item).into()
}

fn func(param: Type<Ty>, result: Type<Ty>) -> Type<Ty> {
    Ty::Func(param, result).into()
}

fn underlying(shape: &Ty) -> Option<Type<Ty>> {
    match shape {
        Ty::Stack(item) => Some(slice(item.clone())),
        Ty::Nest => Some(slice(Ty::Nest.into())),
        _ => None,
    }
}

fn by_underlying(expected: &Ty, found: &Ty) -> Option<Vec<(Type<Ty>, Type<Ty>)>> {
    match (underlying(expected), underlying(found)) {
        (Some(expected), None) => Some(vec![(expected, found.clone().into())]),
        (None, Some(found)) => Some(vec![(expected.clone().into(), found)]),
        _ => None,
    }
}

fn unknown(names: &str) -> TypeArguments<'static, Ty> {
    TypeArguments::new(names.chars().map(parameter)).with_fallback(&by_underlying)
}

#[test]
fn arguments_settle_the_parameters_one_by_one() {
    let mut call = unknown("TU");
    call.unify(&slice(parameter('T')), &slice(basic("int"))).unwrap();
    assert_eq!(call.solved(&parameter('T')), Some(basic("int")));
    assert_eq!(call.solved(&slice(parameter('U'))), None);
    call.unify(&func(parameter('T'), parameter('U')), &func(basic("int"), basic("bool"))).unwrap();
    assert_eq!(call.solved(&slice(parameter('U'))), Some(slice(basic("bool"))));
}

#[test]
fn a_mismatch_names_the_parameters_and_leaves_no_further_error() {
    let mut call = unknown("TU");
    call.unify(&parameter('T'), &basic("int")).unwrap();
    let mismatch = call.unify(&func(parameter('U'), parameter('T')), &func(basic("a"), basic("b")));
    assert_eq!(mismatch.unwrap_err().to_string(), "expected `func(U) int`, found `func(a) b`");
    assert_eq!(call.solved(&parameter('U')), Some(Type::bottom()));

    let mut call = unknown("T");
    call.unify(&slice(parameter('T')), &Type::bottom()).unwrap();
    assert_eq!(call.solved(&parameter('T')), Some(Type::bottom()));
}

#[test]
fn a_function_may_call_itself_with_its_own_parameters() {
    let mut call = unknown("TU");
    call.unify(&parameter('T'), &slice(parameter('U'))).unwrap();
    call.unify(&parameter('U'), &parameter('T')).unwrap();
    let swapped = func(slice(parameter('U')), parameter('T'));
    assert_eq!(call.solved(&func(parameter('T'), parameter('U'))), Some(swapped));
}

#[test]
fn a_bound_settles_further_parameters_through_a_named_type() {
    // func Clone[S ~[]E, E any](S) S
    let stack = Type::from(Ty::Stack(basic("int")));
    let mut call = unknown("SE");
    call.unify(&parameter('S'), &stack).unwrap();
    call.relate(&slice(parameter('E')), &parameter('S')).unwrap();
    assert_eq!(call.solved(&func(parameter('S'), parameter('E'))), Some(func(stack, basic("int"))));

    let mut call = unknown("E");
    call.unify(&Ty::Stack(parameter('E')).into(), &slice(basic("int"))).unwrap();
    assert_eq!(call.solved(&parameter('E')), Some(basic("int")));

    let infinite = unknown("S").relate(&slice(parameter('S')), &parameter('S'));
    assert_eq!(infinite.unwrap_err().cause, Cause::Infinite);
}

#[test]
fn two_named_types_differ_whatever_they_stand_for() {
    let nest = Type::from(Ty::Nest);
    assert!(unknown("").unify(&Ty::Stack(nest.clone()).into(), &nest).is_err());
    assert!(unknown("").unify(&slice(slice(nest.clone())), &nest).is_ok());
    assert!(TypeArguments::new([]).unify(&slice(nest.clone()), &nest).is_err());
}

#[test]
fn the_most_specific_overload_wins_in_any_order() {
    let choose = |overloads: &[[u8; 2]]| {
        most_specific(overloads.iter().copied(), |a, b| a[0] <= b[0] && a[1] <= b[1])
    };
    let mut overloads = [[64, 64], [8, 64], [64, 8], [8, 8]];
    for _ in 0..overloads.len() {
        assert_eq!(choose(&overloads), Ok([8, 8]));
        overloads.rotate_left(1);
    }
    assert_eq!(choose(&overloads[..3]), Err(Unresolved::Tie(vec![[8, 64], [64, 8]])));
    assert_eq!(choose(&[[8, 8], [8, 8]]), Err(Unresolved::Tie(vec![[8, 8]; 2])));
    assert_eq!(choose(&[]), Err(Unresolved::NoneFits));
}
