use rag_renamed::open::{base, logical};

#[rag_core::ast(extends(base))]
mod ast {
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub enum Jump {
        Skip,
        Goto { target: Expr },
    }
}

#[rag_core::aspect(ast, base)]
mod jumps {
    impl Jump::Skip {
        fn text(self) -> String {
            "skip".into()
        }
    }

    impl Stmt::Break {
        #[refine]
        fn is_in_lop(self) {}
    }
}

#[rag_core::aspect(base)]
mod contexts {
    impl Expr {
        #[inh]
        fn is_printed(self) -> bool;
    }

    #[group]
    pub enum Holder {
        Let(Stmt::Let),
        Print(Stmt::Print),
    }

    impl Holder {
        #[eq(_)]
        fn is_printed(self) -> bool {
            matches!(self, Holder::Print(_))
        }
    }
}

rag_core::language!(mod jumping = logical + ast + jumps + contexts);

#[rag_core::aspect(ast, base)]
mod forwards {
    impl Stmt {
        #[subtree(forwards)]
        fn all(self) -> ast::Stmt;
    }

    impl Jump::Skip {
        #[subtree(forwards)]
        fn other_type(self) -> ast::Expr;

        #[subtree(forwards)]
        fn own_type(self) -> ast::Jump;
    }

    impl Proc {
        #[rewrite]
        fn for_ever(self) -> ast::Proc {
            self.to_ast()
        }

        #[subtree]
        fn twin(self) -> ast::Proc {
            rag_core::share(self)
        }
    }
}

#[rag_core::aspect(ast, base)]
mod patterns {
    #[scopes(Decls)]
    pub enum Jumps {
        #[binds(target)]
        Goto(Jump::Goto),
    }

    #[rules(tu)]
    impl Jump::Goto {
        fn jump(self) {
            premise!(false, "no".into());
        }
    }

    #[rules(ty)]
    impl Expr::Add {
        fn sum(self) {
            previous!();
        }
    }
}

#[rag_core::aspect(base)]
mod refining {
    impl Stmt::Break {
        #[refine]
        fn is_in_loop(self) -> String {
            previous()
        }
    }
}

rag_core::language!(mod refined = base + refining);

fn main() {}
