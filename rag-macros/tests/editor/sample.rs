//! What `check.py` opens in rust-analyzer.

#[rag_core::ast(open(Expr))]
mod ast {
    pub struct Program {
        pub expr: Expr,
    }

    pub enum Expr {
        Number { value: i64 },
        Var { name: String },
        Let { name: String, bound: Box<Expr>, body: Box<Expr> },
    }
}

#[rag_core::aspect(ast)]
mod names {
    #[binders(name: String)]
    pub enum Decl {
        Let(Expr::Let),
    }

    #[uses(Decl)]
    pub enum Use {
        Var(Expr::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(self in body)]
        Let(Expr::Let),
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<String>;

        #[subtree]
        fn zero(self) -> ast::Expr {
            ast::Expr::Number { value: 0 }
        }
    }

    impl Expr {
        /// The number that it comes to.
        #[syn]
        fn total(self) -> i64;

        #[inh]
        fn depth(self) -> usize;
    }

    impl Expr::Number {
        fn total(self) -> i64 /* number */ {
            self.value()
        }
    }
}

#[rag_core::aspect(ast, names)]
mod values {
    impl Program {
        #[eq(expr, zero)]
        fn depth(self) -> usize /* top */ {
            0
        }
    }

    impl Expr::Var {
        fn total(self) -> i64 /* variable */ {
            self.decl().map_or(0, |decl| decl.bound().total())
        }

        #[contributes(errors)]
        fn undefined(self) -> Option<String> {
            self.is_undefined().then(|| self.name().clone())
        }
    }

    impl Expr::Let {
        fn total(self) -> i64 /* let */ {
            self.body().total()
        }

        #[eq(body)]
        fn depth(self) -> usize /* inner */ {
            self.depth() + 1
        }

        #[refine]
        fn total(self) -> i64 /* refined */ {
            previous().max(0)
        }
    }

    #[rules(attribute = total, errors = errors, item = String)]
    impl Program {
        fn sign(self, expr: Expr) {
            premise!(expr.total() >= 0, "negative".into());
        }
    }
}

rag_core::language!(mod calc = ast + names + values);

#[rag_core::ast(extends(ast))]
mod sugar {
    #[extends(Expr)]
    pub struct Parens {
        pub inner: Expr,
    }
}

#[rag_core::aspect(sugar, calc)]
mod grouping {
    impl Parens {
        #[subtree(forwards)]
        fn meaning(self) -> sugar::Expr {
            rag_core::share(self.inner())
        }

        #[eq(inner)]
        fn depth(self) -> usize /* later */ {
            self.depth() + 2
        }
    }

    #[rules(total)]
    impl Parens {
        fn small(self, inner: Expr) {
            premise!(inner.total() < 100, "large".into());
        }
    }
}

rag_core::language!(mod grouped = calc + sugar + grouping);

fn main() {
    use grouped::*;
    let tree = Tree::new(ast::Program { expr: ast::Expr::Number { value: 1 } });
    assert_eq!(tree.root().expr().total(), 1);
}
