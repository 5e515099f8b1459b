//! Work that a later message overtakes. The language says when it is at work, and waits there.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, Sender};

use rag_lsp::Source;
use serde_json::json;

use crate::URI;
use crate::client::Client;
use crate::language::{STEPS, described, parse, server};

/// More than a pipe and the reader's buffer hold, so once it is written, all before it has been read.
fn drain(client: &mut Client) {
    client.notify("padding", " ".repeat(2 << 20).into());
}

/// A server whose parser reports each text, and then waits for leave to go on.
fn gated() -> (Client, Receiver<String>, Sender<()>) {
    let (report, texts) = mpsc::channel();
    let (gate, leave) = mpsc::channel();
    let client = Client::in_memory(move |input, output| {
        let leave = std::rc::Rc::new(leave);
        let parser = move |source: Source<'_>| {
            report.send(source.text.to_owned()).unwrap();
            let _ = leave.recv();
            parse(source)
        };
        described(parser).serve(input, output)
    });
    (client.initialized(json!({})), texts, gate)
}

#[test]
fn a_burst_of_edits_is_checked_once_and_cancels_no_request() {
    let (mut client, texts, gate) = gated();
    client.open(URI, "let a; a; b;");
    assert_eq!(texts.recv().unwrap(), "let a; a; b;");
    let request = client.start("textDocument/definition", client.at(URI, "; |a"));
    client.replace(URI, "b", "c");
    client.replace(URI, "c", "d");
    drain(&mut client);
    drop(gate);
    assert!(client.finish(request).unwrap().is_object());
    let published = client.next("textDocument/publishDiagnostics");
    assert_eq!(
        (&published["version"], &published["diagnostics"][0]["message"]),
        (&json!(3), &json!("no d"))
    );
    assert_eq!(texts.try_iter().collect::<Vec<_>>(), ["let a; a; d;"]);
}

#[test]
fn a_request_is_cancelled_while_it_waits_or_runs() {
    let (mut client, texts, gate) = gated();
    client.open(URI, "let a; a;");
    gate.send(()).unwrap();
    client.diagnostics(URI);
    let mut params = client.at(URI, "let |a");
    params["newName"] = "b".into();
    let running = client.start("textDocument/rename", params.clone());
    assert_eq!(texts.iter().nth(1).unwrap(), "let b; b;");
    let waiting = client.start("textDocument/rename", params.clone());
    for id in [running, waiting] {
        client.notify("$/cancelRequest", json!({ "id": id }));
    }
    drain(&mut client);
    drop(gate);
    assert_eq!([running, waiting].map(|id| client.finish(id).unwrap_err().0), [-32800; 2]);
    assert_eq!(texts.try_iter().count(), 0);
    assert!(client.request("textDocument/rename", params).is_ok());
}

#[test]
fn a_rename_that_an_edit_overtakes_gives_no_edits() {
    let (mut client, texts, gate) = gated();
    client.open(URI, "let a; a;");
    gate.send(()).unwrap();
    client.diagnostics(URI);
    let mut params = client.at(URI, "let |a");
    params["newName"] = "b".into();
    let rename = client.start("textDocument/rename", params);
    assert_eq!(texts.iter().nth(1).unwrap(), "let b; b;");
    client.replace(URI, "let", "# a comment\nlet");
    drain(&mut client);
    drop(gate);
    assert_eq!(client.finish(rename).unwrap_err().0, -32801);
}

#[test]
fn a_reloaded_file_gets_its_diagnostics_again() {
    let (mut client, texts, gate) = gated();
    let document = json!({ "textDocument": { "uri": URI, "version": 0, "text": "a;" } });
    client.notify("textDocument/didOpen", document.clone());
    gate.send(()).unwrap();
    let first = client.next("textDocument/publishDiagnostics");
    client.open("untitled:busy", "");
    assert_eq!(texts.iter().nth(1).unwrap(), "");
    client.close(URI);
    client.notify("textDocument/didOpen", document);
    drain(&mut client);
    drop(gate);
    client.request("shutdown", json!(null)).unwrap();
    assert!(client.unread.iter().any(|message| message["params"] == first));
}

#[test]
fn an_analysis_without_end_is_stopped_by_an_edit_and_by_a_cancellation() {
    let await_analysis = || {
        let steps = STEPS.load(Ordering::Relaxed);
        while STEPS.load(Ordering::Relaxed) == steps {
            std::thread::yield_now();
        }
    };
    let mut client = Client::in_memory(server).initialized(json!({}));
    client.open(URI, "let a; a; b;");
    client.diagnostics(URI);
    client.replace(URI, "b", "endless");
    await_analysis();
    client.replace(URI, "endless", "c");
    assert_eq!(client.messages(URI), ["0:10 no c"]);

    let mut params = client.at(URI, "let |a");
    params["newName"] = "endless".into();
    let id = client.start("textDocument/rename", params);
    await_analysis();
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.finish(id).unwrap_err().0, -32800);
    assert_eq!(client.definition(URI, "; |a"), "0:4");
    assert!(client.unread.iter().all(|it| it["method"] != "window/logMessage"));
}
