//! The warnings, through the library.

use rag_core::Options;
use spl::Code;
use spl::linted::Tree;

/// The code of each warning, and the text that it points at.
fn warnings(text: &str) -> Vec<(Code, &str)> {
    let found = spl::warnings(&Tree::new(spl::parse(text).unwrap())).into_iter();
    found.map(|warning| (warning.code, &text[std::ops::Range::from(warning.span)])).collect()
}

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
    proc fills(ref r: Row) { r[0] := 1; printi(r[0]); }
    proc main() {}";

/// Expects a warning at each mark in the statements, and no other: `?` before a name that may be
/// unset, and `!` before one that is assigned in vain.
fn check(marked: &str) {
    let mut text =
        "proc test(c: int, ref out: int) { var x: int; var y: int; var r: Row;\n".to_owned();
    let mut expected = Vec::new();
    for piece in marked.chars() {
        match piece {
            '?' => expected.push((Code::UnsetVariable, text.len())),
            '!' => expected.push((Code::UnreadAssignment, text.len())),
            _ => text.push(piece),
        }
    }
    let tree = Tree::new(spl::parse(&format!("{text} }} {PROCEDURES}")).unwrap());
    assert_eq!(spl::diagnostics(tree.root(), spl::Target::Eco32), []);
    let found = spl::warnings(&tree).into_iter().filter(|warning| warning.code != Code::Unused);
    let found: Vec<_> = found.map(|warning| (warning.code, warning.span.start as usize)).collect();
    assert_eq!(found, expected, "{marked}");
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
fn long_and_deep_programs() {
    check(&format!("x := 0; while (c > 0) {{ {} }}", "x := x + 1;".repeat(10_000)));
    check(&format!("{} x := 1; printi(?x);", "if (c = 0) ".repeat(10_000)));
    check(&format!("{} x := ?x + 1;", "while (c = 0) ".repeat(100)));
}

#[test]
fn a_lent_array_is_set_only_by_a_callee_that_assigns() {
    check("sums(?r); printi(?r[0]);");
    check("fills(r); sums(r);");
    check("bumps(?r[0]); printi(r[0]);");
}

#[test]
fn a_procedure_past_the_limits_is_named_and_the_others_are_searched() {
    let locals: String = (0..1000).map(|n| format!("var _{n}: int;")).collect();
    for body in [format!("{};", "while (0 = 0) ".repeat(10_000)), locals] {
        let text = format!(
            "proc hard(ref _a: int) {{ {body} }}
            proc main() {{ var x: int; var y: int; x := 1; hard(x); printi(y); }}"
        );
        assert_eq!(warnings(&text), [(Code::NotAnalysed, "hard"), (Code::UnsetVariable, "y")]);
    }
}

#[test]
fn each_kind_of_declaration_can_be_unused() {
    let text = "type Idle = int; type Cell = int; type Row = array [2] of Cell; type Deep = int;
        proc lonely(n: int) { lonely(n); }
        proc called(ref row: Row, spare: int, _spare: int) { row[0] := 1; }
        proc main() { var row: Row; var grid: array [2] of Deep; called(row, 1, 2); }";
    assert_eq!(warnings(text), ["Idle", "lonely", "spare", "grid"].map(|it| (Code::Unused, it)));
}

#[test]
fn a_program_with_errors_has_no_warnings() {
    assert_eq!(warnings("proc main() { var x: int; var y: int; z := x; }"), []);
}

#[test]
fn an_edited_tree_warns_as_a_fresh_one() {
    let version = |locals: &str, callee: &str| {
        let text = format!(
            "proc f(ref a: int) {{ {callee} }}
            proc main() {{ {locals} var x: int; while (1 < 2) {{ f(x); printi(x); }} }}"
        );
        spl::parse(&text).unwrap()
    };
    let mut edited = Tree::with_options(version("", ""), Options::new().tracking(true));
    for (locals, callee, count) in
        [("", "", 2), ("", "a := 1;", 0), ("var y: int;", "a := a;", 2), ("", "b := 1;", 0)]
    {
        edited.update(version(locals, callee));
        let found = spl::warnings(&edited);
        assert_eq!(found, spl::warnings(&Tree::new(version(locals, callee))));
        assert_eq!(found.len(), count, "{found:?}");
    }
}

#[test]
fn a_recursion_with_too_many_references_is_named() {
    let ring = |size: usize| {
        let link = |n| format!("proc p{n}(ref a: int) {{ printi(a); p{}(a); }}", (n + 1) % size);
        (0..size).map(link).collect::<String>() + "proc main() { var x: int; x := 1; p0(x); }"
    };
    assert_eq!(warnings(&ring(250)), []);
    let codes: Vec<_> = warnings(&ring(251)).into_iter().map(|(code, _)| code).collect();
    assert_eq!(codes, [Code::NotAnalysed; 251]);
}

#[test]
fn a_keystroke_words_again_only_what_it_has_changed() {
    use spl::linted::*;

    let mut text = "proc first() { y := 1; }
        proc main() { second(1); frist(); }
        proc second(ref a: int) { a := a = 1; }"
        .to_owned();
    let (mut reparser, ast) = spl::Reparser::new(&text);
    let mut tree = Tree::with_options(ast, Options::new().tracking(true).profile(true));
    // The errors, and how many have been worded so far.
    let counts = |tree: &Tree| {
        let errors = tree.root().name_errors().iter().chain(tree.root().type_errors());
        let words = Vec::from_iter(errors.map(|error| error.node.advice(error.code, true)));
        let profile = tree.profile().unwrap();
        (words.len(), profile.rows().iter().find(|row| row.name == "advice").unwrap().evaluations)
    };
    assert_eq!(counts(&tree), (4, 4));
    let at = text.find('y').unwrap();
    text.insert(at, 'x');
    reparser.reparse(&text, at..at, &mut tree);
    assert_eq!(counts(&tree), (4, 5));
}
