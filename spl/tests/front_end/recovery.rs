use crate::{covered, errors, in_main};

/// A mistake, its code, the text that it points at, and a part of its message or help.
type Mistake = (&'static str, &'static str, &'static str, &'static str);

const IN_STATEMENTS: &[Mistake] = &[
    ("printc(‘a’);", "E099", "‘a’", "plain apostrophe"),
    ("printc(’\\n’);", "E099", "’\\n’", "curly quote"),
    ("printc('a’);", "E099", "'a’", "curly quote"),
    ("printc(“hi”);", "E099", "“hi”", "no string literals"),
    ("printc(\"a; {b}!\");", "E099", "\"a; {b}!\"", "printc('a')"),
    ("printc(\"open);", "E099", "\"open", "no string literals"),
    ("printc('ab');", "E099", "'ab'", "one character"),
    ("printc('');", "E099", "''", "empty"),
    ("printc('a);", "E099", "'a", "not closed"),
    (r"printc('\'');", "E099", r"'\''", "write `'''`"),
    (r"printc('\\');", "E099", r"'\\'", r"write `'\'`"),
    ("x := 1 – 2;", "E099", "–", "write `-`"),
    ("x := −2;", "E099", "−", "long dash"),
    ("x := a % b;", "E099", "%", "remainder"),
    ("größe := 1;", "E099", "öße", "ASCII letters"),
    ("\x1b x := 1;", "E099", "\x1b", "U+001B"),
    ("if (a != b) { ; } else { ; }", "E099", "!=", "write `#`"),
    ("if (a < b && c < d) x := 1; else x := 2;", "E099", "&&", "several `if`"),
    ("if (a == b) x := 1; else x := 2;", "E100", "==", "write `=`"),
    ("while (a <> b) { ; }", "E100", "<>", "write `#`"),
    ("x[1] = 1;", "E100", "=", "write `:=`"),
    ("/* it's\n a * comment! */ x := 1;", "E100", "/* it's\n a * comment! */", "`//`"),
    ("IF (a < b) { ; } else { ; }", "E100", "IF", "write `if`"),
    ("If (a < b)\n x := 1;\n else x := 2;", "E100", "If", "write `if`"),
    ("if (a < b) { ; } ELSE { ; }", "E100", "ELSE", "write `else`"),
    ("VAR x: int; var y: int;", "E100", "VAR", "write `var`"),
    ("var x: ARRAY [2] OF int;", "E100", "ARRAY", "write `array`"),
    ("var x: array [2] Of int;", "E100", "Of", "write `of`"),
    ("var type: int;", "E100", "type", "found `type`"),
    ("int x; var y: int;", "E100", "x", "expected `:=` or `(`"),
    ("x := 0x100000000;", "E098", "0x100000000", "32 bits"),
    ("x := 0X1F;", "E100", "0X1F", "neither a number nor a name"),
    ("x := 0x;", "E100", "0x", "neither a number nor a name"),
    ("x := 1\n y := 2;", "E100", "", "add `;`"),
    ("if (a < b) x := 1 else x := 2;", "E100", "", "add `;`"),
    ("if (a < b) x := ; else x := 2;", "E100", ";", "an expression"),
    ("if a < b { ; } else { ; }", "E100", "a", "expected `(`"),
    ("if (a < b { ; } else { ; }", "E100", "{", "expected `)`"),
    ("if (a < b) { ; }; else { ; }", "E100", "else", "no `if`"),
    ("f(1; 2);", "E100", ";", "`,` or `)`"),
    ("(x) := 1;", "E100", "(", "a statement"),
    ("type T = int;", "E100", "type", "inside a procedure"),
    ("f(); var late: int;", "E100", "var", "start of the procedure"),
];

