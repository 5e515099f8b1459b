use super::analyse;

const PROCEDURES: &str = "
    type Row = array [3] of int;
    proc sets(ref a: int) { a := 1; }
    proc may_set(ref a: int, c: int) { if (c = 0) a := 1; }
    proc bumps(ref a: int) { a := a + 1; }
    proc ignores(ref a: int) {}
    proc relays(ref a: int) { sets(a); }
    proc even(ref a: int, n: int) { if (n = 0) a := 1; else odd(a, n - 1); }
    proc odd(ref a: int, n: int) { even(a, n - 1); }
    proc shows_last(ref a: int, n: int) { if (n > 0) shows_last(a, n - 1); else printi(a); }
    proc sums(ref r: Row) { printi(r[0] + r[1]); }
    proc main() {}";

/// Expects a warning at each mark in the statements, and no other: `?` before a name that may be
/// unset, and `!` before one that is assigned in vain.
fn check(marked: &str) {
    let mut text =
        "proc test(c: int, ref out: int) { var x: int; var y: int; var r: Row;\n".to_owned();
    let (start, mut expected) = (text.len(), String::new());
    for (index, piece) in marked.char_indices() {
        let problem = match piece {
            '?' => "may be read before it is set",
            '!' => "is assigned a value that is never read",
            _ => {
                text.push(piece);
                continue;
            }
        };
        let (column, name) = (text.len() - start + 1, &marked[index + 1..index + 2]);
        expected += &format!("t:2:{column}: warning: `{name}` {problem}\n");
    }
    assert_eq!(
        analyse("t", format!("{text} }} {PROCEDURES}").as_bytes()),
        Ok(expected),
        "{marked}"
    );
}

#[test]
fn the_sample_has_two_slips() {
    let expected = "s:6:3: warning: `next` is assigned a value that is never read\n\
        s:10:16: warning: `largest` may be read before it is set\n\
        s:13:10: warning: `largest` may be read before it is set\n";
    assert_eq!(analyse("s", super::SAMPLE.as_bytes()).unwrap(), expected);
}

#[test]
fn branches_and_loops() {
    check("!x := 1; x := 2; printi(x);");
    check("!x := ?x + c;");
    check("if (c = 0) x := 1; printi(?x);");
    check("if (c = 0) x := 1; else { ; x := 2; {} } printi(x);");
    check("if (c = 0) !x := 1; else printi(?x);");
    check("while (c > 0) { x := c; c := c - 1; } printi(?x);");
    check("while (c > 0) { printi(?x); x := 1; }");
    check("x := 0; while (c > 0) { while (c > 1) { printi(x); !y := 1; } x := 1; } !x := 2;");
}

#[test]
fn nothing_follows_exit() {
    check("if (c = 0) exit(); else x := 1; printi(x);");
    check("!x := 1; exit(); printi(x + y);");
}

#[test]
fn parameters_are_set_and_ref_parameters_outlive_the_call() {
    check("printi(c + out); !c := 1; out := 1;");
}

#[test]
fn a_ref_argument_fares_as_the_parameter_does() {
    check("!x := 0; readi(x); time(y); printi(x + y);");
    check("!x := 0; sets(x); relays(y); printi(x + y);");
    check("x := 0; may_set(x, c); may_set(y, c); printi(x + ?y);");
    check("x := 0; bumps(x); bumps(?y);");
    check("!x := 0; ignores(x); ignores(y); printi(?y);");
    check("odd(x, c); printi(x); shows_last(?y, c);");
}

#[test]
fn an_array_is_one_variable_that_no_assignment_replaces() {
    check("r[0] := 1; r[1] := 2; printi(r[0]); !r[2] := 3;");
    check("printi(?r[0]); r[?x] := 1; sums(r);");
    check("x := 0; while (x < 3) { r[x] := x; x := x + 1; } printi(r[0]);");
    check("x := 1; readi(r[x]); sets(r[?y]); printi(r[1]);");
}

#[test]
fn a_program_with_errors_gets_only_those() {
    let errors = |text: &str| analyse("t", text.as_bytes()).unwrap_err();
    assert!(errors("proc main() { x := ; }").contains("E100"));
    let undefined = errors("proc main() { var y: int; x := y; }");
    assert!(undefined.contains("E101") && !undefined.contains("warning"), "{undefined}");
    assert!(errors("").contains("E125"));
    assert!(errors("\0\0\0\x01\x02\x03\0").contains("binary"));
    assert!(super::analyse_file("no such file".as_ref()).unwrap_err().contains("cannot read"));
}

#[test]
fn long_and_deep_programs() {
    check(&format!("x := 0; while (c > 0) {{ {} }}", "x := x + 1;".repeat(10_000)));
    check(&format!("{} x := 1; printi(?x);", "if (c = 0) ".repeat(10_000)));
    check(&format!("{} x := ?x + 1;", "while (c = 0) ".repeat(100)));
    let deep = format!("proc main() {{ {}; }}", "while (0 = 0) ".repeat(10_000));
    assert!(analyse("t", deep.as_bytes()).unwrap_err().contains("more than 100 deep"));
}
