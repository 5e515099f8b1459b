//! No edit rests on a text that is out of date, and no file is edited twice.

use std::fs;

use serde_json::{Value, json};

use super::client::{list, string};
use super::{Editor, SHAPES, SIZES};

impl Editor {
    /// Renames `width` to `w`, and gives where each edit starts.
    fn rename(&mut self, uri: &str) -> Result<Vec<String>, String> {
        let edit = self.client.rename(uri, "def |width", "w")?;
        let locations = edit["changes"].as_object().unwrap().iter().flat_map(|(uri, edits)| {
            list(edits).into_iter().map(move |it| json!({ "uri": uri, "range": it["range"] }))
        });
        Ok(self.places(&locations.collect::<Vec<_>>()))
    }

    /// With `sizes.defs` open and checked.
    fn at_work(params: Value) -> (Editor, String) {
        let mut editor = Editor::with(params);
        let sizes = editor.open("sizes.defs", SIZES);
        editor.shows(&[("sizes.defs", &[])]);
        (editor, sizes)
    }
}

const EACH_ONCE: [&str; 3] = ["shapes.defs:1:13", "sizes.defs:1:4", "sizes.defs:2:11"];

#[test]
fn a_rename_sees_changes_on_disk_that_nobody_has_reported() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    editor.write("shapes.defs", format!("\n// computes the area\n{SHAPES}"));
    editor.write("new.defs", "import sizes; def a = width;");
    assert_eq!(editor.rename(&sizes).unwrap()[..2], ["new.defs:0:22", "shapes.defs:3:13"]);
    fs::remove_file(editor.path("new.defs")).unwrap();
    assert_eq!(editor.rename(&sizes).unwrap()[0], "shapes.defs:3:13");

    editor.write("shapes.defs", format!("{SHAPES} def w = ;"));
    assert!(editor.rename(&sizes).unwrap_err().contains("would be captured"));
    editor.write("shapes.defs", SHAPES);
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
}

#[test]
fn a_change_is_seen_although_it_keeps_the_time_and_the_length() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    let path = editor.path("shapes.defs");
    let time = path.metadata().unwrap().modified().unwrap();
    editor.write("shapes.defs", SHAPES.replace("= width", "=width "));
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    assert_eq!(editor.rename(&sizes).unwrap()[0], "shapes.defs:1:12");
}

#[test]
fn navigation_leads_to_where_a_name_stands_now() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    editor.write("shapes.defs", format!("\n{SHAPES}"));
    assert_eq!(editor.client.definition(&sizes, "shapes.|height"), "2:4");
    editor.write("shapes.defs", format!("\n\n{SHAPES}"));
    let uses = list(&editor.client.ask("references", &sizes, "def |width"));
    assert_eq!(editor.places(&uses)[0], "shapes.defs:3:13");
}

#[test]
fn a_file_with_hard_links_is_edited_once() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    fs::hard_link(editor.path("shapes.defs"), editor.path("twin.defs")).unwrap();
    fs::hard_link(editor.path("sizes.defs"), editor.path("triplet.defs")).unwrap();
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
}

/// On Windows, making one takes a privilege.
#[cfg(unix)]
mod symbolic_links {
    use std::os::unix::fs::symlink;

    use super::super::client::uri_of;
    use super::*;

    #[test]
    fn a_file_with_many_paths_is_edited_once() {
        let (mut editor, sizes) = Editor::at_work(json!({}));
        symlink("shapes.defs", editor.path("alias.defs")).unwrap();
        symlink("sizes.defs", editor.path("measures.defs")).unwrap();
        symlink("nowhere.defs", editor.path("broken.defs")).unwrap();
        symlink(".", editor.path("again")).unwrap();
        assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
    }

    #[test]
    fn a_file_that_is_open_by_a_link_is_the_same_module() {
        let (mut editor, sizes) = Editor::at_work(json!({}));
        symlink("shapes.defs", editor.path("alias.defs")).unwrap();
        editor.open("alias.defs", &format!("\n{SHAPES}"));
        editor.shows(&[("alias.defs", &[])]);
        assert_eq!(editor.rename(&sizes).unwrap(), ["alias.defs:2:13", EACH_ONCE[1], EACH_ONCE[2]]);
    }

    #[test]
    fn diagnostics_leave_a_path_before_they_come_to_its_link() {
        let (mut editor, _) = Editor::at_work(json!({}));
        editor.write("a.defs", "def a = b;");
        editor.noticed("a.defs");
        editor.shows(&[("a.defs", &["`b` is not defined"])]);
        symlink("a.defs", editor.path("link.defs")).unwrap();
        editor.open("link.defs", "def a = b;");
        editor.shows(&[("a.defs", &[])]);
        editor.shows(&[("link.defs", &["`b` is not defined"])]);
    }