const HABITS: &[Mistake] = &[
    ("for (i := 0; i < 3; i := i + 1) { f(i); }", "E100", "for", "use `while`"),
    ("for (int i = 0; i != (3); i++) f(i);", "E100", "for", "use `while`"),
    ("for (i := 0;\n i < 3;\n i += 1)\n if (a < b) f(i); else ;", "E100", "for", "use `while`"),
    ("for (;;) ;", "E100", "for", "use `while`"),
    ("for i := 1 to 3 do f(i);", "E100", "for", "use `while`"),
    ("for i in 0..3 { f(i); }", "E100", "for", "use `while`"),
    ("do { f(); } while (a < b);", "E100", "do", "at least once"),
    ("do x := 1; while (a < b);", "E100", "do", "at least once"),
    ("while (a < b) do { f(); }", "E100", "do", "write `while (a < b) {"),
    ("if (a < b) then x := 1; else x := 2;", "E100", "then", "write `if"),
    ("return;", "E100", "return", "`ref` parameter"),
    ("return n * f(n - 1);", "E100", "return", "`ref` parameter"),
    ("return (a) + b;", "E100", "return", "`ref` parameter"),
    ("return -1", "E100", "return", "`ref` parameter"),
    ("if (a < b) return 1; else x := 2;", "E100", "return", "`ref` parameter"),
    ("while (a < b) { if (a = 1) break; }", "E100", "break", "done = 0"),
    ("while (a < b) { continue }", "E100", "continue", "`else`"),
    ("x := square(2);", "E100", "square", "`square(..., result);`"),
    ("printi(1 + g(2, h(3)));", "E100", "g", "has no value"),
    ("a[g()] := 1;", "E100", "g", "has no value"),
    ("if (even(n) = 1) x := 1; else x := 2;", "E100", "even", "has no value"),
    ("count++;", "E100", "++", "`count := count + 1;`"),
    ("a[i]--;", "E100", "--", "`a[i] := a[i] - 1;`"),
    ("++i;", "E100", "++", "`i := i + 1;`"),
    ("--i;", "E100", "--", "`i := i - 1;`"),
    ("a[i++] := 1;", "E100", "++", "of its own"),
    ("x := ++i;", "E100", "++", "of its own"),
    ("x := i--;", "E100", "--", "of its own"),
    ("while (i-- > 0) { ; }", "E100", "--", "of its own"),
    ("sum += 2;", "E100", "+=", "`sum := sum + (...);`"),
    ("a[0] /= 2;", "E100", "/=", "`a[0] := a[0] / (...);`"),
    ("x %= 2;", "E099", "%", "a - a / b * b"),
    ("x := a mod b;", "E100", "mod", "a - a / b * b"),
    ("if ((a < b) && (c < d) && e < f) { ; }", "E099", "&&", "`if (a < b) if (c < d)"),
    ("while (a < b || c < d) { ; }", "E099", "||", "ok := 1"),
    ("if (a < b and c < d) { ; }", "E100", "and", "`if (a < b) if (c < d)"),
    ("var i: int := 0; var j: int;", "E100", ":=", "`i := ...;`"),
    ("var i = 0;", "E100", "=", "`var i: int;`"),
    ("var a: T = {{1, 2}, {3, 4}}; var j: int;", "E100", "=", "in its declaration"),
    ("var a, b: int; var j: int;", "E100", ",", "`var a: int; var"),
    ("var a: int, b: int;", "E100", ",", "only one variable"),
    ("int n;", "E100", "n", "`var n: int;`"),
];

