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

#[test]
fn what_is_no_unicode_keeps_its_columns() {
    // Each as it stands in the message, with its columns in UTF-8 and in UTF-16.
    let samples: [(&[u8], [usize; 2]); 8] = [
        (b"\xe9", [1, 1]),
        (b"\xe2\x82", [2, 2]),
        (b"\xc3\xa9\xff\xc3\xa9", [5, 3]),
        (b"\xed\xa0\xbd", [3, 1]),
        (br"\ud83d", [3, 1]),
        (br"\uDE00\ud83d\u0041", [7, 3]),
        (br"\ud83d\ud83d\ude00", [7, 3]),
        (br"\\ud83d\udc00", [9, 7]),
    ];
    for (index, encoding) in ["utf-8", "utf-16"].into_iter().enumerate() {
        let capabilities = json!({ "general": { "positionEncodings": [encoding] } });
        let mut client =
            Client::in_memory(server).initialized(json!({ "capabilities": capabilities }));
        for (sample, columns) in samples {
            let start = format!(
                r#"{{"method":"textDocument/didOpen",
                    "params":{{"textDocument":{{"uri":"{URI}","version":0,"text":"a;"#
            );
            client.send_bytes(&[start.as_bytes(), sample, br#"b;"}}}"#].concat());
            let at = |column: usize| json!({ "line": 0, "character": column });
            let range = json!({ "start": at(2), "end": at(2 + columns[index]) });
            client.change(URI, json!([{ "range": range, "text": "" }]));
            assert_eq!(client.messages(URI), ["0:0 no a", "0:2 no b"], "{sample:?} in {encoding}");
        }
    }
}

#[test]
fn a_change_may_cut_a_surrogate_pair() {
    let change = |from: u32, to: u32, text: &str| {
        let at = |column| json!({ "line": 0, "character": column });
        json!({ "range": { "start": at(from), "end": at(to) }, "text": text })
    };
    for half in [0, 1] {
        let mut client = editing("𝒳a;b;");
        client.change(URI, json!([change(half, half + 1, "cc"), change(0, 3, "d")]));
        assert_eq!(client.messages(URI), ["0:0 no da", "0:3 no b"]);
    }
}
