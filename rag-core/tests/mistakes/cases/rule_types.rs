include!("../ast.rs");

#[rag_core::aspect(ast)]
mod types {
    #[derive(Clone, Copy, PartialEq)]
    pub enum Ty {
        Int,
        Bottom,
    }

    impl Ty {
        fn is_bottom(self) -> bool {
            self == Ty::Bottom
        }

        fn is_subtype_of(self, other: Ty) -> bool {
            self == other
        }
    }

    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }

    #[rules(attribute = ty, errors = errors, bottom = Ty::Bottom)]
    impl Expr {
        #[syn]
        fn ty(self) -> Ty;

        fn wrong_conclusion(self: Expr::Number) -> Ty {
            "int"
        }

        fn wrong_error(self: Expr::Var) -> Ty {
            premise!(self.name().len() < 9, 404);
            Ty::Int
        }

        fn wrong_field(self: Expr::Add, lhs: Expr) -> Ty {
            has_type!(lhs, Ty::Int, "no number");
            premise!(lhs.parent().is_some(), "orphan");
            type_of!(lhs)
        }

        fn no_condition(self: Stmt::While, body: _) {
            premise!(body.first(), "empty");
        }

        fn no_equality(self: Stmt::Print, value: Expr) {
            same_type!(value.ty(), Ty::Int, "no number");
        }

        fn in_a_closure(self: Stmt::Print, value: Expr) {
            premise!([value].iter().all(|value| type_of!(value) == Ty::Int), "no number");
        }
    }
}

rag_core::language!(mod language = ast + types);

fn main() {}
