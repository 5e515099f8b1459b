include!("../ast.rs");

#[rag_core::aspect(ast)]
mod misspelt {
    #[binder(name: String)]
    #[undefined(errors, "undefined")]
    pub enum Decl {
        #[hoist]
        Var(Expr::Var),
    }

    #[uses(Decl)]
    #[undefined(errors)]
    pub enum Use {
        #[undefined(erors, "undefined")]
        Var(Expr::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        Program,
        #[binds(condition in body)]
        #[in_order(body)]
        While(Stmt::While),
        #[binds(left over right)]
        Add(Expr::Add),
        #[extends(digits)]
        Number(Expr::Number),
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }
}

#[rag_core::aspect(ast)]
mod rivals {
    #[binders(name: String)]
    pub enum Variable {
        Var(Expr::Var),
    }

    #[binders(name: String)]
    pub enum Label {
        Var(Expr::Var),
    }

    #[binders(String)]
    pub enum Module {
        Var(Expr::Var),
    }

    #[uses(Varaible)]
    pub enum Read {
        Var(Expr::Var),
    }

    #[scopes(Variable)]
    pub enum Outer {
        #[binds(stmts)]
        Program,
    }

    #[scopes(Variable)]
    pub enum Inner {
        #[binds(body)]
        While(Stmt::While),
    }
}

#[rag_core::aspect(ast)]
mod unbound {
    #[binders(name: String)]
    pub enum Name {
        Var(Expr::Var),
    }
}

fn main() {}
