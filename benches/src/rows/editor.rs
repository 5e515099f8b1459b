//! From a client's keystroke to its diagnostics, through pipes to SPL's language server.

use serde_json::{Value, json};
use spl::linted::Tree;

use super::sample::parse;
use super::typing::{checking, program, slip, typed};
use crate::harness::{Meter, Row, Side};
use crate::workloads::client::Client;

pub(super) fn rows() -> Vec<Row> {
    vec![Row::new("lsp/keystroke", serving, "fresh check", || checking(slip))]
}

const URI: &str = "untitled:large";

/// The clock stops when the client has the bytes. The server finds warnings too; its rival does not.
fn serving() -> Side {
    let (text, statement) = program();
    let (keys, _) = slip(statement);
    let expected = typed(&text, &keys).map(|text| fresh_places(&text));
    let changes = keys.map(|(removed, key)| {
        let range =
            json!({ "start": position(&text, removed.start), "end": position(&text, removed.end) });
        json!([{ "range": range, "text": key }])
    });
    let mut client = Client::start(|input, output| spl::server().serve(input, output));
    let mut version = 0;
    client.ask(&json!({ "id": 0, "method": "initialize", "params": {} }));
    let document = json!({ "textDocument": { "uri": URI, "version": version, "text": text } });
    client.ask(&json!({ "method": "textDocument/didOpen", "params": document }));
    let mut press = move |changes: &Value| {
        version += 1;
        let document = json!({ "uri": URI, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        client.ask(&json!({ "method": "textDocument/didChange", "params": params }))
    };
    Box::new(move |meter: &mut Meter| {
        for _ in 0..5 {
            let answers = meter.time_each(2, || changes.each_ref().map(&mut press));
            assert_eq!(answers.map(|answer| published_places(&answer)), expected);
        }
    })
}

/// The code and the start of each diagnostic.
fn fresh_places(text: &str) -> Vec<Value> {
    let tree = Tree::new(parse(text));
    let source = spl::Source::decode("", text.as_bytes());
    let source = source.expect("the program is text");
    let all = [spl::diagnostics(tree.root(), spl::Target::default()), spl::warnings(&tree)];
    let place = |found: spl::Diagnostic| {
        let spl::Position { line, column } = source.position(found.span.start);
        json!([found.code.to_string(), { "line": line - 1, "character": column - 1 }])
    };
    all.into_iter().flatten().map(place).collect()
}

fn published_places(message: &[u8]) -> Vec<Value> {
    let message: Value = serde_json::from_slice(message).expect("the server sends JSON");
    let all = message["params"]["diagnostics"].as_array().expect("the server sends diagnostics");
    all.iter().map(|found| json!([found["code"], found["range"]["start"]])).collect()
}

fn position(text: &str, offset: usize) -> Value {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    json!({ "line": text[..offset].matches('\n').count(), "character": offset - line_start })
}
