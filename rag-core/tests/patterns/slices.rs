//! Each premise of a rule is checked on its own, yet means what it does in the whole rule.

use self::ast::Case as C;
use self::checked::*;

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub case: Case,
    }

    #[derive(Clone)]
    pub enum Case {
        Shadow { a: Option<i32>, b: Option<i32> },
        Question { a: Option<i32>, b: Option<i32> },
        Guards { a: Option<i32>, b: Option<i32> },
        Chain { a: Option<i32>, b: Option<i32> },
        Texts { a: Option<i32>, b: Option<i32> },
        Counted { a: Option<i32>, b: Option<i32> },
        Rows { rows: Vec<Vec<Option<i32>>> },
        Total { items: Vec<i32> },
        Left { inner: Box<Case> },
        Right { inner: Box<Case> },
        Other,
    }
}

macro_rules! sizes {
    ($name:ident $(, $option:ident)?) => {
        #[rag_core::aspect(ast)]
        mod $name {
            #[derive(Clone, Copy, Debug, PartialEq)]
            pub struct Size(pub i32);

            pub const BOTTOM: Size = Size(-1);

            impl Size {
                fn is_bottom(self) -> bool {
                    self == BOTTOM
                }

                fn is_subtype_of(self, other: Size) -> bool {
                    self.0 <= other.0
                }
            }

            #[group]
            pub enum Wrapper {
                Left(Case::Left),
                Right(Case::Right),
            }

            #[rules(attribute = size, errors = errors, bottom = BOTTOM $(, $option)?)]
            impl Case {
                #[syn(uncached)]
                fn size(self) -> Size;

                fn any(self) -> Size {
                    premise!(!matches!(self, Case::Other(_) | Case::Right(_)), "unusual".into());
                    Size(0)
                }

                fn shadow(self: Case::Shadow, a: _, b: _) -> Size {
                    let Some(x) = premise!(a, "no a".into());
                    let twice = 2 * x;
                    premise!(x > 0, format!("a is {x}"));
                    let Some(x) = premise!(b, "no b".into());
                    premise!(x > 0, format!("b is {x}"));
                    if x > 100 {
                        let x = x - 100;
                        premise!(x > 100, format!("{x} over"));
                    }
                    premise!(x < twice, format!("{x} reaches {twice}"));
                    Size(x)
                }

                fn question(self: Case::Question, a: _, b: _) -> Size {
                    let a = a?;
                    premise!(a > 0, "bad a".into());
                    premise!(b? > 0, "bad b".into());
                    premise!(false, "last".into());
                    Size(a)
                }

                fn guards(self: Case::Guards, a: _, b: _) {
                    let Some(a) = premise!(a, "no a".into());
                    match b {
                        Some(b) if b < 0 => premise!(b == -1, "far below".into()),
                        Some(b) if b < a => premise!(b == a - 1, "gap".into()),
                        Some(a) => premise!(a < 10, "large".into()),
                        None => (),
                    }
                }

                fn chain(self: Case::Chain, a: _, b: _) -> Size {
                    let x = 7;
                    if let Some(x) = premise!(a, "no a".into()) {
                        Size(x)
                    } else if let Some(b) = b
                        && b > x
                    {
                        if premise!(b < 10, "large".into()) {
                            Size(b)
                        }
                    } else {
                        Size(x)
                    }
                }

                fn texts(self: Case::Texts, a: _, b: _) {
                    let Some(x) = premise!(a, "no a".into());
                    let width = 4;
                    premise!(b? < 10, format!("{{x}} {:0width$x}", b?));
                    premise!(b? < 10, format!("{x}", x = b?));
                    premise!(b? < 10, format!("{{{x}}}"));
                }

                fn rows(self: Case::Rows, rows: _) {
                    for (y, row) in rows.iter().enumerate() {
                        let first = (*row.first()?)?;
                        for (x, cell) in row.iter().enumerate() {
                            let Some(cell) = premise!(*cell, format!("hole {y}.{x}"));
                            premise!(cell >= first, format!("low {y}.{x}"));
                        }
                    }
                }

                fn total(self: Case::Total, items: _) -> Size {
                    let total = {
                        let mut total = 0;
                        for &item in items {
                            if item == 0 {
                                break;
                            }
                            total += item;
                        }
                        total
                    };
                    premise!(total < 10, format!("total {total}"));
                    Size(total)
                }

                fn counted(self: Case::Counted, a: _, b: _) {
                    let a = super::counting(a)?;
                    premise!(a > 0, "a".into());
                    match b {
                        Some(b) => premise!(b > a, "b".into()),
                        None => premise!(a > 1, "a alone".into()),
                    }
                    premise!(b.is_some(), "no b".into());
                    premise!(a > 2, "a again".into());
                }

                fn wrapper(self: Wrapper, inner: Case) -> Size {
                    has_type!(inner, Size(5), "too wide".into());
                    Size(type_of!(inner).0 + 1)
                }
            }

            impl Program {
                #[coll]
                fn errors(self) -> Vec<String>;
            }
        }
    };
}

