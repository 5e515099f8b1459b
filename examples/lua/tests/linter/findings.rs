//! What is found. Each line of a program ends in a comment with its codes, if it has any.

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
fn undefined_globals() {
    check(
        "a = 1 -- 111
        function b() end -- 111
        c.x[1] = 1 -- 112
        function d.e:f() return self end -- 112
        ;(c).x, ((c).y).z = 1, 2 -- 112 112
        ;(c or c).x, (c()).x, c[(c)] = 1, 2, (c).x -- 113 113 113 112 113 113
        g().x = h -- 113 113
        print(string.rep, { key = 1, [index] = 2 }, _ENV, ...) -- 113
        global = global.x -- 111 113",
    );
}

#[test]
fn scopes_start_and_end_as_the_manual_says() {
    check(
        "local a = a -- 113
        local function b() return b, a end
        local c = function() return c end -- 113
        for i = i, 2 do print(i) end -- 113
        for k in k do print(k) end -- 113
        repeat local done = b(c) until done
        do local inner = 1 print(inner) end
        return i, k, done, inner, self -- 113 113 113 113 113",
    );
}

#[test]
fn unused_variables() {
    check(
        "local a, _ = 1, 2 -- 211
        local function lonely() return lonely() end -- 211
        local ping
        local function pong() return ping() end -- 211
        function ping() return pong() end -- 211
        local t = {}
        function t:method(x, _y, _, ...) end -- 212 212 212
        for k, v in pairs(t) do print(v) end -- 213
        for i = 1, 2 do print() end -- 213",
    );
}

#[test]
fn the_last_of_two_parameters_is_meant() {
    check(
        "return function(a, -- 212
            a) -- 412
          return a
        end",
    );
}

#[test]
fn redefinition_and_shadowing() {
    check(
        "local v = 1 print(v)
        local v = 2 print(v) -- 411
        return function(a, b, c)
          print(v, a, b, c)
          local a = 1 print(a) -- 412
          for i, j, k in a do
            print(i, j, k)
            local i = 1 print(i) -- 413
            do local a, b, j = 1, 2, 3 print(a, b, j) end -- 421 422 423
            print(function(v, c, k, _) return v, c, k end) -- 431 432 433
          end
          function v:outer() function self:inner() return self end end -- 432
        end",
    );
}

#[test]
fn values_that_are_never_read() {
    check(
        "local a = 1 -- 311
        a = 2
        print(a)
        a = 3 -- 311
        local sum = 0
        while print(sum) do sum = 1 end
        local late = 1
        print(function() return late end)
        late = 2
        local each = 0 -- 311
        if print() then each = 1 else each = 2 end
        return each",
    );
}

#[test]
fn reads_before_any_value() {
    check(
        "local a, b, c
        print(a) -- 321
        a = 1
        for _ = 1, 2 do print(a, b) b = 1 end
        local function set() c = 1 end
        set()
        return c",
    );
}

#[test]
fn a_slot_carries_nothing_over_to_its_next_variable() {
    check(
        "while print() do
          do local a = 1 print(function() return a end) a = 2 end
          do local b print(b) b = 1 print(b) end -- 321
          do local c = 1 print(c) c = 2 end -- 311
          local function d() return d end
          print(d)
        end",
    );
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
fn unreachable_code() {
    check(
        "while print() do
          if print() then break else goto next end
          print(1) -- 511
          print(2)
          ::next::
        end
        if false then
          print(3) -- 511
        end
        while true do print() end
        print(4) -- 511",
    );
}

#[test]
fn bad_jumps_hold_the_warnings_back() {
    check(
        "local unused
        break -- 011
        goto nowhere -- 011
        ::top::
        while true do print(function() break end) end -- 011
        print(function() goto top end) -- 011
        do ::top:: end -- 011
        do ::inner:: end
        goto inner -- 011
        do goto finish local x ::finish:: end
        do goto finish local x ::finish:: print(x) end -- 011
        repeat goto finish local x ::finish:: until x -- 011
        print(function() return ... end) -- 011",
    );
}

#[test]
fn constants_are_not_assigned() {
    check(
        "local a <const>, b, c <close> = print()
        print(a, b, c)
        a, b = 1, 2 -- 011
        a.field = b
        return function() c = unknown return c end -- 011 113",
    );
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
