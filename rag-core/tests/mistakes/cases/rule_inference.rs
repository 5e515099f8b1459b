include!("../ast.rs");

use rag_core::types::{Shape, Type};

#[derive(Clone, PartialEq, Eq, Hash, Shape)]
pub enum Ty {
    Int,
    List(Type<Ty>),
}

#[derive(Clone, PartialEq, Eq, Hash, Shape)]
pub enum Boxed {
    List(Box<Boxed>),
}

#[rag_core::aspect(ast)]
mod options {
    impl Program {
        #[coll]
        fn slips(self) -> Vec<u8>;
    }

    #[rules(attribute = size, errors = slips, infer = Ty, unit = Program)]
    impl Expr {}

    #[rules(attribute = size, errors = slips, bottom = 0, unit = Program)]
    impl Expr {}

    #[rules(attribute = size, errors = slips, bottom = 0)]
    impl Expr::Add {
        fn sum(self) {
            expect!(left, 1);
        }
    }
}

#[rag_core::aspect(ast)]
mod steps {
    use super::{Ty, Type};

    impl Program {
        #[coll]
        fn errors(self) -> Vec<u8>;
    }

    #[rules(attribute = ty, errors = errors, infer = Ty, unit = Program, mismatch = |_, _| 0)]
    impl Expr {
        #[syn]
        fn ty(self) -> Type<Ty>;

        fn number(self: Expr::Number) -> Ty {
            Ty::List(generalize!(fresh!()))
        }

        fn variable(self: Expr::Var) -> Ty {
            unfy!(fresh!(), Ty::Int);
            Ty::Int
        }

        fn sum(self: Expr::Add, left: Expr) -> Ty {
            has_type!(left, 1_u8);
            Ty::Int
        }
    }
}

fn main() {}
