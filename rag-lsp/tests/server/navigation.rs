//! Each feature, on text that parses.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, list, path_of, start, starts, string, uri_of};
use crate::language::server;
use crate::{URI, editing};

const TEXT: &str = "let a;
fn f(a, b) {
  f(a, pi);
  fn g() {
    b;
  } let c;
}
f(a, missing);
";

fn able(capabilities: Value) -> Client {
    let mut client = Client::in_memory(server).initialized(json!({ "capabilities": capabilities }));
    client.open(URI, TEXT);
    client
}

#[test]
fn diagnostics_have_codes_related_places_and_fixes() {
    let mut client = editing("let a;\r\nlet a;\r\n b;");
    let range = |line, from, to| json!({ "start": { "line": line, "character": from }, "end": { "line": line, "character": to } });
    let related =
        json!([{ "location": { "uri": URI, "range": range(0, 0, 6) }, "message": "first here" }]);
    assert_eq!(
        client.diagnostics(URI)[0],
        json!({ "range": range(1, 0, 6), "severity": 1, "source": "toy", "code": "2",
            "message": "declared twice", "relatedInformation": related })
    );
    assert!(client.actions(URI, "|let").iter().all(|action| action["kind"] != "quickfix"));
    let fix = &client.actions(URI, "| b")[0];
    assert_eq!(fix["title"], "Declare it");
    assert_eq!(client.edited(URI, &fix["edit"]), "let b;\r\nlet a;\r\nlet a;\r\n b;");
}

#[test]
fn names_lead_to_their_declarations_and_back() {
    let mut client = editing(TEXT);
    assert_eq!(client.definition(URI, "f(|a, pi"), "1:5");
    assert_eq!(client.definition(URI, "f(a|, missing"), "0:4");
    assert_eq!(client.definition(URI, "fn |f"), "1:3");
    for nowhere in ["p|i", "mis|sing", "|fn"] {
        assert_eq!(client.definition(URI, nowhere), "");
    }
    assert_eq!(starts(&client.ask("references", URI, "fn |f")), ["1:3", "2:2", "7:0"]);
    assert_eq!(starts(&client.ask("documentHighlight", URI, "|b;")), ["1:8", "4:4"]);
    let mut params = client.at(URI, "let |a");
    params["context"] = json!({ "includeDeclaration": false });
    assert_eq!(starts(&client.request("textDocument/references", params).unwrap()), ["7:2"]);
}

#[test]
fn hover_stays_text() {
    let plain = editing(TEXT).ask("hover", URI, "p|i");
    assert_eq!(plain["contents"], json!({ "kind": "plaintext", "value": "let pi" }));
    assert_eq!(start(&plain["range"]), "2:7");
    let mut client =
        able(json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    assert_eq!(client.ask("hover", URI, "  |f(")["contents"]["value"], "````toy\n```f\n````");
    assert_eq!(client.ask("hover", URI, "|{"), Value::Null);
}

#[test]
fn symbols_nest_if_the_client_can_show_that() {
    fn outline(symbols: &Value) -> String {
        let one = |it: &Value| format!("{}({})", string(&it["name"]), outline(&it["children"]));
        list(symbols).iter().map(one).collect()
    }
    let nested = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let symbols = able(json!({ "textDocument": nested })).ask_of_file("documentSymbol", URI);
    assert_eq!(outline(&symbols), "a()f(a()b()g()c())");
    assert_eq!(
        (start(&symbols[1]["range"]), start(&symbols[1]["selectionRange"])),
        ("1:0".into(), "1:3".into())
    );
    let flat = editing(TEXT).ask_of_file("documentSymbol", URI);
    assert_eq!(
        (&flat[4]["name"], &flat[4]["kind"], &flat[4]["containerName"]),
        (&json!("g"), &json!(12), &json!("f"))
    );
}

#[test]
fn workspace_symbols_come_from_the_editor_and_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let root = uri_of(folder.path());
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("ä b.toy", "fn onDisk(notLocal) {} undefined;");
    write("open.toy", "let outdated;");
    write(".hidden.toy", "let oh;");
    write("other.txt", "let other;");
    let mut client = Client::in_memory(server).initialized(json!({ "rootUri": root }));
    client.open(&format!("{root}/%6Fpen.toy"), "let opened; let a;");
    let mut search = || -> Vec<String> {
        let found = client.request("workspace/symbol", json!({ "query": "O" })).unwrap();
        let uri = |it: &Value| string(&it["location"]["uri"]).replace(&root, "");
        list(&found).iter().map(|it| format!("{} {}", string(&it["name"]), uri(it))).collect()
    };
    assert_eq!(search(), ["opened /%6Fpen.toy", "onDisk /%C3%A4%20b.toy"]);
    fs::remove_file(folder.path().join("ä b.toy")).unwrap();
    write("z.toy", "let broken; (");
    assert_eq!(search(), ["opened /%6Fpen.toy", "broken /z.toy"]);
    client.request("shutdown", Value::Null).unwrap();
    assert_eq!(client.unread.len(), 1, "only the open file has diagnostics");
}

