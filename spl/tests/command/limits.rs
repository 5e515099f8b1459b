//! Large and deep programs, at sizes that overflow a plain recursion but keep a debug build quick.

use crate::support::*;

const SIZE: usize = 20_000;

fn each(item: impl Fn(usize) -> String) -> String {
    (0..SIZE).map(item).collect()
}

fn in_main(statements: &str) -> String {
    format!("proc main() {{ var x: int; {statements} }}")
}

#[track_caller]
fn prints(text: &str, expected: usize) {
    assert_eq!(with_input(&["run", "-"], text), outcome(0, &expected.to_string(), ""));
}

#[test]
fn a_long_sum() {
    prints(&in_main(&format!("x := 1; printi(0{});", "+x".repeat(SIZE))), SIZE);
}

#[test]
fn nested_parentheses() {
    prints(
        &in_main(&format!("x := 1; printi({}0{});", "x+(".repeat(SIZE), ")".repeat(SIZE))),
        SIZE,
    );
}

#[test]
fn nested_blocks() {
    prints(&in_main(&format!("x := 7; {}printi(x);{}", "{".repeat(SIZE), "}".repeat(SIZE))), 7);
}

#[test]
#[ignore = "long"]
fn nested_array_types() {
    let ty = "array [1] of ".repeat(SIZE);
    let place = "[x]".repeat(SIZE);
    prints(&in_main(&format!("var a: {ty}int; x := 0; a{place} := 7; printi(a{place});")), 7);
}

#[test]
#[ignore = "long"]
fn a_chain_of_else_ifs() {
    let chain = each(|n| format!("if (x = {n}) printi({n}); else "));
    prints(&in_main(&format!("x := {}; {chain};", SIZE - 1)), SIZE - 1);
}

#[test]
fn many_locals() {
    let locals = each(|n| format!("var v{n}: int;"));
    let last = SIZE - 1;
    prints(&in_main(&format!("{locals} v{last} := 7; v0 := 1; printi(v{last});")), 7);
}

#[test]
fn many_parameters() {
    let params = each(|n| format!(", p{n}: int"));
    let args = each(|n| format!(", {n}"));
    let callee = format!("proc f(a: int{params}) {{ printi(p{}); }}", SIZE - 1);
    prints(&(callee + &in_main(&format!("f(0{args});"))), SIZE - 1);
}

#[test]
fn many_procedures() {
    let chain = each(|n| format!("proc p{n}() {{ p{}(); }}", n + 1));
    prints(&format!("{chain} proc p{SIZE}() {{ printi(7); }} {}", in_main("p0();")), 7);
}

#[test]
fn chained_synonyms_in_either_order() {
    let main = in_main("var y: t0; y := 7; printi(y);");
    let synonym = |n: usize| format!("type t{n} = t{};", n + 1);
    for chain in [each(synonym), each(|n| synonym(SIZE - 1 - n))] {
        prints(&format!("{chain} type t{SIZE} = int; {main}"), 7);
    }
}

#[test]
fn a_long_cycle_of_synonyms() {
    let cycle = each(|n| format!("type t{n} = t{};\n", (n + 1) % SIZE));
    let shown = with_input(&["check", "-"], cycle + &in_main("")).err;
    assert_eq!(shown.matches("error[E105]").count(), 100);
    assert!(shown.ends_with(&format!("note: {} more errors are not shown\n", SIZE - 100)));
}

#[test]
#[ignore = "long"]
fn many_errors_are_counted_and_only_the_shown_ones_get_suggestions() {
    let locals = each(|n| format!("var v{n}a: int;\n"));
    let uses = each(|n| format!("v{n}b := 1;\n"));
    let errors = json_diagnostics(&in_main(&(locals + &uses)));
    assert_eq!(errors.len(), SIZE);
    assert_eq!(errors[99]["help"], "did you mean `v99a`?");
    assert!(errors[100..].iter().all(|error| error["help"].is_null()));
}

#[test]
fn a_long_line_and_a_long_name_are_trimmed() {
    let name = "n".repeat(1_000_000);
    prints(&format!("proc {name}() {{ printi(7); }} {}", in_main(&format!("{name}();"))), 7);
    let shown =
        with_input(&["check", "-"], in_main(&format!("var {name}: int; {name}x := 1;"))).err;
    assert!(shown.contains("did you mean") && shown.len() < 1000, "{}", shown.len());
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let errors = json_diagnostics(&in_main(&"{".repeat(100_001)));
    assert_eq!((errors.len(), errors[0]["code"].as_str()), (1, Some("E097")));
}
