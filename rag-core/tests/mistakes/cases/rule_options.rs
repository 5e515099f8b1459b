include!("../ast.rs");

#[rag_core::aspect(ast)]
mod types {
    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }

    impl Expr {
        #[syn]
        fn ty(self) -> u8;
    }

    #[rules(attribute = ty, errors = errors)]
    impl Expr::Number {
        fn number(self) -> u8 {
            1
        }
    }

    #[rules(attribute = ty, errors = erors, bottom = 0)]
    impl Expr::Var {
        fn variable(self) -> u8 {
            1
        }
    }

    #[rules(atribute = ty, errors = errors, bottom = 0)]
    impl Expr::Add {
        fn sum(self) -> u8 {
            1
        }
    }

    #[rule(attribute = ty, errors = errors)]
    impl Stmt::While {
        fn repetition(self) {
            premise!(!self.body().is_empty(), "empty");
        }
    }
}

#[rag_core::aspect(ast)]
mod gaps {
    #[rules(attribute = width, errors = problems, bottom = 0)]
    impl Expr {
        #[syn]
        fn width(self) -> u8;

        fn number(self: Expr::Number) -> u8 {
            1
        }

        fn zero(self: Expr::Number) -> u8 {
            0
        }

        fn sum(self: Expr::Add) -> u8 {
            2
        }

        fn printing(self: Stmt::Prnt) {
            premise!(true, 1);
            premise!(true, 2);
        }
    }

    impl Program {
        #[coll]
        fn problems(self) -> Vec<u8>;
    }
}

rag_core::language!(mod language = ast + types + gaps);

fn main() {}
