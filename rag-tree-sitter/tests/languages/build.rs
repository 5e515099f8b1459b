//! Generates each grammar's module, with all its extras, and builds the parser of our own grammar.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use rag_tree_sitter::{GenerateError, Generator};

const C_SHARP_EXTRAS: &str = "comment documentation_comment ignored_directive preproc_define \
    preproc_else preproc_endif preproc_endregion preproc_error preproc_if preproc_invalid \
    preproc_line preproc_nullable preproc_pragma preproc_region preproc_undef preproc_warning";

fn main() -> Result<(), GenerateError> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=odd.js");
    let grammars = [
        ("bash", tree_sitter_bash::NODE_TYPES, "comment"),
        ("c_sharp", tree_sitter_c_sharp::NODE_TYPES, C_SHARP_EXTRAS),
        ("cpp", tree_sitter_cpp::NODE_TYPES, "comment"),
        #[cfg(feature = "haskell")]
        ("haskell", tree_sitter_haskell::NODE_TYPES, "comment cpp haddock pragma"),
        ("javascript", tree_sitter_javascript::NODE_TYPES, "comment html_comment"),
        ("python", tree_sitter_python::NODE_TYPES, "comment line_continuation"),
        ("ruby", tree_sitter_ruby::NODE_TYPES, "comment heredoc_body"),
    ];
    for (name, node_types, extras) in grammars {
        let generator = Generator::new(node_types).extras(extras.split(' ')).text_order();
        let generator = match name {
            "bash" => generator.optional("variable_assignment", "value"),
            _ => generator,
        };
        generator.write(&format!("{name}.rs"))?;
    }
    let odd = build_odd_parser();
    Generator::new(&odd).write("odd_plain.rs")?;
    Generator::new(&odd)
        .branches(["target"])
        .optional("twice", "outer")
        .extras(["pragma"])
        .text_order()
        .write("odd.rs")
}

/// Gives its `node-types.json`.
fn build_odd_parser() -> String {
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::copy("odd.js", folder.join("grammar.js")).unwrap();
    let mut command = Command::new("tree-sitter");
    command.args(["generate", "--abi", "14", "--js-runtime", "native"]).current_dir(&folder);
    assert!(command.status().expect("`.ci/grammars` installs tree-sitter").success());
    cc::Build::new().file(folder.join("src/parser.c")).warnings(false).compile("odd");
    fs::read_to_string(folder.join("src/node-types.json")).unwrap()
}
