//! Texts that are no Go, or are very deep or very large.

use crate::check;

const DEEP: usize = 5_000;

fn only_error(text: impl AsRef<[u8]>) -> String {
    let [error] = &check(text)[..] else { panic!("there is not exactly one error") };
    error.split_once(": ").unwrap().1.to_owned()
}

#[test]
fn what_is_no_source_is_called_so() {
    assert_eq!(
        only_error(b"\x7fELF\0\0"),
        "syntax error: this is no Go source, as it holds a NUL byte"
    );
    assert_eq!(
        only_error(b"package p // \xff"),
        "syntax error: this is no Go source, as it is not UTF-8"
    );
    assert_eq!(only_error(""), "syntax error: expected `package` before the end of the file");
}

#[test]
fn a_malformed_phrase_is_a_syntax_error() {
    let expressions = r#"0x 0b2 09 1__0 1_ 1e 0x1.8 1p2 '' 'ab' '\400' '\ud800' "\q" "\'" "a a[] a[::] a[1:2:] f(a...,b) x.(type) #"#;
    let declarations = [
        "func f(a ...int, b int)",
        "func f() (...int)",
        "func f(a, b int, string)",
        "func () m()",
        "func (a, b T) m()",
        "func (T) m[P any]()",
        "func f[]()",
        "func f() { if x := 1 {} }",
        "func f() { a.b := 1 }",
        "type T struct{ []int }",
        "var x",
        "var x int; import \"a\"",
        "/* open",
    ];
    let variables = expressions.split(' ').map(|it| format!("var _ = {it}"));
    for text in variables.chain(declarations.map(String::from)) {
        assert!(only_error(format!("package p\n{text}\n")).starts_with("syntax error"), "{text}");
    }
}

#[test]
fn any_depth_works() {
    let nests = [
        ("var _ = ", "(", "1", ")", ""),
        ("var _ = ", "- ", "1", "", ""),
        ("var _ = ", "", "\"a\"", " + \"a\"", ""),
        ("var _ ", "[]*", "int", "", " = nil"),
        ("var _ ", "struct{ f ", "int", " }", ""),
        ("type T []T; var _ = T", "{", "", "}", ""),
        ("var _ = ", "func() { _ = ", "1", " }", ""),
        ("func f(b bool) int { ", "if b { return 1 } else ", "{ return 2 }", "", " }"),
    ];
    for (head, open, middle, close, tail) in nests {
        let [open, close] = [open, close].map(|it| it.repeat(DEEP));
        assert_eq!(
            check(format!("package p\n{head}{open}{middle}{close}{tail}")),
            [""; 0],
            "{head}"
        );
        assert_eq!(
            check(format!("package p\n{head}{open}{middle}{close} := (")).len(),
            1,
            "{head}"
        );
    }
}

fn chain(first: &str, link: impl Fn(usize, usize) -> String, last: &str) -> String {
    format!(
        "package p\n{first}\n{}{last}",
        String::from_iter((1..=80).map(|at| link(at, at - 1) + "\n"))
    )
}

#[test]
fn constants_that_double_end_at_a_limit() {
    for (first, operator) in [("3", '*'), ("1.5", '*'), ("\"ab\"", '+')] {
        let link = |new, old| format!("const c{new} = c{old} {operator} c{old}");
        assert!(
            only_error(chain(&format!("const c0 = {first}"), link, ""))
                .contains("cannot represent")
        );
    }
}

#[test]
fn generic_types_that_double_end_at_a_limit() {
    for equals in ["=", ""] {
        let link = |new, old| format!("type T{new}[P any] {equals} T{old}[T{old}[P]]");
        let errors =
            check(chain("type T0[P any] = struct{ a, b P }", link, "var _ T80[int] = T80[int]{}"));
        assert!(
            errors.len() <= 1 && errors.iter().all(|it| it.ends_with("more than 100000 parts")),
            "{errors:?}"
        );
    }
}

#[test]
fn an_interface_that_is_embedded_twice_is_read_once() {
    let link = |new, old| format!("type I{new}[P any] interface{{ I{old}[P]; I{old}[P] }}");
    let text = chain("type I0[P any] interface{ m() P }", link, "var _ string = I80[int](nil).m()");
    assert_eq!(only_error(text), "cannot use a value of type `int` as `string`");
}

#[test]
fn a_union_has_a_limit() {
    let terms = String::from_iter((1..DEEP).map(|length| format!(" | [{length}]int")));
    assert_eq!(
        only_error(format!("package p\ntype U interface{{ int{terms} }}")),
        "a union may have at most 100 terms"
    );
}

#[test]
fn types_that_double_are_compared_and_measured() {
    let link = |new, old| {
        format!("type (A{new} = struct{{ x, y A{old} }}; B{new} = struct{{ x, y B{old} }})")
    };
    let last = "var a A80\nvar _ = a == B80{}\nvar _ = unsafe.Sizeof(a)";
    assert_eq!(
        only_error(chain("import \"unsafe\"\ntype (A0 = int; B0 = int)", link, last)),
        "this type is too large"
    );
}
