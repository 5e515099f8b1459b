use spl::{Code, Source, SourceError};

use crate::{errors, in_main};

/// The codes of the errors in `text`, found on a thread with little stack.
fn codes(text: String) -> Vec<Code> {
    let parse = move || errors(&text).iter().map(|error| error.code).collect();
    std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap()
}

#[test]
#[ignore = "long"]
fn every_kind_of_nesting_reaches_the_limit_and_no_further() {
    for (before, open, core, close, after) in [
        ("x := ", "(", "1", ")", ";"),
        ("x := ", "1 + (", "1", ")", ";"),
        ("x := ", "-", "1", "", ";"),
        ("x := ", "a[", "1", "]", ";"),
        ("", "{", ";", "}", ""),
        ("", "if (a) ; else ", ";", "", ""),
        ("", "while (a) {", ";", "}", ""),
        ("var a: ", "array [1] of ", "int", "", ";"),
    ] {
        let nested = |depth, core| {
            in_main(&format!("{before}{}{core}{}{after}", open.repeat(depth), close.repeat(depth)))
        };
        assert_eq!(codes(nested(100_000, core)), [], "{open}");
        assert_eq!(codes(nested(100_001, core)), [Code::LimitExceeded], "{open}");
        assert_eq!(codes(nested(50_000, "?")), [Code::IllegalCharacter], "{open}");
    }
}

#[test]
fn long_chains_are_not_nesting() {
    let sum = "+1".repeat(999_999);
    assert_eq!(codes(in_main(&format!("x := 1{sum};"))), []);
    assert_eq!(codes(in_main(&format!("x := 1{sum}+;"))), [Code::Syntax]);
    assert_eq!(codes(in_main(&format!("x{} := 1;", "[0]".repeat(200_000)))), []);
}

#[test]
fn deep_trees_that_recovery_discards_are_freed() {
    let deep = "array [1] of ".repeat(50_000);
    for text in [
        format!("var g: {deep} int;"),
        in_main(&format!("type T = {deep} int;")),
        in_main(&format!("do {}{}", "{".repeat(50_000), "}".repeat(50_000))),
    ] {
        assert_eq!(codes(text), [Code::Syntax]);
    }
}

#[test]
fn long_tokens_and_long_runs_of_trivia_need_no_stack() {
    for piece in ["// ä\n", "\u{a0} ", "\n"] {
        assert_eq!(codes(piece.repeat(200_000)), []);
    }
    let comment = "ä".repeat(500_000);
    let name = "n_1".repeat(300_000);
    let zeros = "0".repeat(500_000);
    assert_eq!(codes(in_main(&format!("// {comment}\n{name} := {zeros};"))), []);
}

#[test]
#[ignore = "long"]
fn errors_are_all_found_up_to_a_million() {
    assert_eq!(codes(in_main(&"x := ; ".repeat(100_000))), [Code::Syntax; 100_000]);
    let flood = codes("@$".repeat(600_000));
    assert_eq!((flood.len(), flood.last()), (1_000_001, Some(&Code::LimitExceeded)));
}

#[test]
fn an_oversized_source_is_refused() {
    let bytes = vec![0; Source::MAX_BYTES + 1];
    let error = Source::decode("big.spl", &bytes).unwrap_err();
    assert_eq!(error, SourceError::TooLarge);
    assert_eq!(codes(String::from_utf8(bytes).unwrap()), [Code::LimitExceeded]);
}
