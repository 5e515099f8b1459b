//! What a rename changes, and what it refuses.

use serde_json::json;

use crate::client::Client;
use crate::language::server;
use crate::{URI, editing};

const TEXT: &str = "let a; let b;\nfn f(x) { a(x, pi); free; } # a\nfn g(a) { a; }\n";

#[test]
fn it_changes_one_declaration_and_its_uses() {
    let mut client = editing(TEXT);
    for (context, name, expected) in [
        ("{ |a(", "long", "let long; let b;\nfn f(x) { long(x, pi); free; } # a\nfn g(a) { a; }\n"),
        ("f(|x", "b", "let a; let b;\nfn f(b) { a(b, pi); free; } # a\nfn g(a) { a; }\n"),
        ("let |a", "a", TEXT),
    ] {
        let edit = client.rename(URI, context, name).unwrap();
        assert_eq!(client.edited(URI, &edit), expected);
    }
    assert_eq!(client.ask("prepareRename", URI, "(x|,")["placeholder"], "x");
}

#[test]
fn it_refuses_with_a_reason() {
    let mut client = editing(TEXT);
    for (context, name, reason) in [
        ("let |a", "b", "`b` would clash with another name: declared twice"),
        ("let |b", "a", "`a` would clash with another name: declared twice"),
        ("let |a", "x", "the use at 2:11 would be captured by the declaration at 2:6"),
        ("f(|x", "a", "`a` would capture the use of another `a` at 2:11"),
        ("f(|x", "pi", "`pi` would capture the use of another `pi` at 2:16"),
        ("f(|x", "free", "`free` would capture the use of another `free` at 2:21"),
        ("let |b", "pi", "`pi` would clash with another name: declared twice"),
        ("p|i", "tau", "`pi` is not declared in the text"),
        ("fr|ee", "bound", "`free` is not declared"),
        ("|let", "c", "there is no name here"),
    ] {
        assert_eq!(client.rename(URI, context, name).unwrap_err(), reason);
    }
    for name in ["", "fn", "1", "c d", " c", "c ", "c; let d", "c #", "c\r\n", "crash"] {
        let reason = client.rename(URI, "let |b", name).unwrap_err();
        assert!(reason.ends_with("is not a legal name here"), "{name:?}: {reason}");
    }
}

#[test]
fn it_leaves_no_use_behind_in_text_that_does_not_parse() {
    let mut client = editing("let a; let b;\nb; # b\nfn f() {\n  a(;\n}\n");
    let lost = "`a` stands at 4:3, in text that does not parse: mend that first";
    assert_eq!(client.rename(URI, "let |a", "c").unwrap_err(), lost);
    let edit = client.rename(URI, "let |b", "c").unwrap();
    assert_eq!(client.edited(URI, &edit), "let a; let c;\nc; # b\nfn f() {\n  a(;\n}\n");
}

#[test]
fn its_edits_name_the_version_if_the_client_checks_that() {
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut client = Client::in_memory(server).initialized(json!({ "capabilities": capabilities }));
    client.open(URI, "let a;");
    let edit = client.rename(URI, "|a", "b").unwrap();
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({ "uri": URI, "version": 1 }));
}
