#[path = "../../rag-lsp/tests/server/client.rs"]
mod client;

use client::{Client, starts};

use super::check;

/// Expects these messages, wherever they are.
#[track_caller]
fn fails(text: &str, expected: &[&str]) {
    let errors = check(text);
    let messages: Vec<_> =
        errors.iter().map(|error| error.split_once("error: ").unwrap().1).collect();
    assert_eq!(messages, expected);
}

#[track_caller]
fn passes(text: &str) {
    fails(text, &[]);
}

/// Expects just these classes to be cyclic, in every rotation of the declarations.
#[track_caller]
fn cyclic(declarations: &[&str], classes: &str) {
    let expected: Vec<_> = classes
        .chars()
        .map(|name| format!("the inheritance of `{name}` runs into a cycle"))
        .collect();
    let mut declarations = declarations.to_vec();
    for _ in 0..declarations.len() {
        declarations.rotate_left(1);
        let errors = check(&declarations.join(" "));
        let mut found: Vec<_> =
            errors.iter().map(|error| error.split_once("error: ").unwrap().1).collect();
        found.sort();
        assert_eq!(found, expected, "{declarations:?}");
    }
}

#[test]
fn the_sample_has_three_mistakes() {
    let expected = [
        "11:13: error: expected `Dashed`, found `Style`",
        "16:48: error: `plain` has no member `wide`",
        "18:1: error: the inheritance of `Knot` runs into a cycle",
    ];
    assert_eq!(check(super::SAMPLE), expected);
}

#[test]
fn cycles_are_found_from_wherever_they_are_entered() {
    cyclic(&["class A extends A {}", "A a; boolean t; t = a; a.x = t;"], "A");
    cyclic(
        &["class A extends B {}", "class B extends A {}", "class C extends A {}", "class D {}"],
        "ABC",
    );
    cyclic(&["class A extends B.N {}", "class B extends A.N {}"], "AB");
    cyclic(&["class A extends A.B { class B extends A {} }"], "AB");
    cyclic(&["class A extends A.B { class B extends C {} }", "class C {}"], "AB");
    // If `A` had the superclass `N.M`, it would inherit another `N`, which has no `M`.
    cyclic(
        &["class A extends A.B.M { class B extends N {} }", "class N { class M { class N {} } }"],
        "AB",
    );
    cyclic(&["class A { class B extends A { B b; } }", "A.B.B.B b; b.b = b;"], "");
    cyclic(
        &[
            "class A extends B.N {}",
            "class B extends C { class M extends A {} }",
            "class C { class N {} }",
        ],
        "",
    );
}

#[test]
fn syntax_errors_are_located() {
    assert_eq!(check("class {}"), ["1:7: error: expected a name, found `{`"]);
    assert_eq!(check("// é\nx = true"), ["2:9: error: expected `;`, found the end"]);
    assert_eq!(check("x = é;"), ["1:5: error: unexpected `é`"]);
    assert_eq!(check("\x1b"), [r"1:1: error: unexpected `\u{1b}`"]);
    fails(&" ".repeat(5 << 20), &["the program is longer than 4194304 bytes"]);
}

#[test]
fn a_program_may_stand_in_braces() {
    passes("{}");
    assert_eq!(check(&format!("{{{}}}", super::SAMPLE)), check(super::SAMPLE));
    fails("{ boolean x; } x = true;", &["expected the end, found `x`"]);
}

#[test]
fn any_line_end_counts_once_and_ends_a_comment() {
    for end in ["\r", "\r\n"] {
        assert_eq!(check(&super::SAMPLE.replace('\n', end)), check(super::SAMPLE));
    }
    assert_eq!(check("\u{feff}x = true;"), ["1:1: error: `x` is not declared"]);
}

#[test]
fn long_and_deep_programs() {
    let n = 10_000;
    let chain: String = (0..n).map(|i| format!("class C{i} extends C{} {{}}", i + 1)).collect();
    passes(&format!("{chain} class C{n} {{ C{n} x; }} C0 c; c.x = c;"));
    assert_eq!(check(&format!("{chain} class C{n} extends C0 {{}}")).len(), n + 1);
    passes(&format!("boolean x; {} x = x; {}", "class A {".repeat(n), "}".repeat(n)));
    passes(&format!("class A {{ A a; }} A a; a = a{};", ".a".repeat(n)));
    fails(&format!("a{} %", ".a".repeat(100_000)), &["unexpected `%`"]);
    fails(&format!("{} a = a; a %", "while(a)".repeat(50_000)), &["unexpected `%`"]);
}

