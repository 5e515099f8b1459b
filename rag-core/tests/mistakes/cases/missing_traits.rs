include!("../ast.rs");

#[rag_core::aspect(ast)]
mod values {
    pub struct Facts(Vec<bool>);

    #[derive(Default)]
    pub struct Total(u8);

    impl Extend<u8> for Total {
        fn extend<I: IntoIterator<Item = u8>>(&mut self, items: I) {
            self.0 += items.into_iter().sum::<u8>();
        }
    }

    impl Expr {
        #[syn]
        fn scaled(self, _factor: f64) -> i64 {
            0
        }

        #[syn(uncached)]
        fn rounded(self, _step: f32) -> i64 {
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
        fn count(self) -> Total;

        #[coll(item = u8)]
        fn sum(self) -> u8;
    }
}

rag_core::language!(mod language = ast + values);

fn main() {}
