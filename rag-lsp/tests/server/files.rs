//! Which files on disk are served.

use std::fs;

use rag_lsp::Server;
use serde_json::json;

use crate::client::{Client, list, string, uri_of};
use crate::language::{parse, server, toy};

/// Each symbol's name and URI.
fn symbols(client: &mut Client) -> Vec<String> {
    let found = client.request("workspace/symbol", json!({ "query": "" })).unwrap();
    let all = list(&found).into_iter();
    all.map(|it| format!("{} {}", string(&it["name"]), string(&it["location"]["uri"]))).collect()
}

#[test]
fn an_extension_may_have_dots() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.d.ts", "b.ts", "cd.ts"] {
        fs::write(folder.path().join(name), "let a;").unwrap();
    }
    let client = Client::in_memory(|input, output| {
        let server = Server::<toy::Language>::new("toy", "d.ts", parse);
        server.scopes::<toy::Decl>().serve(input, output)
    });
    let root = uri_of(folder.path());
    let mut client = client.initialized(json!({ "rootUri": root }));
    assert_eq!(symbols(&mut client), [format!("a {root}/a.d.ts")]);
}

/// Here `//server/share` is `/server/share`, so the first name of a local path can play the server.
#[cfg(unix)]
#[test]
fn a_folder_on_a_share_is_served() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.toy"), "let a;").unwrap();
    let root = uri_of(folder.path()).replace("file:///", "file://");
    let mut client = Client::in_memory(server).initialized(json!({ "rootUri": root }));
    assert_eq!(symbols(&mut client), [format!("a {root}/a.toy")]);
    client.open(&format!("{root}/a.toy"), "let b;");
    assert_eq!(symbols(&mut client), [format!("b {root}/a.toy")]);
}

#[test]
fn a_folder_that_cannot_be_read_is_logged() {
    let folder = tempfile::tempdir().unwrap();
    let root = uri_of(&folder.path().join("missing"));
    let mut client = Client::in_memory(server).initialized(json!({ "rootUri": root }));
    let message = string(&client.next("window/logMessage")["message"]);
    assert!(message.starts_with(&format!("cannot read {root}")), "{message}");
}

#[test]
fn a_closed_file_is_read_again_for_each_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.toy");
    let uri = uri_of(&path);
    let root = json!({ "rootUri": uri_of(folder.path()) });
    let mut client = Client::in_memory(server).initialized(root);
    for text in ["let a; a; ", " let a; a;"] {
        fs::write(&path, text).unwrap();
        client.texts.insert(uri.clone(), text.to_owned());
        let edit = client.rename(&uri, "let |a", "b").unwrap();
        assert_eq!(client.edited(&uri, &edit), text.replace('a', "b"));
    }
}

#[test]
fn no_edit_follows_a_character_that_the_editor_has_to_guess() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.toy");
    fs::write(&path, b"let a; let b; # \xe9\nlet \xc3\xa9; a;").unwrap();
    let uri = uri_of(&path);
    let root = json!({ "rootUri": uri_of(folder.path()) });
    let mut client = Client::in_memory(server).initialized(root);
    client.texts.insert(uri.clone(), "let a; let b;".to_owned());
    let refusal = client.rename(&uri, "let |a", "c").unwrap_err();
    assert!(refusal.contains("before 2:8 are in doubt"), "{refusal}");
    assert!(client.rename(&uri, "let |b", "c").is_ok());
    assert!(client.rename(&uri, "let |b", "ä").unwrap_err().contains("in doubt"));
}