    #[test]
    fn a_link_to_the_root_leads_to_the_same_files() {
        let (mut editor, sizes) = Editor::at_work(json!({}));
        editor.client.close(&sizes);
        editor.shows(&[("sizes.defs", &[])]);
        let elsewhere = tempfile::tempdir().unwrap();
        symlink(editor.folder.path(), elsewhere.path().join("root")).unwrap();
        let root = uri_of(&elsewhere.path().join("root"));
        let linked = format!("{root}/sizes.defs");
        for added in [json!([]), json!([{ "uri": root }])] {
            let event = json!({ "added": added, "removed": [] });
            editor.client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
            editor.client.open(&linked, SIZES);
            assert_eq!(editor.client.messages(&linked), [""; 0]);
            let edits = editor.rename(&linked).unwrap();
            assert_eq!(edits.len(), 3);
            assert_eq!(edits.iter().filter(|it| it.starts_with(&linked)).count(), 2);
        }
    }

    #[test]
    fn of_two_documents_of_one_file_only_one_is_edited_and_only_while_they_agree() {
        let (mut editor, sizes) = Editor::at_work(json!({}));
        symlink("sizes.defs", editor.path("twin.defs")).unwrap();
        let twin = editor.open("twin.defs", SIZES);
        assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
        assert_eq!(editor.rename(&twin).unwrap()[1..], ["twin.defs:1:4", "twin.defs:2:11"]);
        editor.client.replace(&twin, "import", "\nimport");
        assert_eq!(editor.client.definition(&twin, "= |width"), "2:4");
        assert_eq!(editor.client.definition(&sizes, "= |width"), "1:4");
        assert!(editor.rename(&sizes).unwrap_err().contains("with another text"));
        editor.client.close(&twin);
        assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
    }
}

#[test]
fn a_document_of_a_diff_view_is_no_part_of_the_project() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    for scheme in ["git", "fugitive"] {
        let old = editor.uri("sizes.defs?ref=HEAD").replace("file", scheme);
        editor.client.open(&old, "import sizes; def width = ; def old = width area;");
        assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
        assert_eq!(editor.rename(&old).unwrap_err(), "this document is no file of the workspace");
        assert_eq!(editor.client.definition(&old, "= |width"), "0:18");
        let found = editor.client.request("workspace/symbol", json!({ "query": "old" }));
        assert_eq!(found, Ok(json!([])));
        editor.client.close(&old);
    }
    editor.client.request("shutdown", Value::Null).unwrap();
    assert_eq!(editor.client.unread, [Value::Null; 0]);
}

#[test]
fn a_file_that_is_not_saved_yet_is_edited_too() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    editor.client.open("untitled:1", "import sizes; def a = width;");
    assert_eq!(editor.rename(&sizes).unwrap()[3], "untitled:1:0:22");
}

#[test]
fn a_closed_file_in_utf_16_is_served() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    let text = format!("// 𝒳\r\n{SHAPES}");
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        editor.write("shapes.defs", bytes(&format!("\u{feff}{text}")));
        assert_eq!(editor.rename(&sizes).unwrap()[0], "shapes.defs:2:13");
        // Without a mark, editors guess differently.
        editor.write("shapes.defs", bytes(&text));
        assert_eq!(editor.client.definition(&sizes, "shapes.|height"), "2:4");
        assert!(editor.rename(&sizes).unwrap_err().ends_with("open that file first"));
    }
}

#[test]
fn a_closed_file_is_edited_only_where_the_editor_counts_as_the_server_does() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    editor.write("shapes.defs", b"import sizes; // \xe9\ndef height = width; // \xe9");
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
    editor.write("shapes.defs", b"import sizes;\rdef height = width;\n");
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);

    let (mut editor, sizes) = Editor::at_work(json!({ "clientInfo": { "name": "Neovim" } }));
    editor.write("shapes.defs", b"import sizes;\rdef height = width;\n");
    assert!(editor.rename(&sizes).unwrap_err().ends_with("open that file first"));
    editor.open("shapes.defs", "import sizes;\rdef height = width;\n");
    assert_eq!(editor.rename(&sizes).unwrap()[0], "shapes.defs:0:27");
}

#[test]
fn a_lost_change_to_any_file_stops_edits_until_its_text_is_sent_again() {
    let (mut editor, sizes) = Editor::at_work(json!({}));
    let shapes = editor.open("shapes.defs", SHAPES);
    editor.client.change(&shapes, json!([{ "range": 7, "text": "\n" }]));
    assert!(string(&editor.client.next("window/logMessage")["message"]).contains("didChange"));
    assert!(editor.rename(&sizes).unwrap_err().contains("shapes.defs was lost"));
    editor.client.change(&shapes, json!([{ "text": SHAPES }]));
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);

    editor.client.send(r#"{"method":"textDocument/didChange","params":{"#);
    editor.open("shapes.defs", SHAPES);
    assert!(editor.rename(&sizes).unwrap_err().contains("sizes.defs was lost"));
    editor.open("sizes.defs", SIZES);
    assert_eq!(editor.rename(&sizes).unwrap(), EACH_ONCE);
}
