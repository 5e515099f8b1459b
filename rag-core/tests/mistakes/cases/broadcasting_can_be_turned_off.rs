include!("../ast.rs");

#[rag_core::aspect(ast)]
mod contexts {
    impl Expr {
        #[inh(no_broadcast)]
        fn is_condition(self) -> bool;
    }

    impl Stmt {
        #[eq(_)]
        fn is_condition(self) -> bool {
            matches!(self, Stmt::While(_))
        }
    }
}

rag_core::language!(mod language = ast + contexts);

fn main() {}
