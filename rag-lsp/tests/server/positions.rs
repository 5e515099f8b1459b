//! Positions in each encoding and with each line end, after any edits.

use serde_json::{Value, json};

use crate::client::Client;
use crate::language::server;
use crate::{URI, editing};

#[test]
fn random_edits_keep_the_text_and_the_positions_in_step() {
    const PIECES: [&str; 9] = ["a;", "é;", "𝒳;", "語;", " ", "\n", "\r\n", "\r", "\u{2003}"];
    for (seed, offered) in [json!(null), json!(["utf-32", "utf-8"]), json!(["utf-16", "utf-8"])]
        .into_iter()
        .enumerate()
    {
        let capabilities =
            json!({ "capabilities": { "general": { "positionEncodings": offered } } });
        let mut client = Client::in_memory(server).initialized(capabilities);
        assert_eq!(client.capabilities["positionEncoding"], ["utf-16", "utf-8", "utf-16"][seed]);
        client.open(URI, "");
        let mut random = fastrand::Rng::with_seed(seed as u64);
        for _ in 0..200 {
            let text = &client.texts[URI];
            let is_between = |&at: &usize| {
                text.is_char_boundary(at)
                    && !text[at..].starts_with(';')
                    && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let places: Vec<usize> = (0..=text.len()).filter(is_between).collect();
            let first = random.usize(..places.len());
            let last = (first + random.usize(..4)).min(places.len() - 1);
            let new: String =
                (0..random.usize(..4)).map(|_| random.choice(PIECES).unwrap()).collect();
            client.splice(URI, places[first]..places[last], &new);

            let names = client.texts[URI].match_indices(char::is_alphabetic);
            let range = |(at, name): (usize, &str)| json!({ "start": client.position(URI, at), "end": client.position(URI, at + name.len()) });
            let expected: Vec<Value> = names.map(range).collect();
            let found: Vec<Value> =
                client.diagnostics(URI).iter().map(|it| it["range"].clone()).collect();
            assert_eq!(found, expected, "{:?}", client.texts[URI]);
        }
    }
}

#[test]
fn requests_count_as_the_client_does() {
    let mut client = editing("\u{feff}let 𝒳; let b;\r# é\r\n𝒳; b;");
    assert_eq!(client.definition(URI, "; |b;"), "0:13");
    assert_eq!(client.definition(URI, "let |b"), "0:13");
    let edit = client.rename(URI, "\n|𝒳", "語").unwrap();
    assert_eq!(client.edited(URI, &edit), "\u{feff}let 語; let b;\r# é\r\n語; b;");
}

#[test]
fn changes_apply_in_order_and_within_the_text() {
    let mut client = editing("old;");
    let range = |from: [u32; 2], to: [u32; 2]| json!({ "start": { "line": from[0], "character": from[1] }, "end": { "line": to[0], "character": to[1] } });
    let changes = json!([
        { "text": "a;\r\n𝒳;" },
        { "range": range([0, 99], [0, 99]), "text": "b;" },
        { "range": range([7, 0], [9, 0]), "text": "c;" },
        { "range": range([1, 1], [1, 1]), "text": "d" },
        { "range": range([0, 1], [0, 0]), "text": "e" },
    ]);
    client.change(URI, changes);
    assert_eq!(client.messages(URI), ["0:0 no e", "0:2 no b", "1:0 no d𝒳", "1:4 no c"]);
}

#[test]
fn a_document_is_known_under_any_spelling_of_its_uri() {
    let mut client = editing("");
    for (opened, other) in [
        ("file:///a%20b/%c3%a4.toy", "file://localhost/a b/%C3%A4.toy"),
        ("untitled:1", "untitled:1"),
    ] {
        client.open(opened, "a;");
        client.change(other, json!([{ "text": "b;" }]));
        assert_eq!(client.messages(opened), ["0:0 no b"]);
    }
}
