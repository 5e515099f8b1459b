#[rag_core::ast]
mod ast {
    pub struct Chain {
        pub next: Option<Box<Chain>>,
        pub name: String,
    }

    impl Drop for Chain {
        fn drop(&mut self) {}
    }
}

rag_core::language!(mod language = ast);

fn main() {}
