//! `go lsp` against gopls, each in a process of its own, on a file of 5,000 lines.

use std::path::Path;
use std::process::{Child, Command, Stdio};

use std::time::Duration;

use serde_json::{Value, json};

use crate::harness::{Meter, Row, Side, child};
use crate::workloads::client::Client;
use crate::workloads::go::{command, example, missing_gopls, module};

const KEYSTROKES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Opening,
    Keystroke,
    Peak,
}

pub(super) fn rows() -> Vec<Row> {
    let row = |name, measure| {
        let ours = move || serving(command(example()), "lsp", measure);
        let gopls = move || serving(command("gopls"), "serve", measure);
        Row::new(name, ours, "gopls", gopls).large(true).unless(missing_gopls)
    };
    vec![
        row("go/open", Measure::Opening),
        row("go/keystroke", Measure::Keystroke),
        row("go/server-memory", Measure::Peak),
    ]
}

fn serving(mut command: Command, verb: &str, measure: Measure) -> Side {
    let (folder, text) = module();
    command
        .arg(verb)
        .current_dir(folder.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut round = move |meter: &mut Meter| {
        let mut server = command.spawn().expect("it is installed");
        let (mut client, uri) = open(&mut server, folder.path(), &text);
        let times = if measure == Measure::Opening {
            Vec::new()
        } else {
            type_letters(&mut client, server.id(), &uri, &text)
        };
        server.kill().expect("it is still running");
        let usage = child::usage(server);
        match measure {
            // This includes the `go list` that gopls starts.
            Measure::Opening => meter.add_time(usage.processor_time),
            Measure::Keystroke => times.into_iter().for_each(|time| meter.add_time(time)),
            Measure::Peak => meter.add_bytes(usage.peak_bytes),
        }
    };
    // This fills the cache that gopls has on disk.
    round(&mut Meter::off());
    Box::new(round)
}

/// The file is opened with an error in its last line, so that both servers have something to send.
fn open(server: &mut Child, folder: &Path, text: &str) -> (Client, String) {
    let mut client = Client::of_process(server);
    let root = format!("file://{}", folder.display());
    let uri = format!("{root}/main.go");
    let params = json!({ "rootUri": root, "capabilities": {} });
    client.send(&json!({ "jsonrpc": "2.0", "id": 0, "method": "initialize", "params": params }));
    client.wait_for(|message| message["id"] == 0);
    notify(&mut client, "initialized", json!({}));
    let text = format!("{text}\nvar _ int = http.MethodGet\n");
    let document = json!({ "uri": uri, "languageId": "go", "version": 1, "text": text });
    notify(&mut client, "textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(faulty_lines(&mut client, 1), [text.lines().count() - 1]);
    (client, uri)
}

/// Each letter spoils a name in another function, and is deleted again. Gives the time of each key.
fn type_letters(client: &mut Client, server: u32, uri: &str, text: &str) -> Vec<Duration> {
    let places =
        text.lines().enumerate().filter_map(|(line, it)| Some((line, it.find(" && strings")?)));
    let keys = places.step_by(KEYSTROKES).flat_map(|place| [(place, false), (place, true)]);
    let mut before = child::processor_time(server);
    let press = |(((line, column), is_deletion), version): (((usize, usize), bool), u32)| {
        let [start, end] = [0, usize::from(is_deletion)]
            .map(|it| json!({ "line": line, "character": column + it }));
        let text = if is_deletion { "" } else { "q" };
        let change = json!({ "range": { "start": start, "end": end }, "text": text });
        let document = json!({ "uri": uri, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        notify(client, "textDocument/didChange", params);
        assert_eq!(faulty_lines(client, version).contains(&line), !is_deletion);
        let now = child::processor_time(server);
        now - std::mem::replace(&mut before, now)
    };
    keys.take(KEYSTROKES).zip(2..).map(press).collect()
}

fn notify(client: &mut Client, method: &str, params: Value) {
    client.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
}

fn faulty_lines(client: &mut Client, version: u32) -> Vec<usize> {
    let published = client.wait_for(|message| message["params"]["version"] == version);
    let all = published["params"]["diagnostics"].as_array().expect("a list").iter();
    all.map(|it| it["range"]["start"]["line"].as_u64().expect("a line") as usize).collect()
}
