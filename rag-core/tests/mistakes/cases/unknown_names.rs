include!("../ast.rs");

#[rag_core::aspect(ast)]
mod base {
    impl Program {
        #[coll]
        fn errors(self) -> Vec<String>;
    }

    impl Expr {
        #[syn]
        fn weight(self) -> usize {
            1
        }

        #[inh]
        fn depth(self) -> usize {
            0
        }
    }
}

#[rag_core::aspect(ast, base)]
mod slips {
    impl Expr::Number {
        fn wieght(self) -> usize {
            2
        }

        #[contributes(erors)]
        fn too_big(self) -> Option<String> {
            None
        }

        #[contributes(Porgram::errors)]
        fn too_small(self) -> Option<String> {
            None
        }
    }

    impl Expr::Add {
        #[refine]
        fn weigth(self) -> usize {
            previous() + 1
        }

        #[eq(rigth)]
        fn depth(self) -> usize {
            1
        }

        #[refine(lfet)]
        fn depth(self) -> usize {
            previous() + 1
        }

        #[eq(left[index])]
        fn depth(self) -> usize {
            index
        }
    }

    impl Expr::Vra {
        fn weight(self) -> usize {
            3
        }
    }

    impl While {
        #[syn]
        fn is_empty(self) -> bool {
            self.body().is_empty()
        }
    }

    impl Stmt {
        fn depth(self) -> usize {
            1
        }

        fn weight(self) -> usize {
            1
        }

        #[contributes(weight)]
        fn heavy(self) -> usize {
            1
        }
    }
}

rag_core::language!(mod language = ast + base + slips);

fn main() {}
