include!("../ast.rs");

#[rag_core::aspect(ast)]
mod values {
    pub struct Facts(Vec<bool>);

    impl Expr {
        #[syn]
        fn scaled(self, _factor: f64) -> i64 {
            0
        }

        #[syn(circular = Facts(Vec::new()))]
        fn facts(self) -> Facts {
            Facts(self.facts().0.clone())
        }

        #[syn]
        fn shared(self) -> std::rc::Rc<str> {
            "text".into()
        }
    }

    impl Program {
        #[coll]
        fn all_facts(self) -> Vec<Facts>;

        #[coll]
        fn count(self) -> usize;
    }
}

rag_core::language!(mod language = ast + values);

fn main() {}
