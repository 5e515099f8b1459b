include!("../ast.rs");

#[rag_core::aspect(ast)]
mod types {
    impl Program {
        #[coll]
        fn errors(self) -> Vec<String>;
    }

    impl Expr {
        #[syn]
        fn size(self) -> usize {
            "one"
        }

        #[inh]
        fn is_bound(self, _name: &str) -> bool {
            false
        }

        #[syn(circular = 0)]
        fn is_live(self) -> bool {
            true
        }
    }

    impl Expr::Number {
        fn size(self) -> i64 {
            self.digits()
        }

        #[contributes(errors)]
        fn too_big(self) -> Option<i64> {
            None
        }

        #[rewrite]
        fn unfold(self) -> Option<ast::Stmt> {
            None
        }
    }

    impl Stmt::Print {
        #[eq(value)]
        fn is_bound(self, _name: char) -> bool {
            true
        }
    }

    impl Stmt::While {
        #[eq(condition)]
        fn is_bound(self) -> bool {
            true
        }

        #[contributes(Program::errors, to = self.condition())]
        fn endless(self) -> String {
            String::new()
        }
    }
}

rag_core::language!(mod language = ast + types);

fn main() {}
