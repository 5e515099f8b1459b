#[rag_core::ast]
mod ast {
    pub enum Expr {
        Number { id: u8 },
        Negate(Box<Expr>),
    }
}

#[rag_core::aspect(ast)]
mod clashes {
    impl Expr {
        #[syn]
        fn id(self) -> u8 {
            0
        }

        #[syn]
        fn kind(self) -> &'static str {
            "expression"
        }

        #[syn]
        fn has_odd_child(self, children: Vec<Expr>) -> bool {
            children.iter().any(|child| child.kind() != "expression")
        }
    }
}

fn main() {}
