//! The server of `modules`, through pipes, on 10,000 files of which the open one needs ten.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rag_core::Options;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::{Meter, Row, Side};
use crate::workloads::client::Client;
use crate::workloads::modules::{RING, Tree, ast, errors, on_demand, parse, text};

const FILES: usize = 10_000;
const OPEN: usize = FILES / 2;
/// The files that the open one needs. Each of them uses [`SHARED`].
const NEEDED: Range<usize> = OPEN..OPEN + RING;
const SHARED: &str = "shared";

pub(super) fn rows() -> Vec<Row> {
    let row = |name: &str, ours: fn(Rc<TempDir>) -> Side, measure: Measure| {
        // Both sides of a row run in one process, and share the files.
        let files = Rc::new(std::cell::LazyCell::new(|| Rc::new(folder())));
        let same_files = Rc::clone(&files);
        let rival = move || checking(Rc::clone(&same_files), measure);
        Row::new(name, move || ours(Rc::clone(&files)), "check of all files", rival).large(true)
    };
    vec![
        row("project/open", |folder| opening(folder, Measure::Time), Measure::Time),
        row("project/open-memory", |folder| opening(folder, Measure::Peak), Measure::Peak),
        row("project/references", finding_references, Measure::Time),
        row("project/rename", renaming, Measure::Time),
    ]
}

#[derive(Clone, Copy)]
enum Measure {
    Time,
    Peak,
}

impl Measure {
    fn of<T>(self, meter: &mut Meter, work: impl FnOnce() -> T) -> T {
        match self {
            Measure::Time => meter.time(work),
            Measure::Peak => meter.peak(work),
        }
    }
}

fn path(folder: &Path, file: usize) -> PathBuf {
    folder.join(format!("m{file}.defs"))
}

fn uri(path: &Path) -> String {
    format!("file://{}", path.display())
}

/// The open file starts with an error, and with the declaration of the shared name.
fn source(file: usize) -> String {
    let first = file - file % RING;
    let text = text(file, first..first + RING);
    match file {
        OPEN => text.replacen('\n', &format!("\ndef {SHARED} = {SHARED} unknown;\n"), 1),
        _ if NEEDED.contains(&file) => format!("{text}def user{file} = {SHARED};\n"),
        _ => text,
    }
}

fn folder() -> TempDir {
    let folder = TempDir::with_prefix("project").expect("a temporary folder can be made");
    for file in 0..FILES {
        fs::write(path(folder.path(), file), source(file)).expect("it can be written");
    }
    folder
}

/// What a command would do: one untracked tree of all files, built as they are read.
fn checking(folder: Rc<TempDir>, measure: Measure) -> Side {
    Box::new(move |meter: &mut Meter| {
        let (found, _tree) = measure.of(meter, || {
            let read =
                |file| fs::read_to_string(path(folder.path(), file)).expect("it can be read");
            let mut tree = Tree::new(ast::Project { files: Vec::new() });
            let list = rag_core::FieldsHandle::places(&tree.root()).files;
            tree.extend(list, (0..FILES).map(|file| parse(file, &read(file))))
                .expect("it is the root's");
            (errors(&tree), tree)
        });
        let found =
            Vec::from_iter(found.iter().map(|(file, _, message)| (*file, message.as_str())));
        assert_eq!(found, [(OPEN, "`unknown` is not defined")]);
    })
}

/// The client watches the files, as VS Code does. Gives the open file's diagnostics too.
fn open(folder: &Path) -> (Client, Value) {
    let mut client = Client::start(|input, output| on_demand(Options::new()).serve(input, output));
    let capabilities = json!({
        "window": { "workDoneProgress": true },
        "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
    });
    let params = json!({ "rootUri": uri(folder), "capabilities": capabilities });
    client.ask(&json!({ "id": 0, "method": "initialize", "params": params }));
    client.send(&json!({ "method": "initialized", "params": {} }));
    let document = json!({ "uri": uri(&path(folder, OPEN)), "version": 0, "text": source(OPEN) });
    client
        .send(&json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
    let published = client.wait_for(|message| message["params"]["version"] == 0);
    (client, published)
}

fn opening(folder: Rc<TempDir>, measure: Measure) -> Side {
    Box::new(move |meter: &mut Meter| {
        let (client, published) = measure.of(meter, || open(folder.path()));
        client.leave();
        let all = published["params"]["diagnostics"].as_array().expect("a list");
        assert_eq!(
            Vec::from_iter(all.iter().map(|it| &it["message"])),
            ["`unknown` is not defined"]
        );
    })
}

/// Asks about the shared name once all files are checked. `places` finds the URI of each mention.
fn asking(folder: Rc<TempDir>, method: &'static str, places: fn(&Value) -> Vec<&str>) -> Side {
    let (mut client, _) = open(folder.path());
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
    let expected = [OPEN].into_iter().chain(NEEDED).map(|file| uri(&path(folder.path(), file)));
    let expected = Vec::from_iter(expected);
    let params = json!({
        "textDocument": { "uri": uri(&path(folder.path(), OPEN)) },
        "position": { "line": 1, "character": 4 },
        "context": { "includeDeclaration": true },
        "newName": "common",
    });
    Box::new(move |meter: &mut Meter| {
        let _files = &folder;
        for _ in 0..3 {
            let answer = meter.time(|| {
                client.send(&json!({ "id": "own", "method": method, "params": params }));
                client.wait_for(|message| message["id"] == "own")
            });
            assert_eq!(places(&answer["result"]), expected, "{answer}");
        }
    })
}

fn finding_references(folder: Rc<TempDir>) -> Side {
    asking(folder, "textDocument/references", |locations| {
        locations.as_array().into_iter().flatten().filter_map(|it| it["uri"].as_str()).collect()
    })
}

fn renaming(folder: Rc<TempDir>) -> Side {
    asking(folder, "textDocument/rename", |edit| {
        let files = edit["changes"].as_object().into_iter().flatten();
        let each =
            files.flat_map(|(uri, edits)| edits.as_array().into_iter().flatten().map(move |_| uri));
        each.map(String::as_str).collect()
    })
}
