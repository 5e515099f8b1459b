//! The server that loads the files that are needed, and checks the others when it has time.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use rag_core::Options;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::client::{Client, list, start, string, uri_of};
use super::{Editor, SHAPES, SIZES};
use crate::servers;

impl Editor {
    fn on_demand(options: Options, params: Value) -> Editor {
        let serve = move |input, output| servers::on_demand(options).serve(input, output);
        Editor::of(Client::in_memory(serve), params)
    }

    /// The library has the module `units`.
    fn with_library() -> (Editor, TempDir) {
        let library = tempfile::tempdir().unwrap();
        fs::write(library.path().join("units.defs"), "def metre = ;\ndef mile = metre nothing;")
            .unwrap();
        let settings = json!({ "modules": { "library": library.path() } });
        (Editor::on_demand(Options::new(), json!({ "initializationOptions": settings })), library)
    }

    /// Waits until the file's diagnostics have just these messages.
    #[track_caller]
    fn comes_to_show(&mut self, name: &str, expected: &[&str]) {
        let uri = self.uri(name);
        self.client
            .wait_for(|it| it["params"]["uri"] == uri && messages(&it["params"]) == expected);
        self.client.unread.retain(|it| it["params"]["uri"] != uri);
    }
}

fn messages(params: &Value) -> Vec<String> {
    list(&params["diagnostics"]).iter().map(|it| string(&it["message"])).collect()
}

#[test]
fn navigation_leads_into_the_library_and_no_edit_does() {
    let (mut editor, library) = Editor::with_library();
    let units = uri_of(&library.path().join("units.defs"));
    let main = editor.open("main.defs", "import units; def road = mile metre;");
    assert_eq!(editor.client.messages(&main), [""; 0]);
    let found = editor.client.ask("definition", &main, "|mile");
    assert_eq!((string(&found["uri"]), start(&found["range"])), (units.clone(), "1:4".into()));
    assert_eq!(editor.client.ask("hover", &main, "|mile")["contents"]["value"], "def mile");
    let uses = list(&editor.client.ask("references", &main, "|metre"));
    let mut places = editor.places(&uses);
    places.sort();
    assert_eq!(places, [format!("{units}:0:4"), format!("{units}:1:11"), "main.defs:0:30".into()]);

    let refusal = editor.client.rename(&main, "|mile", "league").unwrap_err();
    assert!(refusal.ends_with("units.defs belongs to a library, and is not edited"), "{refusal}");
    editor.client.open(&units, "def metre = ;");
    assert!(editor.client.rename(&units, "|metre", "m").unwrap_err().contains("library"));
    editor.comes_to_show("main.defs", &["`mile` is not defined"]);
}

#[test]
fn a_setting_and_the_folders_are_inputs() {
    let (mut editor, library) = Editor::with_library();
    editor.open("main.defs", "import units;");
    editor.comes_to_show("main.defs", &[]);
    let all = |editor: &mut Editor| editor.client.request("modules/all", Value::Null).unwrap();
    assert_eq!(all(&mut editor), json!(["main", "shapes", "sizes", "units"]));

    let settings = json!({ "settings": { "modules.library": "/nowhere" } });
    editor.client.notify("workspace/didChangeConfiguration", settings);
    editor.comes_to_show("main.defs", &["there is no module `units`"]);
    editor.write("extra.defs", "");
    editor.noticed("extra.defs");
    assert_eq!(all(&mut editor), json!(["extra", "main", "shapes", "sizes"]));

    let event = json!({ "added": [{ "uri": uri_of(library.path()) }], "removed": [] });
    editor.client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    editor.comes_to_show("main.defs", &[]);
    editor
        .client
        .wait_for(|it| it["params"]["diagnostics"][0]["message"] == "`nothing` is not defined");
}

#[test]
fn a_file_appears_changes_breaks_and_vanishes() {
    let mut editor = Editor::on_demand(Options::new(), json!({}));
    editor.open("main.defs", "import more; def a = b;");
    editor.comes_to_show("main.defs", &["there is no module `more`", "`b` is not defined"]);
    for (text, expected) in
        [("def c = ;", &["`b` is not defined"][..]), ("def b = ;\ndef = ;", &[])]
    {
        editor.write("more.defs", text);
        editor.noticed("more.defs");
        editor.comes_to_show("main.defs", expected);
    }
    editor.comes_to_show("more.defs", &["expected a name"]);
    fs::remove_file(editor.path("more.defs")).unwrap();
    // What cannot be read is as good as missing.
    fs::create_dir(editor.path("more.defs")).unwrap();
    editor.client.notify("textDocument/didSave", json!({}));
    editor.comes_to_show("main.defs", &["there is no module `more`", "`b` is not defined"]);
    editor.comes_to_show("more.defs", &[]);
}

#[test]
fn closed_files_follow_the_editors_text() {
    let mut editor = Editor::on_demand(Options::new(), json!({}));
    let sizes = editor.open("sizes.defs", &SIZES.replace("area", "space"));
    editor.comes_to_show("shapes.defs", &["`area` is not defined"]);
    editor.client.replace(&sizes, "space", "area");
    editor.comes_to_show("shapes.defs", &[]);
    editor.client.replace(&sizes, "def width", "def breadth");
    editor.comes_to_show("shapes.defs", &["`width` is not defined"]);
    editor.client.close(&sizes);
    editor.comes_to_show("shapes.defs", &[]);
}

