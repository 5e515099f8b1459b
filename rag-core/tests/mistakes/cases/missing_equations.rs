include!("../ast.rs");

#[rag_core::aspect(ast)]
mod declarations {
    impl Expr {
        #[syn]
        fn size(self) -> usize;

        #[inh]
        fn in_loop(self) -> bool;
    }

    impl Program {
        #[inh]
        fn depth(self) -> usize;
    }
}

#[rag_core::aspect(ast, declarations)]
mod equations {
    impl Expr::Number {
        fn size(self) -> usize {
            1
        }
    }

    impl Stmt::While {
        #[eq(body)]
        fn in_loop(self) -> bool {
            true
        }
    }

    impl Stmt::Print {
        #[eq(_)]
        fn in_loop(self) -> bool {
            false
        }
    }
}

rag_core::language!(mod whole = ast + declarations + equations);
rag_core::language!(mod part = ast + equations);

fn main() {}
