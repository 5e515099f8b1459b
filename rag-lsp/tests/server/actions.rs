//! Which code actions a client gets, and in which form.

use serde_json::{Value, json};

use crate::URI;
use crate::client::{Client, list, string};
use crate::language::server;

fn editing(capabilities: Value) -> Client {
    let mut client = Client::in_memory(server).initialized(json!({ "capabilities": capabilities }));
    client.open(URI, "let a;\na;\nb;");
    client
}

#[test]
fn explanations_are_offered_on_request_and_their_kind_is_declared() {
    let literals = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } });
    let mut client = editing(json!({ "textDocument": { "codeAction": literals } }));
    let declared = &client.capabilities["codeActionProvider"]["codeActionKinds"];
    assert_eq!(*declared, json!(["quickfix", "source"]));
    for (line, context, expected) in [
        (1, json!({ "triggerKind": 2 }), ""),
        (1, json!({ "triggerKind": 1 }), "source source"),
        (2, json!({ "triggerKind": 2 }), "quickfix"),
        (2, json!({ "only": [""] }), "quickfix source source"),
        (2, json!({ "only": ["source"] }), "source source"),
        (2, json!({ "only": ["source.organizeImports"] }), ""),
    ] {
        let position = json!({ "line": line, "character": 0 });
        let range = json!({ "start": position, "end": position });
        let params = json!({ "textDocument": { "uri": URI }, "range": range, "context": context });
        let actions = list(&client.request("textDocument/codeAction", params).unwrap());
        let kinds: Vec<_> = actions.iter().map(|action| string(&action["kind"])).collect();
        assert_eq!(kinds.join(" "), expected, "{context}");
    }
}

#[test]
fn a_client_without_literals_gets_commands() {
    let mut client = editing(json!({ "textDocument": {}, "workspace": { "applyEdit": true } }));
    assert_eq!(client.capabilities["codeActionProvider"], true);
    let actions = client.actions(URI, "|b;");
    let commands: Value = actions.iter().map(|action| action["command"].clone()).collect();
    assert_eq!(commands, json!(["toy.fix", "toy.explain", "toy.explore"]));
    let declared = list(&client.capabilities["executeCommandProvider"]["commands"]);
    assert!(list(&commands).iter().all(|command| declared.contains(command)));

    client.request("workspace/executeCommand", actions[0].clone()).unwrap();
    let edit = client.next("workspace/applyEdit")["edit"].take();
    assert_eq!(client.edited(URI, &edit), "let b;\nlet a;\na;\nb;");
    assert!(client.request("workspace/executeCommand", actions[1].clone()).unwrap().is_string());

    client.replace(URI, "let a", "let c");
    let outdated = client.request("workspace/executeCommand", actions[0].clone());
    assert_eq!(outdated.unwrap_err().0, -32801);
}

#[test]
fn a_document_from_git_gets_no_fix() {
    let mut client = editing(json!({}));
    client.open("git:/a.toy?HEAD", "b;");
    assert!(client.actions("git:/a.toy?HEAD", "|b;").iter().all(|it| it["kind"] == "source"));
}
