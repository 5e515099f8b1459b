include!("../ast.rs");

#[rag_core::aspect(ast)]
mod names {
    #[binders(name: String)]
    #[duplicate(errors, 404)]
    pub enum Decl {
        Var(Expr::Var),
        #[named(spelling)]
        Number(Expr::Number),
        Print(Stmt::Prnt),
    }

    #[uses(Decl)]
    pub enum Use {
        #[within(self.name().len())]
        Var(Expr::Var),
        #[named(digits)]
        Number(Expr::Number),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(statements)]
        Program,
        #[binds(condition in bdy)]
        While(Stmt::While),
        #[binds(left)]
        #[in_order(left)]
        Add(Expr::Add),
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }
}

rag_core::language!(mod language = ast + names);

fn main() {}