const IN_GLOBALS: &[Mistake] = &[
    (
        "proc f() { if (a < b) { f(); else { f(); } } type T = int;",
        "E100",
        "else",
        "missing `{` or `}`",
    ),
    ("PROC f() { f(); }", "E100", "PROC", "write `proc`"),
    ("Type T = int;", "E100", "Type", "write `type`"),
    ("porc f() { f(); }", "E100", "porc", "did you mean `proc`"),
    ("typ T = int;", "E100", "typ", "did you mean `type`"),
    ("var g: int;", "E100", "var", "no global variables"),
    ("type T := int;", "E100", ":=", "expected `=`"),
    ("type T = int", "E100", "", "add `;`"),
    ("proc f(REF a: int) { ; }", "E100", "REF", "write `ref`"),
    ("proc f(a: int; b: int) { ; }", "E100", ";", "`,` or `)`"),
    ("proc f(var a: int) { ; }", "E100", "var", "expected a name"),
    ("proc f(): int { ; }", "E100", ":", "ref result"),
    ("proc f() -> int { ; }", "E100", "-", "ref result"),
    ("proc f() int { ; }", "E100", "int", "ref result"),
    ("int f(int n) { return n; }", "E100", "int", "no result type"),
    ("proc f(a, b: int) { ; }", "E100", ",", "`a: int, "),
    ("proc f()\n if (a < b) { ; }\n f();\n}", "E100", "if", "expected `{`"),
    ("proc f() { while (a < b) { { ;", "E100", "proc", "expected `}`"),
    ("proc f() { ;\ntype T = int;", "E100", "type", "close the procedure"),
    ("proc f() { ; } f(); f(); }", "E100", "f", "`proc` or `type`"),
];

/// The mistake gives one error, and the `+` that follows it in `text` is still found.
fn check(text: &str, &(_, code, place, words): &Mistake) {
    let errors = errors(text);
    let [first, second] = &errors[..] else { panic!("{text}\n{errors:#?}") };
    assert_eq!(
        (first.code.to_string().as_str(), covered(text, first.span)),
        (code, place),
        "{text}"
    );
    assert!(
        format!("{} {}", first.message, first.help.as_deref().unwrap_or("")).contains(words),
        "{text}\n{first:#?}"
    );
    assert_eq!(covered(text, second.span), "+", "{text}");
}

#[test]
fn a_mistake_in_a_statement_is_named_once_and_hides_no_other() {
    for mistake in IN_STATEMENTS {
        check(&in_main(&format!("{}\nf(+1);", mistake.0)), mistake);
    }
}

#[test]
fn a_habit_of_another_language_gets_one_error_with_the_way_of_spl() {
    for habit in HABITS {
        check(&in_main(&format!("{}\nf(+1);", habit.0)), habit);
        assert!(errors(&in_main(habit.0))[0].help.is_some(), "{}", habit.0);
    }
}

#[test]
fn the_words_of_habits_stay_names() {
    assert_eq!(errors(&in_main("for := 1; do(2); return[0] := --break; for(and, mod);")), []);
    for slip in ["for := ;", "do(1,);", "return[] := 1;"] {
        assert!(errors(&in_main(slip))[0].message.starts_with("expected an expression"), "{slip}");
    }
}

#[test]
fn a_mistake_in_the_body_of_a_foreign_loop_is_found() {
    for text in ["for (;;) { f(+1); }", "do f(+1); while (a < b);"].map(in_main) {
        assert_eq!(covered(&text, errors(&text)[1].span), "+");
    }
}

#[test]
fn a_mistake_in_a_declaration_is_named_once_and_hides_no_other() {
    for mistake in IN_GLOBALS {
        check(&format!("{}\n{}", mistake.0, in_main("f(+1);")), mistake);
    }
}

#[test]
fn a_word_unlike_any_keyword_gets_no_suggestion() {
    for word in ["function", "crop", "p", &"proc".repeat(100_000)] {
        assert_eq!(errors(&format!("{word} f() {{}}"))[0].help, None);
    }
}

#[test]
fn a_program_that_is_cut_off_has_one_error() {
    let text = "type T = array [2] of int; proc f(ref a: T, b: int) { var x: int; if (a[0] < -(b + 1)) { f(a, 1); } else while (x # 1) x := 'a'; }";
    for end in text.find("proc").unwrap() + 1..text.len() {
        assert_eq!(errors(&text[..end]).len(), 1, "{}", &text[..end]);
    }
    assert_eq!(errors("proc f() { /* never closed }").len(), 1);
}
