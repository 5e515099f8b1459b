//! Generates the modules that the tests and the manual include.

use rag_tree_sitter::{GenerateError, Generator};

fn main() -> Result<(), GenerateError> {
    println!("cargo::rerun-if-changed=build.rs");
    Generator::new(tree_sitter_json::NODE_TYPES).leaves(["string"]).write("json.rs")?;
    Generator::new(tree_sitter_json::NODE_TYPES)
        .extras(["comment"])
        .text_order()
        .write("commented.rs")?;
    Generator::new(tree_sitter_json::NODE_TYPES)
        .leaves(["string"])
        .project(
            "#[root] pub struct Project { pub strict: bool, pub files: Vec<File> }
             pub struct File { pub path: std::path::PathBuf, pub document: Document }",
        )
        .write("project.rs")?;
    Generator::new(&awkward_names()).extras(["extra"]).write("awkward.rs")?;
    Generator::new(tree_sitter_python::NODE_TYPES)
        .regions(["function_definition", "class_definition"])
        .write("python.rs")
}

/// A `node-types.json` whose names are those of methods, traits and types that generated code uses.
fn awkward_names() -> String {
    const FIELDS: &str = "into from try_into clone clone_from to_owned to_string borrow as_ref eq ne \
        hash fmt drop default raw unlock from_raw admits view read cast id kind root parent places \
        children ancestors descendants original as_written to_ast source_range text item items \
        extras inner field0 span tokens syntax_errors reader frame self Self union __node _ 1 ä";
    const KINDS: &str = "root at ast whole shape read reader kind slot list frame range place value \
        debug hash copy extension extent error options variant node any_node ast_handle extra \
        fields_handle syntax try_from as_ref to_string extend unpin fn_once t l _ ä";
    let symbol = |kind| format!(r#"{{"type": "{kind}", "named": true}}"#);
    let kinds = Vec::from_iter(KINDS.split_whitespace().map(symbol)).join(",");
    let any = format!(r#"{{"multiple": false, "required": false, "types": [{}]}}"#, symbol("any"));
    let fields = FIELDS.split_whitespace().map(|field| format!(r#""{field}": {any}"#));
    let fields = Vec::from_iter(fields).join(",");
    format!(
        r#"[{{"type": "top", "named": true, "root": true, "fields": {{{fields}}}, "children": {any}}},
            {{"type": "any", "named": true, "subtypes": [{kinds}]}},
            {{"type": "only_top", "named": true, "subtypes": [{}]}}, {kinds}]"#,
        symbol("top")
    )
}
