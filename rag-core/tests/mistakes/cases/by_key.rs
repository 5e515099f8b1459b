#[rag_core::ast]
mod ast {
    pub struct Root;
}

#[rag_core::aspect(ast)]
mod tables {
    use std::collections::{BTreeMap, HashMap};

    impl Root {
        #[syn]
        fn hashed(self) -> HashMap<u8, u8> {
            HashMap::new()
        }

        #[syn]
        fn sorted(self) -> BTreeMap<u8, u8> {
            BTreeMap::new()
        }

        #[syn(by_key)]
        fn does_more(self, key: u8) -> u8 {
            self.hashed().get(&key).copied().unwrap_or(0)
        }

        #[syn(by_key)]
        fn in_another_map(self, key: u8) -> Option<u8> {
            self.sorted().get(&key).copied()
        }
    }
}

fn main() {}
