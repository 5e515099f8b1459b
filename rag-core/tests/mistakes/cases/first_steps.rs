include!("../ast.rs");

#[rag_core::aspect(ast)]
mod sizes {
    impl Expr {
        #[syn]
        fn size(&self) -> usize {
            1
        }

        fn height(self) -> usize;

        #[synthesized]
        fn width(self) -> usize {
            1
        }

        #[syn(uncahced)]
        fn cost(self) -> usize {
            1
        }

        #[syn(circular)]
        fn is_live(self) -> bool {
            true
        }

        #[subtree]
        fn negated(self) -> Expr {
            self
        }

        #[syn]
        fn print(self) {}

        #[syn]
        fn has_prefix(self, _prefix: Option<&str>) -> bool {
            false
        }

        #[syn]
        fn total(self) -> usize {
            self.size() + self.height() + self.width() + self.cost() + usize::from(self.is_live())
        }

        fn double(self) -> usize {
            2 * self.total()
        }
    }

    impl ast::Stmt {
        #[syn]
        fn is_loop(self) -> bool {
            matches!(self, Stmt::While(_))
        }
    }
}

rag_core::language!(mod language = ast + sizes);

fn main() {}
