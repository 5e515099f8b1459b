//! Generates the modules that the tests and the manual include.

use rag_tree_sitter::{GenerateError, Generator};

fn main() -> Result<(), GenerateError> {
    println!("cargo::rerun-if-changed=build.rs");
    Generator::new(tree_sitter_json::NODE_TYPES).leaves(["string"]).write("json.rs")?;
    Generator::new(tree_sitter_python::NODE_TYPES)
        .regions(["function_definition", "class_definition"])
        .write("python.rs")
}
