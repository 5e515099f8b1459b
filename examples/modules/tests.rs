#[path = "../../rag-lsp/tests/server/client.rs"]
mod client;
mod edits;
mod on_demand;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use client::{Client, list, start, string, uri_of};
use serde_json::{Value, json};

use crate::servers;

const SHAPES: &str = include_str!("sample/shapes.defs");
const SIZES: &str = include_str!("sample/sizes.defs");

struct Editor {
    client: Client,
    folder: tempfile::TempDir,
}

impl Editor {
    fn new(capabilities: Value) -> Editor {
        Editor::with(json!({ "capabilities": capabilities }))
    }

    fn with(params: Value) -> Editor {
        Editor::of(
            Client::in_memory(|input, output| servers::listed().serve(input, output)),
            params,
        )
    }

    fn of(client: Client, mut params: Value) -> Editor {
        let editor = Editor { client, folder: tempfile::tempdir().unwrap() };
        editor.write("shapes.defs", SHAPES);
        editor.write("sizes.defs", SIZES);
        params["workspaceFolders"] = json!([{ "uri": editor.uri(""), "name": "sample" }]);
        Editor { client: editor.client.initialized(params), ..editor }
    }

    fn uri(&self, name: &str) -> String {
        format!("{}/{name}", uri_of(self.folder.path()))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn open(&mut self, name: &str, text: &str) -> String {
        let uri = self.uri(name);
        self.client.open(&uri, text);
        uri
    }

    fn noticed(&mut self, name: &str) {
        let changes = json!({ "changes": [{ "uri": self.uri(name), "type": 2 }] });
        self.client.notify("workspace/didChangeWatchedFiles", changes);
    }

    /// Expects the next publications to be just these, each a file with its messages.
    #[track_caller]
    fn shows(&mut self, expected: &[(&str, &[&str])]) {
        let shown = expected.iter().map(|_| {
            let params = self.client.next("textDocument/publishDiagnostics");
            let messages = list(&params["diagnostics"]).into_iter().map(|it| it["message"].clone());
            (string(&params["uri"]), messages.collect())
        });
        let shown: BTreeMap<String, Value> = shown.collect();
        assert_eq!(
            shown,
            expected.iter().map(|(name, all)| (self.uri(name), json!(all))).collect()
        );
    }

    fn places(&self, locations: &[Value]) -> Vec<String> {
        let file = |it: &Value| string(&it["uri"]).replace(&self.uri(""), "");
        locations.iter().map(|it| format!("{}:{}", file(it), start(&it["range"]))).collect()
    }
}

#[test]
fn navigation_crosses_a_cycle_of_imports_into_files_that_are_not_open() {
    let mut editor = Editor::new(json!({}));
    let sizes = editor.open("sizes.defs", SIZES);
    editor.shows(&[("sizes.defs", &[])]);
    let found =
        ["shapes.|height", "import |shapes"].map(|it| editor.client.ask("definition", &sizes, it));
    assert_eq!(editor.places(&found), ["shapes.defs:1:4", "shapes.defs:0:0"]);
    let uses = list(&editor.client.ask("references", &sizes, "def |width"));
    assert_eq!(editor.places(&uses), ["shapes.defs:1:13", "sizes.defs:1:4", "sizes.defs:2:11"]);
    let all = ["width", "area", "height", "square", "shapes", "sizes"];
    assert_eq!(editor.client.completions(&sizes, "width = |;"), all);
    assert_eq!(editor.client.completions(&sizes, "shapes.|height"), ["height", "square"]);
    let symbols = editor.client.request("workspace/symbol", json!({ "query": "sq" })).unwrap();
    assert_eq!(editor.places(&[symbols[0]["location"].clone()]), ["shapes.defs:2:4"]);
}

#[test]
fn a_rename_reaches_every_file_and_minds_the_names_of_each() {
    let mut editor = Editor::new(json!({}));
    let sizes = editor.open("sizes.defs", SIZES);
    let shapes = editor.uri("shapes.defs");
    let client = &mut editor.client;
    client.texts.insert(shapes.clone(), SHAPES.to_owned());
    let edit = client.rename(&sizes, "def |width", "w").unwrap();
    assert_eq!(client.edited(&sizes, &edit), SIZES.replace("width", "w"));
    assert_eq!(client.edited(&shapes, &edit), SHAPES.replace("width", "w"));
    assert_eq!(
        client.rename(&sizes, "def |width", "square").unwrap_err(),
        "the use at shapes.defs:2:14 would be captured by the declaration at shapes.defs:3:5"
    );
    let refusal = client.rename(&sizes, "import |shapes", "forms").unwrap_err();
    assert_eq!(refusal, "`shapes` is not declared in the text");
}

#[test]
fn the_editors_text_counts_while_a_file_is_open() {
    let mut editor = Editor::new(json!({}));
    let sizes = editor.open("sizes.defs", &SIZES.replace("area", "space"));
    editor.shows(&[("shapes.defs", &["`area` is not defined"]), ("sizes.defs", &[])]);
    editor.client.replace(&sizes, "space", "area");
    editor.shows(&[("shapes.defs", &[]), ("sizes.defs", &[])]);
    // What parses in a file still serves the others.
    editor.client.replace(&sizes, "def area", "def half = shapes.\ndef area");
    editor.shows(&[("sizes.defs", &["expected a name"])]);
    assert_eq!(editor.client.completions(&sizes, "half = shapes.|"), ["height", "square"]);
    editor.client.splice(&sizes, 0..editor.client.texts[&sizes].len(), "def area = ;");
    editor.shows(&[("shapes.defs", &["`width` is not defined"]), ("sizes.defs", &[])]);
    editor.client.close(&sizes);
    editor.shows(&[("shapes.defs", &[]), ("sizes.defs", &[])]);
}

#[test]
fn files_appear_change_and_vanish_on_disk() {
    let watches =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::new(watches);
    assert!(editor.client.next("client/registerCapability").to_string().contains("**/*.defs"));

    editor.write("more/a.defs", "import b; def a = b;");
    editor.noticed("more/a.defs");
    editor.shows(&[("more/a.defs", &["there is no module `b`", "`b` is not defined"])]);
    editor.write("more/b.defs", "def c = ;");
    editor.noticed("more/b.defs");
    editor.shows(&[("more/a.defs", &["`b` is not defined"])]);
    editor.write("more/b.defs", "def b = ;");
    editor.noticed("more/b.defs");
    editor.shows(&[("more/a.defs", &[])]);

    editor.write("b.defs", "");
    editor.noticed("b.defs");
    editor.shows(&[("more/a.defs", &["`b` is not defined"])]);
    let twice = editor.client.next("textDocument/publishDiagnostics")["diagnostics"][0].clone();
    assert_eq!(
        editor.places(&[twice["relatedInformation"][0]["location"].clone()]),
        ["b.defs:0:0"]
    );

    fs::remove_dir_all(editor.path("more")).unwrap();
    editor.noticed("more");
    editor.shows(&[("more/a.defs", &[]), ("more/b.defs", &[])]);
}

#[test]
fn a_folder_leaves_the_workspace() {
    let mut editor = Editor::new(json!({}));
    editor.open("shapes.defs", "import sizes;");
    editor.shows(&[("shapes.defs", &[])]);
    let event = json!({ "added": [], "removed": [{ "uri": editor.uri(""), "name": "sample" }] });
    editor.client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    let shown = editor
        .client
        .wait_for(|it| it["params"]["diagnostics"][0]["range"]["start"]["character"] == 7);
    assert_eq!(shown["params"]["diagnostics"][0]["message"], "there is no module `sizes`");
}

#[test]
fn only_the_files_that_a_report_names_are_looked_at() {
    let mut editor = Editor::new(json!({}));
    let sizes = editor.open("sizes.defs", SIZES);
    editor.shows(&[("sizes.defs", &[])]);
    for name in ["a.o", ".hidden/b.defs", "named.defs", "unnamed.defs"] {
        editor.write(name, "");
    }
    for name in ["a.o", ".hidden", ".hidden/b.defs", "named.defs"] {
        editor.noticed(name);
    }
    let offered = editor.client.completions(&sizes, "width = |;");
    assert_eq!(offered[4..], ["named", "shapes", "sizes"]);
}

#[test]
fn colours_are_refreshed_when_another_file_changes_them() {
    const REFRESH: &str = "workspace/semanticTokens/refresh";
    let mut editor =
        Editor::new(json!({ "workspace": { "semanticTokens": { "refreshSupport": true } } }));
    let shapes = editor.open("shapes.defs", SHAPES);
    let sizes = editor.open("sizes.defs", SIZES);
    let before = editor.client.ask_of_file("semanticTokens/full", &shapes);
    for (old, new, is_felt) in [("def width", "def  width", false), ("def area", "def space", true)]
    {
        editor.client.replace(&sizes, old, new);
        editor.client.diagnostics(&sizes);
        let after = editor.client.ask_of_file("semanticTokens/full", &shapes);
        assert_eq!(after != before, is_felt);
        if is_felt {
            editor.client.next(REFRESH);
        }
        assert!(editor.client.unread.iter().all(|message| message["method"] != REFRESH));
    }
}
