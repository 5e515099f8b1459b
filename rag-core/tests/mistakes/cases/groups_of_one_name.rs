include!("../ast.rs");

mod one {
    #[rag_core::aspect(crate::ast)]
    pub(crate) mod names {
        #[group]
        pub enum Leaf {
            Number(Expr::Number),
        }
    }
}

mod two {
    #[rag_core::aspect(crate::ast)]
    pub(crate) mod names {
        #[group]
        pub enum Leaf {
            Var(Expr::Var),
        }
    }
}

#[rag_core::aspect(ast, two::names)]
mod texts {
    impl Program {
        #[coll]
        fn texts(self) -> Vec<String>;
    }

    impl Leaf {
        #[contributes(texts)]
        fn text(self) -> String {
            self.name().clone()
        }
    }
}

rag_core::language!(mod language = ast + one::names + two::names + texts);

#[rag_core::aspect(ast, one::names)]
mod importing {
    use crate::two::names::Leaf;

    impl Leaf {
        #[syn]
        fn size(self) -> usize {
            1
        }
    }
}

#[rag_core::aspect(ast, one::names)]
mod widening {
    use crate::two::names::Leaf;

    #[group]
    enum Closed {
        Number(Expr::Number),
        Program,
    }
}

fn main() {}
