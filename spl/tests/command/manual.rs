//! What `docs/spl.md` shows is what the command does.

use serde_json::Value;

use crate::support::*;

const MANUAL: &str = include_str!("../../../docs/spl.md");

/// The contents of the manual's code blocks in `language`.
fn blocks(language: &str) -> Vec<&'static str> {
    let fenced = MANUAL.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn each_program_runs_and_the_first_prints_what_is_shown() {
    for program in blocks("spl") {
        assert_eq!(with_input(&["run", "-"], program).status, 0, "{program}");
    }
    for session in blocks("console") {
        let (call, output) = session.split_once('\n').unwrap();
        let args: Vec<_> = call.strip_prefix("$ spl ").unwrap().split(' ').collect();
        assert_eq!(Folder::with("pair.spl", blocks("spl")[0]).spl(&args), outcome(0, output, ""));
    }
}

#[test]
fn the_fault_is_shown_as_it_is_printed() {
    let text =
        "proc main() {\n  var a: array [3] of int;\n  var i: int;\n  i := 3;\n  a[i] := 1;\n}";
    for target in targets() {
        let ran = Folder::with("test.spl", text).spl(&["run", "--target", target, "test.spl"]);
        assert_eq!(ran, outcome(3, "", blocks("fault")[0]));
    }
}

#[test]
fn the_error_is_shown_as_it_is_printed_in_both_forms() {
    let folder = Folder::with("test.spl", "proc main() {\n  if (1 != 2) exit();\n}\n");
    assert_eq!(folder.spl(&["check", "test.spl"]), outcome(1, "", blocks("text")[0]));
    let json = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let printed = folder.spl(&["check", "--format", "json", "test.spl"]).out;
    assert_eq!(json(&printed), json(blocks("json")[0]));
}