/// Each of the classes `C0` to `Cn` extends the one before it, and has a variable `v0` to `vn`.
fn lineage(n: usize) -> String {
    let heirs = (1..=n).map(|i| format!("class C{i} extends C{} {{}} C{i} v{i};", i - 1));
    "class C0 {} C0 v0;".to_owned() + &heirs.collect::<String>()
}

#[test]
fn a_class_fits_each_of_its_ancestors_and_no_other() {
    let pairs = (0..=40).flat_map(|to| (0..=40).map(move |from| (to, from)));
    let statements: String = pairs.clone().map(|(to, from)| format!("v{to} = v{from};")).collect();
    let wrong = pairs.filter(|(to, from)| to > from);
    let errors =
        Vec::from_iter(wrong.map(|(to, from)| format!("expected `C{to}`, found `C{from}`")));
    fails(&(lineage(40) + &statements), &Vec::from_iter(errors.iter().map(String::as_str)));
}

#[test]
fn a_distant_ancestor_is_found_in_few_steps() {
    use super::picojava::*;
    let evaluations = |n: usize| -> u64 {
        let text = lineage(n) + &String::from_iter((0..n).map(|i| format!("v{i} = v{n};")));
        let options = rag_core::Options::new().profile(true);
        let tree = Tree::with_options(super::parser::parse(&text).unwrap(), options);
        assert!(tree.root().errors().is_empty());
        tree.profile().unwrap().rows().iter().map(|row| row.evaluations).sum()
    };
    assert!(evaluations(2000) < 20 * evaluations(200));
}

#[test]
fn a_message_cuts_a_long_name_short() {
    let name = "A".repeat(1000);
    let message = format!("expected `{}...`, found `boolean`", &name[..100]);
    fails(&format!("class {name} {{}} {name} a; a = true;"), &[&message]);
}

#[test]
fn the_scope_markers_serve_an_editor() {
    const URI: &str = "file:///nowhere/sample.pj";
    let client = Client::in_memory(|input, output| super::server::server().serve(input, output));
    let mut client = client.initialized(serde_json::json!({}));
    client.open(URI, super::SAMPLE);
    assert_eq!(client.messages(URI)[0], "10:12 expected `Dashed`, found `Style`");
    assert_eq!(client.definition(URI, "outline.|filled"), "3:24");
    assert_eq!(
        starts(&client.ask("references", URI, "class |Style")),
        ["3:8", "4:2", "7:23", "14:7"]
    );
    assert_eq!(client.ask("hover", URI, "= |plain")["contents"]["value"], "Circle.Style plain");

    let class = &client.ask("prepareTypeHierarchy", URI, "class |Circle")[0];
    let above = client.request("typeHierarchy/supertypes", serde_json::json!({ "item": class }));
    assert_eq!(above.unwrap()[0]["name"], "Shape");
    assert_eq!(starts(&client.ask("implementation", URI, "class |Style")), ["7:8"]);

    let inherited = ["Dashed", "outline", "visible", "Style", "style"];
    let outer = ["Shape", "Circle", "circle", "plain", "Knot", "boolean"];
    assert_eq!(client.completions(URI, "style = |outline"), [&inherited[..], &outer].concat());
    assert_eq!(client.completions(URI, "wide; |}")[..2], ["wide", "filled"]);

    let edit = client.rename(URI, "circle.|visible", "shown").unwrap();
    assert_eq!(client.edited(URI, &edit), super::SAMPLE.replace("visible", "shown"));
    let refusal = client.rename(URI, "Dashed |outline", "style").unwrap_err();
    assert_eq!(refusal, "`style` would capture the use of another `style` at 10:3");

    client.replace(URI, "  outline = style;", "  circle.outline.");
    assert_eq!(client.messages(URI), ["11:0 expected a name, found `}`"]);
    assert_eq!(client.completions(URI, "  circle.outline.|"), ["wide", "filled"]);
    assert_eq!(client.completions(URI, "  circle.|"), inherited);
}