sizes!(sizes);
sizes!(fused_sizes, fused);

thread_local!(static COUNT: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });

fn counting<T>(value: T) -> T {
    COUNT.set(COUNT.get() + 1);
    value
}

/// A language may well have a type `None`, and import it.
#[rag_core::aspect(ast)]
mod nothing {
    use self::Ty::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Ty {
        None,
        Some,
        Bottom,
    }

    impl Ty {
        fn is_bottom(self) -> bool {
            self == Bottom
        }
    }

    #[rules(attribute = ty, errors = complaints, bottom = Bottom)]
    impl Case {
        #[syn]
        fn ty(self) -> Ty {
            None
        }

        fn left(self: Case::Left, inner: Case) -> Ty {
            let found @ None = premise!(type_of!(inner), 1);
            if premise!(found != Some, 2) {
                Some
            }
        }
    }

    impl Program {
        #[coll]
        fn complaints(self) -> Vec<u8>;
    }
}

rag_core::language!(mod checked = ast + sizes + nothing);

mod fused {
    use self::language::*;
    use super::{ast, fused_sizes};

    rag_core::language!(mod language = ast + fused_sizes);

    pub fn size_and_errors(case: ast::Case) -> (i32, Vec<String>) {
        let tree = Tree::new(ast::Program { case });
        (tree.root().case().size().0, tree.root().errors().clone())
    }
}

#[track_caller]
fn check(case: C, size: i32, errors: &[&str]) {
    let (fused_size, fused_errors) = fused::size_and_errors(case.clone());
    assert_eq!(fused_size, size);
    assert_eq!(fused_errors, errors);
    let tree = Tree::new(ast::Program { case });
    assert_eq!(tree.root().case().size(), sizes::Size(size));
    assert_eq!(tree.root().errors(), errors);
}

#[test]
fn a_shadowed_variable_keeps_each_of_its_meanings() {
    check(C::Shadow { a: Some(-1), b: Some(0) }, 0, &["a is -1", "b is 0", "0 reaches -2"]);
    check(C::Shadow { a: None, b: Some(0) }, 0, &["no a", "b is 0"]);
    check(C::Shadow { a: Some(0), b: None }, -1, &["a is 0", "no b"]);
    check(C::Shadow { a: Some(5), b: Some(103) }, 103, &["3 over", "103 reaches 10"]);
}

#[test]
fn a_question_mark_silences_only_what_needs_its_value() {
    check(C::Question { a: None, b: Some(0) }, -1, &["bad b", "last"]);
    check(C::Question { a: Some(0), b: None }, 0, &["bad a", "last"]);
}

