//! What the compiler says about a mistake in a grammar.
//!
//! Each file in `cases` makes several mistakes, and the `.stderr` beside it is all that a user
//! sees. `TRYBUILD=overwrite cargo test --workspace --test mistakes` writes those anew.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

#[test]
fn each_mistake_gets_its_message() {
    let cases = trybuild::TestCases::new();
    let is_known_compiler = is_known_compiler();
    for (path, message) in messages() {
        // An error with a code is worded by rustc, and each release may word it differently.
        if is_known_compiler || !message.contains("error[E") {
            cases.compile_fail(path.with_extension("rs"));
        } else {
            println!("skipped {}: it quotes Rust {KNOWN_COMPILER}", path.display());
        }
    }
}

/// Such a message differs with the component `rust-src`, or with each change to the engine. This
/// reads the files as they were before any overwrite.
#[test]
fn no_message_quotes_the_standard_library_or_a_line_of_the_engine() {
    for (path, message) in messages() {
        for line in message.lines() {
            let in_engine = line.contains("rag-core/src/") && line.contains(".rs:");
            let in_library = line.contains("$RUST") || line.contains("$crate");
            assert!(!in_engine && !in_library, "{}: {line}", path.display());
        }
    }
}

const KNOWN_COMPILER: &str = env!("CARGO_PKG_RUST_VERSION");

fn is_known_compiler() -> bool {
    let version = Command::new(env!("CARGO")).arg("--version").output().unwrap().stdout;
    String::from_utf8(version).unwrap().starts_with(&format!("cargo {KNOWN_COMPILER}."))
}

fn messages() -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir("mistakes/cases").unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().unwrap() == "rs").collect();
    assert!(!paths.is_empty());
    paths.sort();
    let read = |path: PathBuf| {
        let path = path.with_extension("stderr");
        let message = fs::read_to_string(&path).unwrap_or_default();
        (path, message)
    };
    paths.into_iter().map(read).collect()
}
