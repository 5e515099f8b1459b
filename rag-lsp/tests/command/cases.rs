//! Tests that are source files.

use std::fs;

use crate::{command, folder, run};

crate::tests![
    each_file_is_a_test_and_each_sort_of_mark_can_hold,
    a_failure_shows_the_source_and_what_was_expected_and_got,
    a_mark_that_makes_no_sense_fails,
    one_switch_rewrites_the_expectations,
    results_that_edits_change_fail,
];

const RIGHT: &str = "\
# This comment is no file.
#- file one.toy
let a; fn f(a) { a; pi; b; }
#   ^ label outer
#           ^ label inner
#                ^ means inner
#                ^ decl = Some(a)
#                   ^^ means predefined
#                       ^ means nothing
#                       ^ error 1: no b
#                       ^ is_undefined = true
a;
#<- means outer
#<- hover: let a
#- file more/two.toy
let idle; a;
#<- warning
#         ^ error: no
";

fn cases(text: &str) -> (i32, String) {
    let (status, output, _) =
        run(&mut command("cases", folder(&[("a.toy", text.as_bytes())]).path()));
    (status, output)
}

fn each_file_is_a_test_and_each_sort_of_mark_can_hold() {
    let folder = folder(&[("a.case", RIGHT.as_bytes()), ("b/c.toy", b"x;"), ("empty.toy", b"")]);
    let (status, output, _) = run(&mut command("cases", folder.path()));
    assert_ne!(status, 0);
    assert!(output.contains("2 passed; 1 failed"), "{output}");
    let (status, output, _) = run(command("cases", folder.path()).arg("a.case"));
    assert!(status == 0 && output.contains("1 passed; 0 failed"), "{output}");
}

fn a_failure_shows_the_source_and_what_was_expected_and_got() {
    let (_, output) = cases(&RIGHT.replace("means inner", "means outer"));
    let shown = "./a.toy:3:18\n  | let a; fn f(a) { a; pi; b; }\n  |                  ^\n  expected: means outer\n       got: means inner\n";
    assert!(output.contains(shown), "{output}");
    for (old, new, got) in [
        ("error 1: no b", "error 2: no b", "error 1: no b"),
        ("error 1: no b", "error 1: no c", "error 1: no b"),
        ("<- warning", "<- error", "warning: idle"),
        ("means nothing", "error", "no such diagnostic"),
        ("means predefined", "means nothing", "means predefined"),
        ("= true", "= false", "is_undefined = true"),
        ("hover: let a", "hover: let", "hover: let a"),
        ("label outer", "means inner", "means the declaration at ./a.toy:3:5, which has no label"),
    ] {
        let (status, output) = cases(&RIGHT.replace(old, new));
        assert!(status != 0 && output.contains(&format!("got: {got}\n")), "{new}: {output}");
    }
}

fn a_mark_that_makes_no_sense_fails() {
    for (text, reason) in [
        ("#<- error", "a.toy:1: a mark needs a line above it"),
        ("let a;\n# ^ eror", "a.toy:2: a mark says `error`"),
        ("let a;\n#         ^ error", "past the end"),
        ("let a;\n#<- means nothing", "a.toy:1:1: there is no name here"),
        ("let a;\n#   ^ size = 1", "no node here has an attribute `size`"),
        ("let a;\n#   ^ label a\n#   ^ label a", "there is another label `a`"),
        ("#- file ../a.toy", "without `..`"),
        ("explode;", "an equation explodes"),
    ] {
        let (status, output) = cases(text);
        assert!(status != 0 && output.contains(reason), "{text}: {output}");
    }
}

fn one_switch_rewrites_the_expectations() {
    let old = "x; let a;\r\n#      ^ error: stale\r\n\tpi; yy;\r\n\t#<- is_undefined = true\r\n\t#   ^ error: no y\r\n zzz;\r\n";
    let new = "x; let a;\r\n#<- error 1: no x\r\n\tpi; yy;\r\n\t#<- is_undefined = false\r\n\t#   ^ error: no y\r\n zzz;\r\n #<- error 1: no zzz\r\n";
    let folder = folder(&[("a.toy", old.as_bytes())]);
    assert_ne!(run(&mut command("cases", folder.path())).0, 0);
    assert_eq!(fs::read_to_string(folder.path().join("a.toy")).unwrap(), old);
    let (status, output, _) = run(command("cases", folder.path()).env("UPDATE_CASES", "1"));
    assert_eq!(fs::read_to_string(folder.path().join("a.toy")).unwrap(), new);
    assert_eq!(status, 0, "{output}");
}

fn results_that_edits_change_fail() {
    let (status, output, _) = run(&mut command("impure", folder(&[("a.toy", b"let a;")]).path()));
    assert!(
        status != 0 && output.contains("not those of a fresh check") && output.contains("late"),
        "{output}"
    );
}
