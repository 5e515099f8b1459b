type Numbered = Vec<(ast::Leaf, u8)>;
type Keys = std::collections::BTreeMap<ast::Leaf, u8>;
type Ordered = indexmap::IndexMap<String, (u8, ast::Leaf, u8)>;
type Distinct = indexmap::IndexSet<ast::Leaf>;
type Parsed = Result<ast::Leaf, String>;

#[rag_core::ast]
mod ast {
    pub struct Root {
        pub numbered: super::Numbered,
        pub keys: super::Keys,
        pub ordered: super::Ordered,
        pub distinct: super::Distinct,
        pub parsed: super::Parsed,
    }

    pub struct Leaf;
}

fn main() {}
