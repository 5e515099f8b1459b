include!("../ast.rs");

#[rag_core::aspect(ast)]
mod without_policy {
    #[binders(name: String, access = |from| true)]
    pub enum Decl {
        #[named(alias = self)]
        #[within(self.root())]
        Var(Expr::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[inherits(self, qualified)]
        #[inherits(self)]
        Program,
        #[inherits(self, rank = height)]
        #[barrier(body)]
        While(Stmt::While),
        #[inherits(self, privat)]
        #[binds(left, nested = false)]
        Add(Expr::Add),
    }
}

#[rag_core::aspect(ast)]
mod policies {
    #[binders(name: String, unique, merged)]
    pub enum Decl {
        Var(Expr::Var),
    }

    #[binders(name: String, prefix = label, unique, open)]
    pub enum Label {
        Var(Expr::Var),
    }

    #[scopes(Label)]
    pub enum Scope {
        #[binds(stmts..)]
        Program,
    }
}

#[rag_core::aspect(ast)]
mod cycles {
    impl Program {
        #[syn(on_cycle)]
        fn bare(self) -> bool;

        #[syn(on_cycle = true, circular = false)]
        fn both(self) -> bool;

        #[syn(on_cycle = true, uncached)]
        fn forgetful(self) -> bool;

        #[syn(cycle = members)]
        fn valueless(self) -> bool;
    }
}

fn main() {}
