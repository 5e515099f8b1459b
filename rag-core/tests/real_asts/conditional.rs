//! `#[cfg]` everywhere. `test` holds here, and `Missing` names nothing.

use language::*;

#[rag_core::ast]
mod ast {
    #[cfg(not(test))]
    pub(crate) struct Gone(Missing);

    #[cfg_attr(test, derive(Debug, PartialEq))]
    pub(crate) struct Program {
        #[cfg(not(test))]
        pub(crate) gone: Gone,
        #[cfg(test)]
        pub(crate) exprs: Vec<Expr>,
    }

    #[cfg(all(test, not(doc)))]
    #[derive(Debug, PartialEq)]
    pub(crate) enum Expr {
        #[cfg(not(test))]
        Gone(Missing),
        #[cfg(test)]
        Number(#[cfg(not(test))] Missing, i64),
        Hole,
    }
}

#[rag_core::aspect(ast)]
mod values {
    #[cfg(not(test))]
    use missing::ast;

    #[group]
    enum Leaf {
        #[cfg(not(test))]
        Gone(Expr::Gone),
        Hole(Expr::Hole),
    }

    impl Expr {
        #[syn]
        fn value(self) -> i64;

        #[cfg(not(test))]
        #[syn]
        fn gone(self) -> Missing;
    }

    #[cfg(not(test))]
    impl Expr::Gone {
        fn value(self) -> i64 {
            missing()
        }
    }

    #[cfg(test)]
    impl Expr::Number {
        #[cfg(not(test))]
        fn value(self) -> i64 {
            missing()
        }

        #[cfg(test)]
        fn value(self) -> i64 {
            #[cfg(not(test))]
            missing();
            self.field0()
        }
    }

    impl Leaf {
        fn value(self) -> i64 {
            -1
        }
    }

    impl Program {
        #[subtree]
        fn hole(self) -> ast::Expr {
            ast::Expr::Hole
        }
    }
}

rag_core::language!(mod language = ast + values);

#[test]
fn only_what_is_switched_on_counts() {
    let program = || ast::Program { exprs: vec![ast::Expr::Number(4), ast::Expr::Hole] };
    let tree = Tree::new(program());
    assert_eq!(tree.root().exprs().iter().map(Expr::value).collect::<Vec<_>>(), [4, -1]);
    assert_eq!(tree.root().hole().value(), -1);
    assert_eq!(tree.root().to_ast(), program());
}
