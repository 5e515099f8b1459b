//! `go lsp`.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rag_go::Toolchain;
use rag_go::language::File;
use serde_json::json;

use crate::Disk;
use crate::client::{Client, list, starts, string, uri_of};

const LIBRARY: &str = "\
package text

// A Builder collects words.
type Builder struct {
	Limit int
	words []string
}

func (b *Builder) Add(word string) { b.words = append(b.words, word+\"}\") }
";

const TEXT: &str = "\
package shelf

import \"text\"

type Shelf struct{ text.Builder }

func fill(shelf *Shelf) int {
	count := 1
	shelf.Add(\"book\")
	count, spare := count+1, 2.5
	return count + int(spare)
}

var _ = fill(&Shelf{})
";

fn serve(disk: &Disk) -> (Client, String) {
    let toolchain = disk.toolchain();
    let work = disk.0.path().join("work");
    let client =
        Client::in_memory(|input, output| rag_go::server::new(toolchain).serve(input, output));
    (client.initialized(json!({ "rootUri": uri_of(&work) })), uri_of(&work.join("a.go")))
}

fn opened() -> (Client, String, Disk) {
    let disk = Disk::new(&[("work/a.go", TEXT), ("root/src/text/text.go", LIBRARY)]);
    let (mut client, file) = serve(&disk);
    client.open(&file, TEXT);
    assert_eq!(client.messages(&file), [""; 0]);
    (client, file, disk)
}

#[test]
fn errors_follow_a_changed_signature() {
    let (mut client, file, _disk) = opened();
    client.replace(&file, "shelf *Shelf", "shelf Shelf");
    assert_eq!(
        client.messages(&file),
        ["13:13 cannot use a value of type `*shelf.Shelf` as `shelf.Shelf`"]
    );
    client.replace(&file, "&Shelf", "Shelf");
    assert_eq!(client.messages(&file), [""; 0]);
}

#[test]
fn names_lead_into_the_library() {
    let (mut client, file, _disk) = opened();
    assert_eq!(client.definition(&file, "shelf.A|dd"), "8:18");
    let hover = client.ask("hover", &file, "shelf.A|dd").to_string();
    assert!(hover.contains("func Add(word string)"), "{hover}");
    let refusal = client.rename(&file, "shelf.A|dd", "Put").unwrap_err();
    assert!(refusal.contains("library"), "{refusal}");
}

#[test]
fn a_file_of_the_library_has_its_bodies_while_it_is_open() {
    let (mut client, file, disk) = opened();
    assert_eq!(starts(&client.ask("references", &file, "text.Bui|lder")), ["3:5", "8:9", "4:24"]);
    let library = uri_of(&disk.0.path().join("root/src/text/text.go"));
    client.open(&library, LIBRARY);
    assert_eq!(client.definition(&library, "b.wo|rds ="), "5:1");
}

#[test]
fn a_redeclared_variable_is_one_variable() {
    let (mut client, file, _disk) = opened();
    assert_eq!(
        starts(&client.ask("references", &file, "return co|unt")),
        ["7:1", "9:1", "9:17", "10:8"]
    );
    let edit = client.rename(&file, "return co|unt", "total").unwrap();
    assert_eq!(client.edited(&file, &edit), TEXT.replace("count", "total"));
    client.rename(&file, "return co|unt", "spare").unwrap_err();
}

#[test]
fn completion_offers_the_members_that_can_be_used() {
    let (mut client, file, _disk) = opened();
    client.replace(&file, "shelf.Add(\"book\")", "shelf.");
    client.replace(&file, "return count", "new(Shelf).\nreturn count");
    for context in ["shelf.|", "new(Shelf).|"] {
        let mut offered = client.completions(&file, context);
        offered.sort();
        assert_eq!(offered, ["Add", "Builder", "Limit"]);
    }
    assert_eq!(client.completions(&file, "{ text.|Builder"), ["Builder"]);
}

#[test]
fn inferred_types_are_hints() {
    let (mut client, file, _disk) = opened();
    let range =
        json!({ "start": client.position(&file, 0), "end": client.position(&file, TEXT.len()) });
    let params = json!({ "textDocument": { "uri": file }, "range": range });
    let hints = client.request("textDocument/inlayHint", params).unwrap();
    assert_eq!(
        Vec::from_iter(list(&hints).iter().map(|it| string(&it["label"]))),
        [" int", " float64"]
    );
}

/// How many equations run after a change in a function that so many others call.
fn evaluations(callers: usize, old: &str, new: &str) -> u64 {
    let caller = |number| format!("func g{number}(n int) int {{ return f(n) + 1 }}\n");
    let text = format!(
        "package p\nfunc f(a int) int {{ return a * 2 }}\n{}",
        String::from_iter((0..callers).map(caller))
    );
    let disk = Disk::new(&[("work/a.go", &text)]);
    let count = Arc::new(AtomicU64::new(0));
    let counter = count.clone();
    let mut client = Client::in_memory(move |input, output| {
        let server =
            rag_go::server::new(Toolchain::default()).diagnostics::<File>(move |_, tree| {
                counter.store(tree.evaluations().unwrap(), Ordering::Relaxed);
                Vec::new()
            });
        server.serve(input, output)
    })
    .initialized(json!({}));
    let file = uri_of(&disk.0.path().join("work/a.go"));
    client.open(&file, &text);
    assert_eq!(client.messages(&file), [""; 0]);
    let before = count.load(Ordering::Relaxed);
    client.replace(&file, old, new);
    assert_eq!(client.messages(&file), [""; 0]);
    count.load(Ordering::Relaxed) - before
}

#[test]
fn other_functions_are_checked_again_only_if_a_signature_changes() {
    let in_body = evaluations(400, "* 2", "* (2 + a)");
    assert!((1..100).contains(&in_body), "{in_body}");
    assert!(evaluations(400, "a int", "a int, _ ...bool") > 400);
}

/// Slips are made in the cases and taken back, and a second server gets each text afresh.
#[test]
fn after_any_edits_the_errors_are_those_of_a_fresh_check() {
    const PIECES: [&str; 12] =
        ["", "x", "int", "{", "}", "(", "\n", "func ", "\"", "*", "/*", "type T T\n"];
    let mut dice = fastrand::Rng::with_seed(1);
    for case in ["inference", "iota", "methods", "recursive_types", "selectors", "initialization"] {
        let original = fs::read_to_string(format!("tests/cases/{case}.go")).unwrap();
        let code = original.lines().filter(|line| !line.trim_start().starts_with("//"));
        let mut text = String::from_iter(code.flat_map(|line| [line, "\n"]));
        let disk = Disk::new(&[("work/a.go", "")]);
        let (mut client, file) = serve(&disk);
        client.open(&file, &text);
        client.messages(&file);
        for _ in 0..12 {
            let start = dice.usize(..text.len() - 8);
            let old = text[start..start + dice.usize(..8)].to_owned();
            let new = PIECES[dice.usize(..PIECES.len())];
            for (removed, inserted) in [(old.as_str(), new), (new, old.as_str())] {
                client.splice(&file, start..start + removed.len(), inserted);
                text.replace_range(start..start + removed.len(), inserted);
                let (mut fresh, _) = serve(&disk);
                fresh.open(&file, &text);
                assert_eq!(client.messages(&file), fresh.messages(&file), "in\n{text}");
            }
        }
    }
}
