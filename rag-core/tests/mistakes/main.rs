//! What the compiler says about a mistake in a grammar.
//!
//! Each file in `cases` makes several mistakes, and the `.stderr` beside it is all that a user
//! sees. `TRYBUILD=overwrite cargo test -p rag-core --test mistakes` writes those anew.

#[test]
fn each_mistake_gets_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/mistakes/cases/*.rs");
}

/// Such a message differs with the component `rust-src`, or with each change to the engine. This
/// reads the files as they were before any overwrite.
#[test]
fn no_message_quotes_the_standard_library_or_a_line_of_the_engine() {
    let cases = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mistakes/cases");
    let paths = std::fs::read_dir(cases).unwrap().map(|entry| entry.unwrap().path());
    let messages: Vec<_> = paths.filter(|path| path.extension().unwrap() == "stderr").collect();
    assert!(!messages.is_empty());
    for path in messages {
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            let in_engine = line.contains(" src/") && line.contains(".rs:");
            let in_library = line.contains("$RUST") || line.contains("$crate");
            assert!(!in_engine && !in_library, "{}: {line}", path.display());
        }
    }
}
