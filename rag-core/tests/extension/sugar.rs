//! An extension of `rag_renamed::open`, which knows nothing of that crate's own.

use rag_renamed::open::{base, logical};

#[rag_core::ast(extends(rag_renamed::open::ast), regions(Each))]
pub mod ast {
    /// With equations of its own.
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Each {
        pub name: char,
        pub limit: Expr,
        pub body: Vec<Stmt>,
    }

    /// These forward.
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Sugar {
        Once {
            body: Vec<Stmt>,
        },
        /// To a `Once` in a loop.
        Nested {
            body: Vec<Stmt>,
        },
        /// The statements of its parts are in a loop, and its `note` is dropped.
        Parted {
            parts: Vec<Part>,
            note: Option<Stmt>,
        },
    }

    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Part {
        pub body: Vec<Stmt>,
    }

    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Twice(pub Expr);

    /// These are always rewritten.
    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Parens(pub Expr);

    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Forever(pub Vec<Stmt>);
}

#[rag_core::aspect(ast, base)]
pub mod sweetening {
    use rag_core::share;

    #[binders(Decl)]
    pub enum Counter {
        Each,
    }

    #[scopes(Decl)]
    pub enum Counting {
        #[binds(self in body)]
        Each,
    }

    impl Each {
        fn text(self) -> String {
            let body: String = self.body().iter().map(|it| it.text().as_str()).collect();
            format!("each {}<{} {{{body}}}", self.name(), self.limit().text())
        }

        #[eq(body)]
        fn loops(self) -> usize {
            self.loops() + 1
        }

        #[contributes(errors)]
        fn has_body(self) -> Option<String> {
            self.body().is_empty().then(|| "empty each".into())
        }

        #[rewrite]
        fn never(self) -> Option<ast::Stmt> {
            (self.limit().text() == "0").then(|| ast::Stmt::Loop { body: vec![ast::Stmt::Break] })
        }
    }

    impl Sugar {
        #[subtree(forwards)]
        fn translation(self) -> ast::Stmt {
            let body = match self {
                Sugar::Once(once) => [share(once.body()), vec![ast::Stmt::Break]].concat(),
                Sugar::Nested(it) => vec![ast::Sugar::Once { body: share(it.body()) }.into()],
                Sugar::Parted(it) => {
                    it.parts().iter().flat_map(|part| share(part.body())).collect()
                }
            };
            ast::Stmt::Loop { body }
        }
    }

    impl Twice {
        #[subtree(forwards)]
        fn sum(self) -> ast::Expr {
            let [left, right] = [(); 2].map(|()| Box::new(share(self.field0())));
            ast::Expr::Add { left, right }
        }
    }

    #[rules(ty)]
    impl Twice {
        fn doubling(self, field0: Expr) {
            has_type!(field0, Ty::Number, format!("{} cannot be doubled", field0.text()));
        }
    }

    impl Parens {
        #[rewrite]
        fn unwrap(self) -> ast::Expr {
            share(self.field0())
        }
    }

    impl Forever {
        #[rewrite]
        fn lower(self) -> ast::Stmt {
            ast::Stmt::Loop { body: share(self.field0()) }
        }
    }
}

#[rag_core::aspect(ast, sweetening)]
pub mod desugaring {
    impl Sugar {
        #[rewrite]
        fn desugar(self) -> Stmt {
            self.translation()
        }
    }

    impl Twice {
        #[rewrite]
        fn desugar(self) -> Expr {
            self.sum()
        }
    }
}

rag_core::language!(pub mod sweet = base + ast + sweetening);
// Here the kinds of this extension have other numbers.
rag_core::language!(pub mod both = logical + sweet);
rag_core::language!(pub mod desugared = both + desugaring);
