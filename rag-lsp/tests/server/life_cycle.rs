//! The start, the end, and all that can go wrong in between.

use std::process::ExitCode;

use rag_lsp::Server;
use serde_json::{Value, json};

use crate::client::{Client, string};
use crate::language::{parse, server, toy};
use crate::{URI, editing};

fn code(client: &mut Client, method: &str, params: Value) -> i64 {
    client.request(method, params).unwrap_err().0
}

fn logged(client: &mut Client) -> String {
    string(&client.next("window/logMessage")["message"])
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut client = Client::in_memory(server);
    assert_eq!(code(&mut client, "shutdown", Value::Null), -32002);
    client.open(URI, "dropped;");
    let mut client = client.initialized(json!({ "capabilities": { "general": 7 } }));
    assert_eq!(code(&mut client, "initialize", json!({})), -32600);
    let document = json!({ "textDocument": { "uri": URI } });
    assert_eq!(code(&mut client, "textDocument/foldingRange", document.clone()), -32602);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(&mut client, "textDocument/foldingRange", document), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.take().unwrap().join().unwrap(), ExitCode::SUCCESS);
}

#[test]
fn ending_without_a_shutdown_is_a_failure() {
    let mut client = Client::in_memory(server);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.take().unwrap().join().unwrap(), ExitCode::FAILURE);
    assert_eq!(editing("a;").leave(), ExitCode::FAILURE);
}

#[test]
fn only_what_the_language_provides_is_advertised_and_served() {
    let bare =
        |input, output| Server::<toy::Language>::new("toy", "toy", parse).serve(input, output);
    let mut client = Client::in_memory(bare).initialized(json!({}));
    let providers = |client: &Client| -> Vec<String> {
        let keys = client.capabilities.as_object().unwrap().keys();
        keys.filter_map(|key| Some(key.strip_suffix("Provider")?.to_owned())).collect()
    };
    assert_eq!(providers(&client), ["codeAction", "foldingRange"]);
    assert_eq!(providers(&editing("")).len(), 13);
    client.open(URI, "let;");
    assert_eq!(client.messages(URI), ["0:3 syntax error"]);
    let params = client.at(URI, "|let");
    assert_eq!(code(&mut client, "textDocument/hover", params), -32601);
}

#[test]
fn faulty_messages_get_answers() {
    let mut client = editing("let a; a;");
    assert_eq!(code(&mut client, "$/unknown", Value::Null), -32601);
    client.notify("unknown", Value::Null);
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    client.send("{ not json");
    assert_eq!(client.finish(Value::Null).unwrap_err().0, -32700);
    client.send("[]");
    assert_eq!(client.finish(Value::Null).unwrap_err().0, -32600);
    client.send(json!({ "id": 1_i64 << 40, "method": "shutdown" }));
    assert_eq!(client.finish(1_i64 << 40).unwrap_err().0, -32600);
    client.send(json!({ "id": "text", "method": "workspace/symbol", "params": { "query": "z" } }));
    assert_eq!(client.finish("text"), Ok(json!([])));
    client.write(b"noise\r\n\r\n\xffContent-Length: many\r\n\r\n");

    let at = |line: i64, character: i64| json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } });
    assert_eq!(code(&mut client, "textDocument/hover", at(-1, 0)), -32602);
    assert_eq!(code(&mut client, "textDocument/hover", json!(3)), -32602);
    assert_eq!(client.request("textDocument/hover", at(9, 0)), Ok(Value::Null));
    assert_eq!(client.request("textDocument/hover", at(0, 1 << 40)), Ok(Value::Null));
    client.change("file:///unknown", json!([]));
    assert!(logged(&mut client).contains("file:///unknown is not open"));
    client.notify("textDocument/didOpen", json!({}));
    assert!(logged(&mut client).contains("wrong parameters"));
    assert_eq!(client.definition(URI, "; |a"), "0:4");

    client.write(b"Content-Length: 99999999999999999\r\n\r\n{");
    assert_eq!(client.leave(), ExitCode::FAILURE);
}

#[test]
fn the_server_outlives_its_language() {
    let mut client = editing("let a; a;\nb;\n");
    for (name, cause) in [
        ("crash", "the parser crashes"),
        ("explode", "an equation explodes"),
        ("circle", "`circle`"),
    ] {
        client.replace(URI, "b", name);
        let shown = client.messages(URI);
        assert!(shown.len() == 1 && shown[0].contains(cause), "{shown:?}");
        assert!(logged(&mut client).contains(cause));
        client.ask_of_file("documentSymbol", URI);
        client.replace(URI, name, "b");
        assert_eq!(client.messages(URI), ["1:0 no b"]);
        assert_eq!(client.definition(URI, "; |a"), "0:4");
    }
    client.replace(URI, "b", "explode");
    let mut params = client.at(URI, "let |a");
    params["newName"] = "c".into();
    assert_eq!(code(&mut client, "textDocument/rename", params), -32603);
}

#[test]
fn closing_takes_the_diagnostics_back() {
    let mut client = editing("b;");
    assert_eq!(client.messages(URI), ["0:0 no b"]);
    client.close(URI);
    let published = client.next("textDocument/publishDiagnostics");
    assert_eq!(published, json!({ "uri": URI, "diagnostics": [] }));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_process_of_its_client() {
    use std::process::{Command, Stdio};
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::in_memory(server).initialized(json!({ "processId": editor.id() }));
    client.open(URI, "a;");
    assert_eq!(client.messages(URI), ["0:0 no a"]);
    editor.wait().unwrap();
    assert_eq!(client.server.take().unwrap().join().unwrap(), ExitCode::FAILURE);
}
