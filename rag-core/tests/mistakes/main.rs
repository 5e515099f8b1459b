//! What the compiler says about a mistake in a grammar.
//!
//! Each file in `cases` makes several mistakes, and the `.stderr` beside it is all that a user
//! sees. `TRYBUILD=overwrite cargo test -p rag-core --test mistakes` writes those anew.

#[test]
fn each_mistake_gets_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/mistakes/cases/*.rs");
}
