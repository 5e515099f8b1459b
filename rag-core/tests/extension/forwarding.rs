//! Kinds that leave their attributes to a translation.

use rag_core::{ErrorKind, catch};
use rag_renamed::open::base;

use crate::sugar::both::*;
use crate::support::*;

fn loops_of_breaks(root: Program<'_>) -> Vec<usize> {
    let breaks = root.descendants().filter_map(|it| it.cast::<variant::Stmt::Break<'_>>());
    breaks.map(|it| it.loops()).collect()
}

#[test]
fn a_kind_with_no_equations_answers_as_its_translation() {
    for options in both_modes() {
        let tree = Tree::with_options(program([nested([print(twice(var('x')))])]), options);
        let sugar: Sugar<'_> = first(tree.root());
        assert_eq!(sugar.text(), "loop {loop {(x+x);break;}}");
        // This attribute is of an extension that knows nothing of the kind.
        assert!(sugar.is_loop());
        assert_eq!(sugar.kind(), "Sugar::Nested");
    }
}

#[test]
fn errors_speak_of_what_is_written_and_come_once() {
    for options in both_modes() {
        let tree =
            Tree::with_options(program([print(twice(truth())), print(twice(var('x')))]), options);
        assert_eq!(*tree.root().errors(), ["true cannot be doubled", "no x"]);
    }
}

#[test]
fn a_shared_child_inherits_from_its_place_in_the_translation() {
    for options in both_modes() {
        let inner = parted([stop(), repeat([stop()]), once([stop()])], Some(stop()));
        let stmts = [once([stop()]), nested([stop(), nested([stop()])]), inner, forever([stop()])];
        let tree = Tree::with_options(program(stmts), options);
        assert_eq!(loops_of_breaks(tree.root()), [1, 2, 4, 1, 2, 2, 0, 1]);
        assert_eq!(*tree.root().errors(), ["stray break"]);
    }
}

#[test]
fn a_kind_that_is_always_rewritten_needs_no_equations() {
    let tree = Tree::new(program([forever([print(parens(parens(var('x'))))])]));
    let stmt: Stmt<'_> = first(tree.root());
    assert_eq!((stmt.kind(), stmt.text().as_str()), ("Stmt::Loop", "loop {x;}"));
    assert_eq!((stmt.original().kind(), stmt.original().text().as_str()), ("Forever", "loop {x;}"));
    assert_eq!(*tree.root().errors(), ["no x"]);
}

#[test]
fn nested_translations_take_linear_time() {
    const DEPTH: usize = 3_000;
    for options in both_modes() {
        let deep = (0..DEPTH).fold(stop(), |inner, _| nested([print(var('x')), inner]));
        let tree = Tree::with_options(program([assign('x', number(1)), deep]), options);
        assert_eq!(loops_of_breaks(tree.root()), [2 * DEPTH]);
        assert!(tree.root().errors().is_empty());
        assert!(tree.evaluations().is_none_or(|count| count < 30 * DEPTH as u64));
    }
}

#[rag_core::ast(extends(base))]
mod odd {
    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Odd {
        Alias(Expr),
        Hidden(Expr),
        Endless,
    }

    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Offset(pub Expr);
}

#[rag_core::aspect(odd, base)]
mod oddities {
    #[derive(Debug, PartialEq)]
    pub struct Unclonable(pub &'static str);

    impl Odd {
        #[subtree(forwards)]
        fn meaning(self) -> odd::Expr {
            match self {
                Odd::Alias(alias) => rag_core::share(alias.field0()),
                Odd::Hidden(hidden) => rag_core::share(hidden.field0()),
                Odd::Endless(_) => odd::Odd::Endless.into(),
            }
        }
    }

    impl Offset {
        #[subtree(forwards, contributes)]
        fn sum(self) -> odd::Expr {
            use crate::support::{add, var};
            add(rag_core::share(self.field0()), var('o'))
        }
    }

    impl Expr {
        #[syn]
        fn label(self) -> Unclonable {
            Unclonable(self.kind())
        }

        #[syn(uncached)]
        fn scaled(self, factor: i64, unit: &str) -> String {
            let Expr::Number(number) = self else { return self.kind().into() };
            format!("{}{unit}", number.field0() * factor)
        }

        #[refine]
        fn scaled(self, factor: i64, unit: &str) -> String {
            format!("[{}]", previous(factor, unit))
        }

        #[syn(circular = 0)]
        fn ceiling(self) -> i64 {
            let Expr::Number(number) = self else { return -1 };
            let outermost = self.ancestors().filter_map(|it| it.cast::<Expr>()).last();
            (outermost.unwrap_or(self).ceiling() + 1).min(number.field0())
        }

        #[subtree]
        fn copy(self) -> odd::Expr {
            self.to_ast()
        }
    }

    impl Node {
        #[syn]
        fn place(self) -> &'static str {
            self.kind()
        }
    }

    impl Odd::Hidden {
        fn text(self) -> String {
            "?".into()
        }

        #[refine]
        fn scaled(self, factor: i64, unit: &str) -> String {
            previous(factor + 1, unit)
        }
    }
}

rag_core::language!(mod oddly = base + odd + oddities);

#[test]
fn each_sort_of_attribute_is_forwarded_unless_the_kind_differs() {
    use oddly::*;
    for options in both_modes() {
        let written = odd::Odd::Alias(odd::Odd::Hidden(number(3)).into()).into();
        let tree = Tree::with_options(program([print(written)]), options);
        let alias: Expr<'_> = first(tree.root());
        assert_eq!(alias.text(), "?");
        assert_eq!(alias.label().0, "Expr::Number");
        assert_eq!(alias.scaled(10, "m"), "[33m]");
        assert_eq!(alias.ceiling(), 3);
        assert_eq!(alias.copy().kind(), "Expr::Number");
        assert_eq!(alias.place(), "Odd::Alias");
    }
}

#[test]
fn a_translation_that_contributes_does_not_repeat_what_it_shares() {
    use oddly::*;
    for options in both_modes() {
        let tree = Tree::with_options(program([print(odd::Offset(var('x')).into())]), options);
        assert_eq!(*tree.root().errors(), ["no x", "no o"]);
    }
}

#[test]
fn forwarding_without_end_is_an_error() {
    use oddly::*;
    let options = rag_core::Options::new().depth_limit(2_000);
    let tree = Tree::with_options(program([print(odd::Odd::Endless.into())]), options);
    let endless: Expr<'_> = first(tree.root());
    assert_eq!(catch(|| endless.text()).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(catch(|| endless.scaled(1, "")).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[rag_core::ast]
mod closed {
    pub enum Term {
        One,
        Sum(Vec<Term>),
        Double(Box<Term>),
        Three,
    }
}

#[rag_core::aspect(closed)]
mod counting {
    impl Term {
        #[syn]
        fn value(self) -> u32;
    }

    impl Term::One {
        fn value(self) -> u32 {
            1
        }
    }

    impl Term::Sum {
        fn value(self) -> u32 {
            self.field0().iter().map(Term::value).sum()
        }
    }

    impl Term::Double {
        #[subtree(forwards)]
        fn sum(self) -> closed::Term {
            closed::Term::Sum(vec![self.field0().to_ast(), self.field0().to_ast()])
        }
    }

    impl Term::Three {
        #[rewrite]
        fn spell(self) -> closed::Term {
            closed::Term::Sum([(); 3].map(|()| closed::Term::One).into())
        }
    }
}

rag_core::language!(mod counts = closed + counting);

#[test]
fn the_variants_of_a_closed_enum_forward_with_copies() {
    use counts::*;
    assert_eq!(Tree::new(closed::Term::Double(closed::Term::Three.into())).root().value(), 6);
}
