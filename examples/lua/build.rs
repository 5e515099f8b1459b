//! Generates the AST from tree-sitter's grammar.

fn main() -> Result<(), rag_tree_sitter::GenerateError> {
    println!("cargo::rerun-if-changed=build.rs");
    rag_tree_sitter::Generator::new(tree_sitter_lua::NODE_TYPES)
        .regions(["function_declaration", "function_definition"])
        .leaves(["string"])
        .write("lua.rs")
}
