fn main() {
    #[rag_core::ast]
    mod ast {
        pub struct Root;
    }
    rag_core::language!(mod language = ast);
}
