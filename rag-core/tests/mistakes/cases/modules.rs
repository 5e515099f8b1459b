include!("../ast.rs");

#[rag_core::ast]
mod lowered {
    pub struct Program {
        pub code: Vec<Expr>,
    }
    pub enum Expr {
        Push(i64),
    }
}

#[rag_core::aspect(lowered)]
mod costs {
    impl Program {
        #[syn]
        fn cost(self) -> usize {
            self.code().len()
        }
    }
}

#[rag_core::aspect(ast)]
mod lowering {
    impl Expr {
        #[subtree]
        fn lower(self) -> crate::lowered::Expr {
            crate::lowered::Expr::Push(0)
        }

        #[syn]
        fn itself(self) -> ast::Expr {
            self
        }
    }
}

#[rag_core::aspect(ast, costs)]
mod reader {}

rag_core::language!(mod mixed = ast + lowering + costs);
rag_core::language!(mod backwards = lowering + ast);
rag_core::language!(ast, lowering);

fn main() {}