#[test]
fn an_arm_builds_on_the_guards_before_it_and_on_no_later_one() {
    check(C::Guards { a: None, b: Some(-2) }, 0, &["no a", "far below"]);
    check(C::Guards { a: None, b: Some(20) }, 0, &["no a"]);
    check(C::Guards { a: Some(30), b: Some(20) }, 0, &["gap"]);
    check(C::Guards { a: Some(3), b: Some(20) }, 0, &["large"]);
    check(C::Guards { a: Some(3), b: Some(-1) }, 0, &[]);
}

#[test]
fn a_failed_premise_leads_to_its_else() {
    check(C::Chain { a: Some(1), b: Some(20) }, 1, &[]);
    check(C::Chain { a: None, b: Some(8) }, 8, &["no a"]);
    check(C::Chain { a: None, b: Some(20) }, -1, &["no a", "large"]);
    check(C::Chain { a: None, b: Some(1) }, 7, &["no a"]);
}

#[test]
fn a_message_builds_on_the_variables_that_it_captures() {
    check(C::Texts { a: Some(1), b: Some(255) }, 0, &["{x} 00ff", "255", "{1}"]);
    check(C::Texts { a: None, b: Some(255) }, 0, &["no a", "{x} 00ff", "255"]);
}

#[test]
fn nested_loops_give_up_on_one_item_at_a_time() {
    let rows = vec![vec![], vec![None, Some(0)], vec![Some(5), Some(1), None, Some(2)]];
    check(C::Rows { rows }, 0, &["hole 1.0", "hole 2.2", "low 2.1", "low 2.3"]);
}

#[test]
fn one_expression_may_have_state_and_jumps_of_its_own() {
    check(C::Total { items: vec![4, 8, 0, 16] }, 12, &["total 12"]);
}

#[test]
fn a_rule_serves_a_group() {
    let left = |inner: C| C::Left { inner: inner.into() };
    check(left(left(C::Total { items: vec![5] })), 7, &["too wide"]);
    check(left(left(C::Shadow { a: Some(1), b: None })), -1, &["no b"]);
}

#[test]
fn a_narrower_rule_replaces_the_conclusion_and_keeps_the_premises() {
    check(C::Other, 0, &["unusual"]);
    check(C::Right { inner: C::Total { items: vec![2] }.into() }, 3, &["unusual"]);
}

#[test]
fn fusing_changes_neither_the_errors_nor_their_order() {
    let values = [None, Some(-2), Some(-1), Some(0), Some(3), Some(8), Some(20), Some(103)];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let cases = [
            C::Shadow { a, b },
            C::Question { a, b },
            C::Guards { a, b },
            C::Chain { a, b },
            C::Texts { a, b },
            C::Counted { a, b },
        ];
        for case in cases {
            let tree = Tree::new(ast::Program { case: case.clone() });
            let separate = (tree.root().case().size().0, tree.root().errors().clone());
            assert_eq!(fused::size_and_errors(case), separate, "{a:?} and {b:?}");
        }
    }
}

#[test]
fn fused_neighbours_share_a_step() {
    let case = C::Counted { a: Some(0), b: None };
    let errors = ["a", "a alone", "no b", "a again"];
    assert_eq!(Tree::new(ast::Program { case: case.clone() }).root().errors(), &errors);
    assert_eq!(COUNT.take(), 4);
    assert_eq!(fused::size_and_errors(case).1, errors);
    // The last premise has no neighbour that needs the step.
    assert_eq!(COUNT.take(), 2);
}

#[test]
fn the_users_names_do_not_reach_the_generated_code() {
    let once = || C::Left { inner: C::Other.into() };
    assert_eq!(Tree::new(ast::Program { case: once() }).root().case().ty(), nothing::Ty::Some);
    let twice = Tree::new(ast::Program { case: C::Left { inner: once().into() } });
    assert_eq!(twice.root().case().ty(), nothing::Ty::Bottom);
    assert_eq!(twice.root().complaints(), &[1]);
}