#[test]
fn folds_leave_shared_lines_in_sight() {
    let folds = editing(TEXT).ask_of_file("foldingRange", URI);
    assert_eq!(folds, json!([{ "startLine": 1, "endLine": 6 }, { "startLine": 3, "endLine": 4 }]));
}

#[test]
fn semantic_tokens_follow_the_legend() {
    let mut client = editing("fn f(x) {\n  f(x, y);\n}");
    let legend = list(&client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]);
    let [f, x] = ["function", "variable"].map(|name| legend.iter().position(|it| it == name));
    let all = client.ask_of_file("semanticTokens/full", URI);
    assert_eq!(all["data"], json!([0, 3, 1, f, 1, 0, 2, 1, x, 1, 1, 2, 1, f, 0, 0, 2, 1, x, 0]));
    let range =
        json!({ "start": { "line": 1, "character": 3 }, "end": { "line": 9, "character": 0 } });
    let params = json!({ "textDocument": { "uri": URI }, "range": range });
    let some = client.request("textDocument/semanticTokens/range", params).unwrap();
    assert_eq!(some["data"], json!([1, 4, 1, x, 0]));
}

#[test]
fn completion_offers_each_visible_name_once() {
    let mut client = editing(TEXT);
    assert_eq!(client.completions(URI, "b|;"), ["a", "b", "g", "c", "pi", "f"]);
    assert_eq!(client.completions(URI, "missing);\n|"), ["pi", "a", "f"]);
    let items = list(&client.ask("completion", URI, "|let"));
    assert_eq!(
        (&items[0]["detail"], &items.last().unwrap()["label"]),
        (&json!("let pi"), &json!("let"))
    );
}

#[test]
fn signature_help_finds_the_innermost_call_and_its_argument() {
    let offsets = json!({ "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } });
    let help = able(json!({ "textDocument": { "signatureHelp": offsets } })).ask(
        "signatureHelp",
        URI,
        "a, |pi",
    );
    let parameters = json!([{ "label": [2, 3] }, { "label": [5, 6] }]);
    assert_eq!(help["signatures"], json!([{ "label": "f(a, b)", "parameters": parameters }]));
    let mut client = editing("fn f(a, b) {} fn g(c, d) {} f(g(pi, pi), pi); f(pi, pi);");
    for (context, expected) in
        [("g(pi,|", "g(c, d) 1"), ("pi)|,", "f(a, b) 0"), ("), |pi", "f(a, b) 1")]
    {
        let help = client.ask("signatureHelp", URI, context);
        let label = string(&help["signatures"][0]["label"]);
        assert_eq!(format!("{label} {}", help["activeParameter"]), expected);
    }
    assert_eq!(client.ask("signatureHelp", URI, "pi)|;"), Value::Null);
    assert_eq!(client.ask("signatureHelp", URI, "fn f(|"), Value::Null);
}

#[test]
fn an_attribute_is_explained_and_explored() {
    let mut client = able(json!({ "window": { "showDocument": { "support": true } } }));
    let actions = client.actions(URI, "|b;");
    let titles: Vec<_> = actions.iter().map(|action| string(&action["title"])).collect();
    assert_eq!(titles, ["Explain `decl`", "Explore the attributes"]);
    let mut run = |command: &Value| {
        let result = client.request("workspace/executeCommand", command.clone()).unwrap();
        let uri = string(&client.next("window/showDocument")["uri"]);
        (string(&result), fs::read_to_string(path_of(&uri)).unwrap())
    };
    let (explanation, shown) = run(&actions[0]["command"]);
    assert!(explanation.contains("lookup(\"b\")") && explanation.contains("2:9"), "{explanation}");
    assert_eq!(explanation, shown);
    assert!(run(&actions[1]["command"]).1.contains("no missing"));

    let mut command = actions[0]["command"].clone();
    command["arguments"][0]["attribute"] = "dekl".into();
    let (_, reason) = client.request("workspace/executeCommand", command).unwrap_err();
    assert!(reason.contains("has no attribute `dekl`") && reason.contains("`decl`"), "{reason}");
}

#[test]
fn a_client_that_opens_no_document_is_told_where_the_explanation_is() {
    let mut client = editing(TEXT);
    let command = client.actions(URI, "|b;")[0]["command"].clone();
    let explanation = client.request("workspace/executeCommand", command).unwrap();
    let message = string(&client.next("window/showMessage")["message"]);
    let path = message.strip_prefix("The explanation is in ").unwrap();
    assert_eq!(explanation, fs::read_to_string(path).unwrap());
    client.leave();
    assert!(!fs::exists(path).unwrap());
}
