//! Generates the parser of the `picojava` example, and the manual's growing programs as doctests.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const PAGES: [&str; 3] = ["tutorial.md", "patterns.md", "extending.md"];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    for page in PAGES {
        let path = format!("../docs/{page}");
        println!("cargo::rerun-if-changed={path}");
        let programs = programs(&fs::read_to_string(&path)?);
        fs::write(out.join(page), programs.map_err(|problem| format!("{path}: {problem}"))?)?;
    }
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_out_dir(out)
        .process_dir("picojava")
}

/// The reader's file as it is after each step: all the modules so far, and that step's `main`.
fn programs(page: &str) -> Result<String, &'static str> {
    let mut modules = String::new();
    let mut programs = String::new();
    let mut is_tested = false;
    for rest in page.split("```rust").skip(1) {
        let (block, _) = rest.split_once("```").ok_or("a block is not closed")?;
        is_tested = block.contains("fn main()");
        if is_tested {
            // These use `crate::`. One such test would have rustdoc build all others twice.
            programs += &format!("```rust,standalone_crate{modules}{block}```\n");
        } else {
            modules += block;
        }
    }
    if is_tested { Ok(programs) } else { Err("the last block has no `main`") }
}
