include!("../ast.rs");

mod sizes {}

rag_core::language!(mod language = ast + sizes);

fn main() {}
