use crate::support::*;

const PROGRAM: &str = "\
type Row = array [3] of int;
proc main() {
  var row: Row;
  row[0] := missing;
}
";

fn explain(place: &str, attribute: &str) -> Outcome {
    with_input(&["explain", "-", place, attribute], PROGRAM)
}

#[test]
fn explain_follows_a_name_to_its_declaration_and_through_a_synonym() {
    let Outcome { status, out, err } = explain("4:4", "ty");
    assert_eq!((status, &*err), (0, ""));
    for expected in [
        "Expr::Var@4:3.ty() = Type::Array@1:12  [spl/src/aspects/types.rs:",
        "Expr::Var@4:3.lookup(row) = Some(Variable@3:3)  [from Global::Proc@2:1 for body, ",
        "rewrite of Type::Named@3:12 = Type::Array@1:12",
    ] {
        assert!(out.replace('\\', "/").contains(expected), "{expected} in\n{out}");
    }
}

#[test]
fn explain_climbs_to_the_nearest_node_that_has_the_attribute() {
    let out = explain("4:4", "name_errors").out;
    let lines: Vec<_> = out.lines().collect();
    assert!(lines[0].starts_with("Program@1:1.name_errors() = [Error { code: Undef"), "{out}");
    assert!(lines[1].starts_with("└─ Expr::Var@4:13.is_declared() gives "), "{out}");
}

#[test]
fn explain_names_the_cause_of_wrong_usage() {
    for (place, attribute, cause) in [
        ("4", "ty", "a line and a column"),
        ("0:0", "ty", "has no place 0:0"),
        ("4:99", "ty", "has no place 4:99"),
        ("99:1", "ty", "has no place 99:1"),
        ("4:4", "lookup", "`lookup` takes arguments"),
        ("4:4", "name_analysis::lookup", "takes arguments"),
        ("4:4", "dcl", "no node there has an attribute `dcl`; they have\n  Expr::Var: decl, ty, "),
        ("4:4", "\x1b", "no node there has"),
    ] {
        let Outcome { status, out, err } = explain(place, attribute);
        assert_eq!((status, &*out), (2, ""), "{place} {attribute}");
        assert!(err.contains(cause) && !err.contains('\x1b'), "{err}");
    }
}

#[test]
fn explore_writes_one_page_with_the_errors_on_it() {
    let folder = Folder::with("a.spl", PROGRAM);
    assert_eq!(folder.spl(&["explore", "a.spl", "-o", "a.html"]), outcome(0, "", ""));
    assert_eq!(folder.names(), ["a.html", "a.spl"]);
    let page = folder.read("a.html");
    let error = &json_diagnostics(&folder.read("a.spl"))[0];
    assert!(
        page.starts_with("<!doctype html>") && page.contains(error["message"].as_str().unwrap())
    );
    assert_eq!(folder.spl(&["explore", "a.spl", "-o", "a.spl"]).status, 2);
}

#[test]
fn a_syntax_error_leaves_nothing_to_inspect() {
    let folder = Folder::with("a.spl", "proc main(");
    let report = folder.spl(&["check", "a.spl"]);
    assert_eq!(report.status, 1);
    assert_eq!(folder.spl(&["explore", "a.spl", "-o", "a.html"]), report);
    assert_eq!(folder.spl(&["explain", "a.spl", "1:1", "ty"]), report);
    assert_eq!(folder.names(), ["a.spl"]);
}

#[test]
fn profile_adds_a_table_and_changes_nothing_else() {
    for command in ["check", "compile"] {
        let plain = with_input(&[command, "-"], PRINTS_42);
        let Outcome { status, out, err } = with_input(&[command, "--profile", "-"], PRINTS_42);
        assert_eq!((status, out), (0, plain.out));
        let decl = err.lines().find(|line| line.starts_with("Use.decl ")).unwrap();
        assert_eq!(decl.split_whitespace().nth(2), Some("2"), "{err}");
    }
}
