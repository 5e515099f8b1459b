include!("../ast.rs");

#[rag_core::aspect(ast)]
mod first {
    #[group]
    pub enum Leaf {
        Number(Expr::Number),
        Var(Expr::Var),
    }

    #[group]
    pub enum Open {
        Var(Expr::Var),
        Add(Expr::Add),
    }

    impl Expr {
        #[syn]
        fn weight(self) -> usize {
            0
        }

        #[inh]
        fn depth(self) -> usize {
            0
        }
    }

    impl Leaf {
        fn weight(self) -> usize {
            1
        }
    }

    impl Open {
        fn weight(self) -> usize {
            2
        }
    }

    impl Expr::Add {
        #[eq(left, right)]
        fn depth(self) -> usize {
            1
        }
    }
}

#[rag_core::aspect(ast, first)]
mod second {
    impl Leaf {
        fn weight(self) -> usize {
            3
        }
    }

    impl Expr::Add {
        #[eq(left)]
        fn depth(self) -> usize {
            2
        }

        #[syn]
        fn weight(self) -> usize {
            4
        }
    }

    impl Expr::Var {
        #[syn]
        fn name(self) -> String {
            String::new()
        }
    }
}

rag_core::language!(mod language = ast + first + second + first);

fn main() {}