#[test]
fn a_rename_reaches_files_that_nothing_has_loaded_and_leaves_no_trace() {
    let mut editor = Editor::on_demand(Options::new().budget(0), json!({}));
    editor.write("far/user.defs", "import sizes; def a = width;\r\n");
    editor.write("vendor/user.defs", "import sizes; def a = width;");
    let sizes = editor.open("sizes.defs", SIZES);
    let edit = editor.client.rename(&sizes, "def |width", "w").unwrap();
    let edited = edit["changes"].as_object().unwrap().keys();
    let edited = Vec::from_iter(edited.map(|uri| uri.replace(&editor.uri(""), "")));
    assert_eq!(edited, ["far/user.defs", "shapes.defs", "sizes.defs"]);
    assert_eq!(
        editor.client.rename(&sizes, "def |width", "square").unwrap_err(),
        "the use at shapes.defs:2:14 would be captured by the declaration at shapes.defs:3:5"
    );
    assert_eq!(list(&editor.client.ask("references", &sizes, "def |width")).len(), 4);
    editor.client.request("shutdown", Value::Null).unwrap();
    assert!(editor.client.unread.iter().all(|it| it["params"]["diagnostics"] == json!([])));
}

#[test]
fn a_rename_sees_a_change_that_keeps_the_time_and_the_length() {
    let mut editor = Editor::on_demand(Options::new(), json!({}));
    let sizes = editor.open("sizes.defs", SIZES);
    editor.comes_to_show("sizes.defs", &[]);
    let path = editor.path("shapes.defs");
    let time = path.metadata().unwrap().modified().unwrap();
    editor.write("shapes.defs", SHAPES.replace("= width", "=width "));
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    let edit = editor.client.rename(&sizes, "def |width", "w").unwrap();
    assert_eq!(start(&edit["changes"][editor.uri("shapes.defs")][0]["range"]), "1:12");
}

#[cfg(unix)]
#[test]
fn a_file_with_two_paths_follows_the_editor_and_is_not_edited_twice() {
    let mut editor = Editor::on_demand(Options::new(), json!({}));
    std::os::unix::fs::symlink("shapes.defs", editor.path("forms.defs")).unwrap();
    let main = editor.open("main.defs", "def a = forms.square;");
    editor.comes_to_show("main.defs", &[]);
    let shapes = editor.open("shapes.defs", &SHAPES.replace("square", "circle"));
    editor.comes_to_show("main.defs", &["`square` is not defined"]);
    editor.client.replace(&shapes, "circle", "square");
    editor.comes_to_show("main.defs", &[]);
    let refusal = editor.client.rename(&shapes, "|square", "s").unwrap_err();
    assert!(refusal.contains("is also loaded as"), "{refusal}");
    assert!(editor.client.rename(&main, "|square", "s").is_err());
}

#[test]
fn the_outline_is_filtered_and_a_fix_has_several_edits() {
    let mut editor = Editor::on_demand(Options::new(), json!({}));
    let main = editor.open("main.defs", "def _a = ;\ndef b = no._a no . b sizes.width;");
    let symbols = list(&editor.client.ask_of_file("documentSymbol", &main));
    assert_eq!(Vec::from_iter(symbols.iter().map(|it| string(&it["name"]))), ["b"]);
    let fix = &editor.client.actions(&main, "|no._a")[0];
    assert_eq!(editor.client.edited(&main, &fix["edit"]), "def _a = ;\ndef b = _a b sizes.width;");
}

/// With so few names, imports form cycles, and modules are missing.
fn random_text(rng: &mut Rng) -> String {
    let mut text =
        String::from_iter((0..rng.usize(..3)).map(|_| format!("import m{};", rng.u8(..40))));
    for name in 'a'..=rng.char('a'..='d') {
        let [simple, qualified] = [(); 2].map(|()| rng.char('a'..='e'));
        text += &format!("\ndef {name} = {simple} m{}.{qualified};", rng.u8(..40));
    }
    text
}

#[test]
fn with_any_budget_all_files_come_to_show_what_a_whole_project_does() {
    for (seed, budget) in [0, 100, usize::MAX].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let mut editor = Editor::on_demand(Options::new().budget(budget), json!({}));
        let mut texts = BTreeMap::new();
        let mut shown = BTreeMap::new();
        let open = editor.open("m0.defs", "");
        for round in 0..5 {
            for _ in 0..if round == 0 { 60 } else { 3 } {
                let name = format!("m{}.defs", rng.u8(1..40));
                texts.insert(name.clone(), random_text(rng));
                editor.write(&name, &texts[&name]);
                editor.noticed(&name);
            }
            texts.insert("m0.defs".to_owned(), random_text(rng));
            editor.client.change(&open, json!([{ "text": texts["m0.defs"] }]));
            editor.client.notify("textDocument/didSave", json!({}));
            let expected = errors_of_whole_project(&texts);
            while shown != expected {
                let params = editor.client.next("textDocument/publishDiagnostics");
                shown
                    .insert(string(&params["uri"]).replace(&editor.uri(""), ""), messages(&params));
                shown.retain(|_, messages| !messages.is_empty());
            }
        }
    }
}

fn errors_of_whole_project(texts: &BTreeMap<String, String>) -> BTreeMap<String, Vec<String>> {
    use crate::servers::modules::*;
    let files = texts.iter().map(|(name, text)| crate::parser::parse(name.as_ref(), text).unwrap());
    let tree = Tree::new(crate::syntax::ast::Project { files: files.collect() });
    let errors =
        |file: File<'_>| Vec::from_iter(file.errors().iter().map(|(_, message)| message.clone()));
    let all = texts.keys().cloned().zip(tree.root().files().iter().map(errors));
    all.filter(|(_, errors)| !errors.is_empty()).collect()
}
