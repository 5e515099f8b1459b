use crate::support::*;

fn shown(text: &str) -> String {
    let checked = with_input(&["check", "-"], text);
    assert_eq!(checked.status, 1, "{text}");
    checked.err
}

/// The program has one error, whose text holds all `parts`.
#[track_caller]
fn says(text: &str, parts: &[&str]) {
    let shown = shown(text);
    assert_eq!(shown.matches("error[").count(), 1, "{shown}");
    for part in parts {
        assert!(shown.contains(part), "no {part:?} in\n{shown}");
    }
}

fn in_main(statements: &str) -> String {
    let declarations = "type Row = array [2] of int; proc fill(ref row: Row) {}";
    format!("{declarations}\nproc main() {{ var count: int; var row: Row;\n{statements}\n}}\n")
}

#[test]
fn near_misses_name_the_cause_and_the_fix() {
    says(&in_main("printc(‘a’);"), &["curly quote", "plain apostrophe"]);
    says(&in_main("count := 2 – 1;"), &["long dash", "write `-`"]);
    says(&in_main("if (count != 1) ;"), &["`!=`", "write `#`"]);
    says(&in_main("if (count == 1) ;"), &["`==`", "write `=`"]);
    says(&in_main("count = 1;"), &["`:=`"]);
    says(&in_main("/* no */"), &["`/* */`", "`//`"]);
    says(&in_main("printc(\"hi\");"), &["no string literals", "printc('a')"]);
    says("PROC main() {}", &["`PROC`", "write `proc`"]);
}

#[test]
fn a_habit_that_reads_as_a_call_is_named() {
    says(&in_main("return (count);"), &["E101", "SPL has no `return`", "`ref` parameter"]);
}

#[test]
fn a_local_that_is_used_as_a_type_is_pointed_at() {
    let why = "among the global declarations only";
    says(&in_main("var y: count;"), &["E101", "<stdin>:2:19\n", "this is a variable", why]);
    says("proc f(n: int, ref a: array [2] of n) {} proc main() {}", &["this is a parameter", why]);
}

#[test]
fn a_misspelt_name_gets_the_nearest_that_would_be_right() {
    says(&in_main("cuont := 1;"), &["undefined variable `cuont`", "did you mean `count`?"]);
    says(&in_main("Printi(1);"), &["undefined procedure `Printi`", "did you mean `printi`?"]);
    says(&in_main("var r: Rov;"), &["undefined type `Rov`", "did you mean `Row`?"]);
    says("proc Main() {}", &["E125", "<stdin>:1:1\n", "is this meant to be `main`?"]);
}

#[test]
fn no_name_is_suggested_that_would_be_wrong() {
    for text in [
        in_main("fil := 1;"),
        in_main("counts();"),
        in_main("var printi: int; prnti(1);"),
        "proc other(count: int) {} proc main() { cuont := 1; }".to_owned(),
    ] {
        let shown = shown(&text);
        assert!(shown.contains("E101") && !shown.contains("did you mean"), "{shown}");
    }
}

#[test]
fn a_duplicate_points_at_the_first_declaration() {
    says(&in_main("var count: int;"), &["<stdin>:3:5\n", "<stdin>:2:19\n", "first declared here"]);
    says("proc time() {} proc main() {}", &["`time` is already a predefined procedure"]);
}

#[test]
fn arrays_of_equal_shape_are_both_pointed_at() {
    let text = in_main("var other: array [2] of int;\nfill(other);");
    says(&text, &["same shape", "use the name `Row` for both"]);
    let labels = json_diagnostics(&text)[0]["labels"].as_array().unwrap().clone();
    let starts = labels.iter().map(|label| &label["span"]["start"]);
    let starts: Vec<_> =
        starts.map(|start| format!("{}:{}", start["line"], start["column"])).collect();
    assert_eq!(starts, ["1:12", "3:12"]);
    assert!(!shown(&text.replace("other: array [2]", "other: array [3]")).contains("same shape"));
}

#[test]
fn each_type_error_says_what_was_found() {
    for (statements, message) in [
        ("var x: fill;", "E102]: `fill` is a procedure, not a type"),
        (
            "row := 1;",
            "E108]: the left side of `:=` must be an `int`, but is an array of type `Row`",
        ),
        ("count := 1 < 2;", "E108]: the right side of `:=` must be an `int`, but is a comparison"),
        ("if (count) ;", "E110]: the condition of an `if` must be a comparison, but is an `int`"),
        ("while (1) ;", "E111]: the condition of a `while` must be a comparison"),
        ("count();", "E113]: `count` is a variable, not a procedure"),
        ("var exit: int; exit();", "it hides a predefined procedure"),
        ("fill(count);", "E114]: the argument for `row` of `fill` must be an array of type `Row`"),
        ("readi(1);", "E115]: the argument for `i` of `readi` must be a variable"),
        ("fill();", "E116]: `fill` takes 1 argument, but is given 0"),
        ("readi();", "the procedure is `readi(ref i: int)`"),
        ("count := 2 * row;", "E118]: an operand of `*` must be an `int`"),
        ("if (1 < 2 < 3) ;", "comparisons cannot be chained"),
        ("count := -row;", "E119]: an operand of `-` must be an `int`"),
        ("int := 1;", "E122]: `int` is a predefined type, not a variable"),
        ("count[0] := 1;", "E123]: only an array can be indexed, but `count` is an `int`"),
        ("row[row] := 1;", "E124]: an index must be an `int`"),
    ] {
        says(&in_main(statements), &[message]);
    }
}

#[test]
fn each_error_in_a_declaration_names_it() {
    says("proc f(a: array [1] of int) {} proc main() {}", &["the array `a` is not a `ref`"]);
    says("type t = t; proc main() {}", &["the type `t` is defined by itself"]);
    says("type main = int;", &["`main` is a type, not a procedure"]);
    says("proc main(n: int) {}", &["`main` cannot have parameters"]);
    says("\n\n// nothing\n", &["no procedure `main`", "<stdin>:1:1\n"]);
    says(&in_main("var a: array [300000000] of int;"), &["this type is larger than 1 GiB"]);
    let halves = "var a: array [200000000] of int; var b: array [200000000] of int;";
    says(&in_main(halves), &["the frame of `main` is larger than 1 GiB"]);
}

#[test]
fn a_deep_type_is_cut_short() {
    let text = in_main(&format!("var deep: {}int; printi(deep);", "array [1] of ".repeat(50)));
    says(&text, &["but is an `array [1] of array [1] of array [1] of ...`\n"]);
}

#[test]
fn drawing_is_an_error_on_x86_64() {
    let compiled = with_input(&["compile", "--target", "x86_64", "-"], in_main("clearAll(0);"));
    assert_eq!((compiled.status, &*compiled.out), (1, ""));
    assert!(compiled.err.contains("`clearAll` draws, and the x86_64 target has no screen"));
}
