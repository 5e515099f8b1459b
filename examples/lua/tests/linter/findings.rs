//! What is found in programs that are generated or are hard to read. The others are in `cases`.
//! Each line here ends in a comment with its codes, if it has any.

use rag_lua::language::*;

#[track_caller]
fn check(text: &str) {
    let mut parser = rag_lua::parser();
    let tree = Tree::new(parser.parse(text));
    assert_eq!(parser.faults(), []);
    let line = |offset: usize| text[..offset].matches('\n').count();
    let report = tree.root().report().iter();
    let mut found = Vec::from_iter(report.map(|it| (line(it.range().start), it.code)));
    found.sort();
    let expected = text.lines().enumerate().flat_map(|(line, text)| {
        let codes = text.split_once("-- ").map_or("", |(_, codes)| codes).split_whitespace();
        codes.map(move |code| (line, code.parse().unwrap()))
    });
    let mut expected = Vec::from_iter(expected);
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_closure_counts_from_the_step_that_makes_it_at_any_depth() {
    let open = "print(function() ".repeat(37);
    let close = "end) ".repeat(37);
    check(&format!(
        "{open} local a = 1 -- 311
        a = 2
        {open} print(a) {close}
        a = 3 {close}"
    ));
}

#[test]
fn a_function_has_at_most_200_locals_in_scope() {
    let locals = |count: usize| format!("local _{}", ", _".repeat(count - 1)) + " = print()";
    check(&format!("{} local a = 1 a = 2 print(a) -- 311", locals(199)));
    check(&format!("{} local a = 1 a = 2 print(a) local _ = 1 -- 011", locals(200)));
    check(&format!("do {0} end {0} return function() {0} end", locals(200)));
    check(&format!("{} for _ = 1, 2 do end\nfor _ in print do end -- 011", locals(196)));
    check(&format!("function print:m(...) print(self, ...) {} end", locals(199)));
    check(&format!("function print:m() print(self) {} end -- 011", locals(200)));
    check(&format!("return function(_{}) end -- 011", ", _".repeat(200)));
}

#[test]
fn what_only_the_grammar_takes_is_an_error() {
    check("\n#!/usr/bin/lua -- 011");
    check(
        "function f(function) end -- 011
        t.goto = größe -- 011 011
        global x -- 011
        local <const> y = 1 -- 011
        local z <fixed> = 1 -- 011
        function f(...rest) end -- 011
        print(7ULL, 0xFFll, 2i, 0b1, 0xb1p-2, .5e3) -- 011 011 011 011
        print('\\255\\2555\\\\256\\u{7FFFFFFF}', [[\\256]], '\\256', '\\u{80000000}') -- 011 011
        local p <close>, q <const>, r <close> = nil -- 011
        print('a\\
          b', 'c\\z

          d', '\\\\')
        print('open -- 011
        ')",
    );
}

#[test]
fn long_and_deep_programs_are_checked() {
    const SIZE: usize = 2000;
    check(&format!("local a = 1 return a{}", " + a".repeat(SIZE)));
    check(&format!("{}print(x) -- 113\n{}", "do ".repeat(SIZE), "end ".repeat(SIZE)));
    check(&format!("local a = 1\n{}return a", "print(1)\n".repeat(SIZE) + "a = a + 1\n"));
}
