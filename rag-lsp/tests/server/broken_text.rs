//! Text that does not parse, with a parser that gives up at the first error.

use serde_json::json;

use crate::client::string;
use crate::{URI, editing};

const BEFORE: &str = "fn first(p) {\n  p;\n}\nfn middle(q) {\n  let r;\n  ";
const AFTER: &str = "fn last(s) {\n  first(s);\n}\n";

#[test]
fn completion_and_navigation_go_on_around_a_mistake() {
    for broken in [
        "r|\n}\n",
        "first(|\n  q;\n}\n",
        "first(q, |);\n}\n",
        "let |\n  first(q);\n}\n",
        "r|\n",
        "|\n",
        "é|€ @\n  q q;\n  )\n}\n",
        "first(q,\n    |,\n    q);\n}\n",
    ] {
        let text = format!("{BEFORE}{}{AFTER}", broken.replace('|', ""));
        let mut client = editing(&text);
        assert!(client.messages(URI)[0].ends_with("syntax error"));
        let names = client.completions(URI, &format!("{BEFORE}{broken}"));
        assert!(
            ["q", "r", "first", "last"].iter().all(|name| names.contains(&name.to_string())),
            "{broken:?}: {names:?}"
        );
        assert!(!names.contains(&"p".to_owned()), "{broken:?}: {names:?}");
        assert_eq!(client.definition(URI, "|first(s)"), "0:3", "{broken:?}");
        assert_eq!(client.definition(URI, "|p;"), "0:9", "{broken:?}");
    }
}

#[test]
fn a_declaration_beyond_repair_costs_only_itself() {
    let mut client =
        editing(&format!("let a;\nfn (] {{\n{}}}}}\n{AFTER}a;\n", "  = =;\n".repeat(50)));
    assert_eq!(client.definition(URI, "}\n|a;"), "0:4");
    assert_eq!(client.definition(URI, "(|s);"), "53:8");
}

#[test]
fn each_keystroke_of_a_program_gets_its_names() {
    let mut client = editing("let a;\n");
    let typed = "fn f(x, y) {\n  let z;\n  f(a, z);\n}\n";
    for (at, key) in typed.char_indices() {
        let end = client.texts[URI].len();
        client.splice(URI, end..end, &key.to_string());
        let context = format!("{}|", client.texts[URI]);
        let names = client.completions(URI, &context);
        assert!(names.contains(&"a".to_owned()), "{context}: {names:?}");
        let is_in_body = (typed.find('{').unwrap()..typed.find('}').unwrap()).contains(&at);
        assert!(!is_in_body || names.contains(&"x".to_owned()), "{context}: {names:?}");
    }
    assert_eq!(client.messages(URI), [""; 0]);
}

#[test]
fn members_and_signatures_are_found_from_the_text() {
    let mut client = editing("fn f(a, b) { fn g(c) {} }\nf::g::\nf(',', (1, 2\nunknown::\n");
    assert_eq!(client.completions(URI, "f::|"), ["a", "b", "g"]);
    assert_eq!(client.completions(URI, "f::g::|"), ["c"]);
    assert_eq!(client.completions(URI, "unknown::|"), [""; 0]);
    let help = client.ask("signatureHelp", URI, "1, 2|");
    assert_eq!(string(&help["signatures"][0]["label"]), "f(a, b)");
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn no_request_fails_on_noise() {
    const PIECES: [&str; 15] =
        ["fn ", "let ", "a", "é", "(", ")", "{", "}", ";", ",", "\n", " ", "#", "::", "'"];
    let mut random = fastrand::Rng::with_seed(1);
    let mut client = editing("fn a(é) {\n  a(é);\n}\n");
    for _ in 0..300 {
        let text = &client.texts[URI];
        let at = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.ceil_char_boundary(at + random.usize(..4));
        client.splice(URI, at..end, random.choice(PIECES).unwrap());
        let params =
            json!({ "textDocument": { "uri": URI }, "position": client.position(URI, at) });
        for feature in [
            "completion",
            "signatureHelp",
            "hover",
            "documentSymbol",
            "foldingRange",
            "semanticTokens/full",
        ] {
            let answer = client.request(&format!("textDocument/{feature}"), params.clone());
            assert!(answer.is_ok(), "{feature} in {:?}: {answer:?}", client.texts[URI]);
        }
    }
}

#[test]
fn comments_get_no_help_and_disturb_none() {
    let mut client = editing("fn f(a, b) {}\nf('#' # one, two) f(\n  , ");
    assert_eq!(client.ask("completion", URI, "# one|"), json!([]));
    assert_eq!(client.ask("signatureHelp", URI, "two) f(|"), json!(null));
    assert_eq!(client.completions(URI, "'#' |"), ["pi", "f"]);
    assert_eq!(client.ask("signatureHelp", URI, "  , |")["activeParameter"], 1);
}
