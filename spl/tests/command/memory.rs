//! Sources that need more memory than the process may have.

use std::process::Command;

use serde_json::Value;

use crate::support::*;

const REFUSAL: &str =
    "error[E097]: big.spl: the program needs more memory than this process may have\n";

fn in_main(statements: &str) -> String {
    format!("proc main() {{ var x: int; x := 1; {statements} }}")
}

/// Runs `spl` under `ulimit` with this option, and so many mebibytes.
fn limited(folder: &Folder, option: &str, mebibytes: usize, args: &[&str]) -> Outcome {
    let script = format!(r#"ulimit {option} {}; exec "$0" "$@""#, mebibytes << 10);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_spl")]).args(args);
    finish(shell.current_dir(folder.path("")))
}

#[test]
fn a_lack_of_heap_or_of_stack_is_one_error_and_loses_nothing() {
    let deep = format!("x := {}x;", "-".repeat(100_000));
    for (text, mebibytes) in [(";".repeat(4 << 20), 100), (deep, 70)] {
        let folder = Folder::with("big.spl", in_main(&text));
        folder.write("big.s", "old");
        for args in [&["run", "big.spl"][..], &["compile", "big.spl", "-o", "big.s"]] {
            assert_eq!(limited(&folder, "-v", mebibytes, args), outcome(1, "", REFUSAL));
        }
        assert_eq!((&*folder.read("big.s"), folder.names().len()), ("old", 2));
    }
}

#[test]
fn memory_that_is_granted_but_not_to_be_had_is_watched() {
    let folder = Folder::with("big.spl", in_main(&";".repeat(4 << 20)));
    assert_eq!(limited(&folder, "-m", 50, &["check", "big.spl"]), outcome(1, "", REFUSAL));
    folder.write("big.spl", in_main(&" ".repeat(4 << 20)));
    assert_eq!(limited(&folder, "-m", 50, &["check", "big.spl"]), outcome(0, "", ""));
}

#[test]
fn a_tool_gets_a_report_and_learns_what_was_left_out() {
    let folder = Folder::with("big.spl", in_main(&";".repeat(4 << 20)));
    let checked = limited(&folder, "-v", 100, &["check", "--format", "json", "big.spl", "b.spl"]);
    let report: Value = serde_json::from_str(&checked.out).unwrap();
    let error = &report["diagnostics"][0];
    assert_eq!((checked.status, &*checked.err, error["code"].as_str()), (1, "", Some("E097")));
    assert!(error["message"].as_str().unwrap().ends_with("the files behind it are not checked"));
}
