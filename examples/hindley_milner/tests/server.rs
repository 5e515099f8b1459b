//! The language server.

#[path = "../../../rag-lsp/tests/server/client.rs"]
mod client;

use client::Client;
use serde_json::json;

const URI: &str = "file:///lists.hm";

fn editing(text: &str) -> Client {
    let client = Client::in_memory(|input, output| crate::server::server().serve(input, output));
    let mut client = client.initialized(json!({}));
    client.open(URI, text);
    client
}

#[test]
fn errors_and_types_follow_the_text() {
    let mut client = editing("wrap x = [x];\none = head (wrap 1) + 1;\n");
    assert_eq!(client.messages(URI), [""; 0]);
    assert_eq!(client.definition(URI, "(|wrap"), "0:0");
    assert_eq!(client.ask("hover", URI, "(|wrap")["contents"]["value"], "wrap : a -> [a]");
    let all =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1, "character": 0 } });
    let params = json!({ "textDocument": { "uri": URI }, "range": all });
    let hints = client::list(&client.request("textDocument/inlayHint", params).unwrap());
    let shown = hints
        .iter()
        .map(|it| format!("{}{}", it["position"]["character"], client::string(&it["label"])));
    assert_eq!(Vec::from_iter(shown), ["4: a -> [a]", "6: a"]);

    client.replace(URI, "[x]", "[[x]]");
    assert_eq!(client.messages(URI), ["1:6 expected `int`, found `[int]`"]);
    client.replace(URI, "[[x]]", "[[x");
    assert_eq!(client.messages(URI), ["0:12 expected `]`, found `;`"]);
}
