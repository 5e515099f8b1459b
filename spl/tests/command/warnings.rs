use serde_json::Value;

use crate::support::*;

const UNASSIGNED: &str = "proc main() {\n  var sum: int;\n  printi(sum);\n}\n";

#[test]
fn warnings_come_only_on_request_and_change_no_status() {
    assert_eq!(with_input(&["check", "-"], UNASSIGNED), outcome(0, "", ""));
    let Outcome { status, out, err } = with_input(&["check", "--warnings", "-"], UNASSIGNED);
    assert_eq!((status, &*out), (0, ""));
    let start = "warning[W201]: `sum` may be read before it is set\n --> <stdin>:3:10\n";
    assert!(err.starts_with(start), "{err}");

    let faulty = UNASSIGNED.replace("printi", "print");
    let checked = with_input(&["check", "--warnings", "-"], &faulty);
    assert_eq!(checked, with_input(&["check", "-"], &faulty));
    assert_eq!(checked.status, 1);
}

#[test]
fn json_gives_the_severity_and_counts_only_errors() {
    let checked = with_input(&["check", "--warnings", "--format", "json", "-"], UNASSIGNED);
    let report: Value = serde_json::from_str(&checked.out).unwrap();
    assert_eq!((checked.status, &report["total"]), (0, &0.into()));
    assert_eq!(report["diagnostics"][0]["severity"], "warning");
    assert_eq!(report["diagnostics"][0]["code"], "W201");
}

#[test]
fn warnings_past_a_hundred_are_counted() {
    let types: String = (0..102).map(|n| format!("type t{n} = int;\n")).collect();
    let shown = with_input(&["check", "--warnings", "--jobs", "2", "-"], types + PRINTS_42).err;
    assert!(shown.ends_with("note: 2 more warnings are not shown\n"), "{shown}");
}
