//! Sizes, and how much of the stack a call takes.

use spl::Code;
use spl::language::*;

use crate::targets::{Outcome, assert_both_give, assert_both_print, tree};

const STACK: usize = 64 << 20;

/// The text of each node that is too large.
fn too_large(text: &str) -> Vec<&str> {
    let tree = tree(text);
    let errors = tree.root().layout_errors().iter();
    errors
        .inspect(|error| assert_eq!(error.code, Code::TooLarge))
        .map(|error| &text[error.node.source_range().unwrap()])
        .collect()
}

#[test]
fn a_type_may_take_one_gibibyte() {
    assert_eq!(too_large("type T = array [0x10000000] of int;"), [""; 0]);
    assert_eq!(too_large("type T = array [0x10000001] of int;"), ["array [0x10000001] of int"]);
}

#[test]
fn only_the_innermost_type_is_too_large() {
    let text = "type T = array [0xFFFFFFFF] of array [0xFFFFFFFF] of array [2] of int;
        type U = T; type V = array [9] of U;
        proc main() { var t: T; var u: U; var v: V; }";
    assert_eq!(too_large(text), ["array [0xFFFFFFFF] of array [2] of int"]);
}

#[test]
fn a_frame_may_take_one_gibibyte() {
    assert_eq!(too_large("proc p() { var a: array [0xFFFFFFE] of int; }"), [""; 0]);
    let text = "proc p() { var a: array [0xFFFFFFE] of int; var b: int; }";
    assert_eq!(too_large(text), [text]);
}

#[test]
fn other_errors_cause_no_layout_error_and_no_panic() {
    let text = "type T = array [0xFFFFFFFF] of T; type U = array [0xFFFFFFFF] of missing;
        proc p(a: U) { var t: T; var t: p; if (1) t[a][1 < 2] := p; while (x[0]) q(T); p(); readi(1); }";
    assert_eq!(too_large(text), [""; 0]);
    let tree = tree(text);
    assert!(tree.root().eco32().contains("p.2:"));
    assert!(tree.root().x86_64().contains("p.2:"));
}

#[test]
fn the_stack_can_be_filled_to_the_last_word() {
    let with_words = |words: usize| {
        format!("proc main() {{ var a: array [{words}] of int; a[0] := 7; printi(a[0]); }}")
    };
    assert_both_print(&with_words(STACK / 4 - 3), "7");
    assert_both_give(&with_words(STACK / 4 - 2), &Outcome::new(b"", Some("stack overflow")));
}

#[test]
fn recursion_goes_equally_deep_on_both_targets() {
    for (waiting, spilled) in [(0, 0), (13, 0), (14, 1), (30, 17)] {
        let open = "n + (".repeat(waiting);
        let close = ")".repeat(waiting);
        let text = format!(
            "proc down(n: int) {{ var a: array [1000] of int; printc('.'); down({open}n{close}); }}
            proc main() {{ down(0); }}"
        );
        let depth = (STACK - 12) / (4 * (1000 + spilled + 3));
        assert_both_give(&text, &Outcome::new(&vec![b'.'; depth], Some("stack overflow")));
    }
}

#[test]
fn the_smallest_frame_overflows_cleanly() {
    assert_both_give("proc main() { main(); }", &Outcome::new(b"", Some("stack overflow")));
}
