include!("../ast.rs");

#[derive(Clone, PartialEq, Eq, Hash, rag_core::types::Shape)]
pub enum Ty {
    Int,
}

#[rag_core::aspect(ast)]
mod inferring {
    use super::Ty;

    impl Program {
        #[coll]
        fn slips(self) -> Vec<u8>;
    }

    #[rules(attribute = ty, errors = slips, infer = Ty, unit = Program, mismatch = |_, _| 0, fused)]
    impl Expr {}
}

#[rag_core::aspect(ast)]
mod leading {
    impl Program {
        #[coll]
        fn errors(self) -> Vec<u8>;
    }

    #[rules(fused, errors = errors)]
    impl Expr {}
}

fn main() {}
