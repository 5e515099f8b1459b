//! `spl check` with several files, and with `--print`.

use serde_json::Value;

use crate::support::*;

const SAMPLE: &str = "type Row = array [2] of int;
proc f(n: int, ref r: Row) { var t: Row; r[0] := -n + 'a'; if (n < 1) f(1, t); }
proc main() {}";

fn printed(view: &str, text: &str) -> Outcome {
    with_input(&["check", "--print", view, "-"], text)
}

#[test]
fn each_file_is_checked_and_the_worst_status_counts() {
    let folder = Folder::with("good.spl", PRINTS_42);
    folder.write("bad.spl", "proc main() { x := 1; }");
    assert_eq!(folder.spl(&["check", "-j2", "good.spl", "good.spl"]), outcome(0, "", ""));
    let bad = folder.spl(&["check", "bad.spl"]);
    assert_eq!(folder.spl(&["check", "bad.spl", "good.spl"]), bad);
    let Outcome { status, err, .. } = folder.spl(&["check", "gone.spl", "bad.spl"]);
    assert_eq!((status, err.contains("gone.spl"), err.ends_with(&bad.err)), (2, true, true));

    let lines = folder.spl(&["check", "--format", "json", "bad.spl", "good.spl"]).out;
    let reports = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let totals: Vec<_> = reports.map(|it| format!("{} {}", it["file"], it["total"])).collect();
    assert_eq!(totals, [r#""bad.spl" 1"#, r#""good.spl" 0"#]);
}

#[test]
fn tokens_are_printed_even_if_they_make_no_program() {
    let expected = "\
1:1     keyword   if
1:4     name      x
1:5     symbol    :=
2:1     number    0xF
2:5     character 'ä'
2:9     illegal   ␛
";
    let Outcome { status, out, .. } = printed("tokens", "if x:= // no\n0xF 'ä' \x1b");
    assert_eq!((status, &*out), (1, expected));
}

#[test]
fn the_tree_is_printed_as_it_is_written() {
    let expected = "\
Program @1:1
  Global::Type Row @1:1
    Type::Array 2 @1:12
      Type::Named int @1:25
  Global::Proc f @2:1
    Variable Val n @2:8
      Type::Named int @2:11
    Variable Ref r @2:16
      Type::Named Row @2:23
    Variable Var t @2:30
      Type::Named Row @2:37
    Stmt::Assign @2:42
      Expr::Access @2:42
        Expr::Var r @2:42
        Expr::Int 0 @2:44
      Expr::Arithmetic Add @2:50
        Expr::Negative @2:50
          Expr::Var n @2:51
        Expr::Int 97 @2:55
    Stmt::If @2:60
      Expr::Comparison Lt @2:64
        Expr::Var n @2:64
        Expr::Int 1 @2:68
      Stmt::Call f @2:71
        Expr::Int 1 @2:73
        Expr::Var t @2:76
  Global::Proc main @3:1
";
    assert_eq!(printed("tree", SAMPLE), outcome(0, expected, ""));
    let deep = printed("tree", &format!("proc main() {{ printi(0{}); }}", "+1".repeat(20_000))).out;
    assert!(deep.contains("[20003] Expr::Int 0") && deep.lines().all(|line| line.len() < 140));
}

#[test]
fn scopes_give_each_declaration_its_resolved_type() {
    let expected = "\
global
  type Row = array [2] of int
  proc f(val int, ref array [2] of int)
  proc main()
proc f
  val n: int
  ref r: array [2] of int
  var t: array [2] of int
proc main
";
    let shown = printed("scopes", SAMPLE).out;
    assert!(shown.starts_with("predefined\n  type int = int\n  proc printi(val int)\n"), "{shown}");
    assert!(shown.ends_with(expected), "{shown}");
    let faulty = printed("scopes,frames", "type t = array [1] of t;");
    assert_eq!((faulty.status, faulty.out.ends_with("type t = array [1] of ?\n")), (1, true));
    assert!(faulty.out.starts_with("== scopes of <stdin>\n"));
}

#[test]
fn a_frame_is_printed_from_high_addresses_to_low() {
    let expected = "\
proc f: a frame of 24 bytes
  fp+4           4  ref r
  fp+0           4  val n
  fp-8           8  var t
  fp-12          4  the caller's frame pointer
  fp-16          4  the return address
  fp-24          8  outgoing arguments
proc main: a frame of 8 bytes
  fp-4           4  the caller's frame pointer
  fp-8           4  the return address
";
    assert_eq!(printed("frames", SAMPLE), outcome(0, expected, ""));
    let spills = format!("proc main() {{ printi({}1{}); }}", "1+(".repeat(15), ")".repeat(15));
    assert!(printed("frames", &spills).out.contains("  fp-8           8  spilled temporaries\n"));
}
