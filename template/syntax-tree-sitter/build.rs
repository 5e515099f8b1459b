//! Makes a parser and the module `ast` from `grammar.js`.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use rag_tree_sitter::Generator;
use tree_sitter_generate::{OptLevel, generate_parser_in_directory};

/// The newest version of tree-sitter's interface that needs no `tree-sitter.json`.
const ABI: usize = 14;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=grammar.js");
    // Returning the error would print it on one line, and a conflict in a grammar takes many.
    generate()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn generate() -> Result<(), Box<dyn Error>> {
    let here = env::current_dir()?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut warnings = Vec::new();
    generate_parser_in_directory(
        &here,
        Some(&out),
        Some(here.join("grammar.js")),
        ABI,
        None,
        Some("native"),
        true,
        OptLevel::default(),
        &mut warnings,
    )?;
    for warning in warnings {
        warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
    }

    Generator::new(&fs::read_to_string(out.join("node-types.json"))?)
        // The list stays empty, since files are loaded as they are needed.
        .project("#[root] pub struct Project { pub files: Vec<File> }")
        // After an edit, only its own item is analysed again, and what depends on that.
        .regions(["record", "function"])
        .write("ast.rs")?;
    // It comes last, since it prints much that would bury an error of the steps above.
    cc::Build::new().file(out.join("parser.c")).warnings(false).try_compile("parser")?;
    Ok(())
}
