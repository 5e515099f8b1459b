//! Several languages in one crate, and the ways in which modules name each other.

use rag_core::{aspect, ast, language};

const LEAF_WEIGHT: u32 = 1;

#[ast]
mod ast {
    pub(crate) enum Expr {
        Leaf,
        Pair(Box<Expr>, Box<Expr>),
    }
}

#[aspect(ast, heights)]
mod weights {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    impl Expr {
        #[syn]
        fn weight(self) -> u32 {
            match self {
                Expr::Leaf(_) => LEAF_WEIGHT,
                Expr::Pair(pair) => pair.field0().weight() + pair.field1().height(),
            }
        }

        #[subtree]
        fn leaf(self) -> ast::Expr {
            ast::Expr::Leaf
        }
    }
}

#[aspect(self::ast, crate::modules::weights)]
mod heights {
    impl Expr {
        #[syn]
        fn height(self) -> u32 {
            match self {
                Expr::Leaf(_) => 10 * self.weight(),
                Expr::Pair(pair) => pair.field0().height() + 1,
            }
        }
    }
}

language!(mod base = ast + weights + heights);

macro_rules! dialect {
    ($name:ident, $factor:literal) => {
        mod $name {
            #[rag_core::aspect(super::base)]
            mod scaled {
                impl Expr::Leaf {
                    #[refine]
                    fn weight(self) -> u32 {
                        $factor * previous()
                    }
                }
            }

            rag_core::language!(pub(crate) mod language = super::base + scaled);
        }
    };
}

dialect!(doubled, 2);
dialect!(tripled, 3);

/// Another AST, with the same names for everything.
mod other {
    #[rag_core::ast]
    pub(crate) mod ast {
        pub(crate) enum Expr {
            Many(Vec<Expr>),
            Leaf,
        }
    }

    #[rag_core::aspect(ast)]
    mod weights {
        impl Expr {
            #[syn]
            fn weight(self) -> u32 {
                self.descendants().map(|_| 100).sum()
            }
        }
    }

    rag_core::language!(pub(crate) mod base = ast + weights);
}

#[rag_core::ast]
mod quoting {
    pub(crate) struct Quote(pub(crate) super::ast::Expr);
}

language!(mod quotes = quoting);

fn pair() -> ast::Expr {
    ast::Expr::Pair(Box::new(ast::Expr::Leaf), Box::new(ast::Expr::Leaf))
}

#[test]
fn aspects_read_each_other() {
    use base::*;
    let tree = Tree::new(pair());
    assert_eq!((tree.root().weight(), tree.root().height()), (11, 11));
    assert_eq!(tree.root().leaf().height(), 10);
}

#[test]
fn languages_and_dialects_stand_side_by_side() {
    use base::WeightsOfExpr as _;
    use other::base::WeightsOfExpr as _;
    let many = other::ast::Expr::Many(vec![other::ast::Expr::Leaf]);
    let weights = [
        doubled::language::Tree::new(pair()).root().weight(),
        other::base::Tree::new(many).root().weight(),
        tripled::language::Tree::new(pair()).root().weight(),
        base::Tree::new(pair()).root().weight(),
    ];
    assert_eq!(weights, [22, 100, 33, 11]);
}

#[test]
fn plain_nodes_of_another_ast_are_data() {
    use quotes::*;
    let tree = Tree::new(quoting::Quote(pair()));
    assert!(matches!(tree.root().field0(), ast::Expr::Pair(..)));
    assert_eq!(tree.root().children().len(), 0);
}

#[test]
fn a_crate_may_rename_the_engine() {
    use rag_renamed::ast::{Sum, Term::Group, Term::Number};
    use rag_renamed::sums::*;
    let terms = vec![Number(3), Group { terms: vec![Number(2), Group { terms: vec![] }] }];
    let tree = Tree::new(Sum { terms });
    let sum = tree.root();
    let zero = tree.root().zeros()[0].0;
    assert_eq!((sum.total(), sum.result().value(), sum.rounded(4)), (5, 5, 8));
    assert_eq!((zero.kind(), zero.depth()), ("Term::Number", 1));
}

#[test]
fn scopes_and_rules_work_in_that_crate_too() {
    use rag_renamed::patterns::ast::{Binding, Expr::First, Expr::Var, Program};
    use rag_renamed::patterns::checked::*;
    let bindings = vec![
        Binding { name: "a".into(), value: Var { name: "b".into() } },
        Binding { name: "b".into(), value: First { items: vec![] } },
    ];
    assert_eq!(*Tree::new(Program { bindings }).root().errors(), ["undefined", "empty"]);
}
