//! Programs far deeper and wider than a thread's stack, or than quadratic work, would allow.

use crate::targets::assert_both_print;

const N: usize = 20_000;

fn each(part: impl Fn(usize) -> String) -> String {
    (0..N).map(part).collect()
}

fn in_main(body: &str) -> String {
    format!("proc main() {{ var x: int; x := 1; {body} printi(x); }}")
}

#[test]
fn a_long_sum() {
    assert_both_print(&in_main(&format!("x := 0{};", " + x".repeat(N))), &N.to_string());
}

#[test]
fn a_sum_nested_to_the_right() {
    let sum = format!("x := {}0{};", "x + (".repeat(N), ")".repeat(N));
    assert_both_print(&in_main(&sum), &N.to_string());
}

#[test]
fn many_signs() {
    assert_both_print(&in_main(&format!("x := 3 * {0}2 + {0}x;", "-".repeat(N + 1))), "-7");
}

#[test]
fn nested_blocks() {
    assert_both_print(&in_main(&format!("{}x := 2;{}", "{".repeat(N), "}".repeat(N))), "2");
}

#[test]
fn a_chain_of_else_ifs() {
    let chain = each(|at| format!("if (x = {}) x := {at}; else ", N - at));
    assert_both_print(&in_main(&format!("{chain};")), &(N - 1).to_string());
}

#[test]
fn nested_array_types() {
    let ty = "array [1] of ".repeat(N);
    let fixed = "[0]".repeat(N);
    let computed = "[i]".repeat(N);
    let body = format!("var a: {ty}int; var i: int; i := 0; a{fixed} := 5; printi(a{computed});");
    assert_both_print(&format!("proc main() {{ {body} }}"), "5");
}

#[test]
fn many_locals() {
    let locals = each(|at| format!("var v{at}: int;"));
    let stores = each(|at| format!("v{at} := {at};"));
    assert_both_print(&format!("proc main() {{ {locals} {stores} printi(v9000); }}"), "9000");
}

#[test]
fn many_parameters() {
    let params = each(|at| format!("v{at}: int, "));
    let args = each(|at| format!("{at}, "));
    let callee = format!("proc p({params}ref last: int) {{ last := v9000; }}");
    assert_both_print(&(callee + &in_main(&format!("p({args}x);"))), "9000");
}

#[test]
fn many_procedures() {
    let chain = each(|at| format!("proc p{at}() {{ p{}(); }}", at + 1));
    assert_both_print(&format!("{chain} proc p{N}() {{ printi(0); }} {}", in_main("p0();")), "01");
}
