//! `lua lsp`.

use serde_json::json;

use crate::client::{Client, starts};

const FILE: &str = "file:///shelf.lua";

const TEXT: &str = "\
local Shelf = {}
local function size(shelf) return #shelf end
function Shelf:add(book)
  self[size(self) + 1] = book
  goto done
  ::done::
end
return Shelf
";

fn opened() -> Client {
    let mut client = Client::in_memory(|input, output| rag_lua::server().serve(input, output))
        .initialized(json!({}));
    client.open(FILE, TEXT);
    assert_eq!(client.messages(FILE), [""; 0]);
    client
}

#[test]
fn findings_follow_the_typing() {
    let mut client = opened();
    client.replace(FILE, "= book", "= boo");
    let expected =
        ["3:25 the undefined global `boo` is read", "2:19 the argument `book` is never used"];
    assert_eq!(client.messages(FILE), expected);
    client.replace(FILE, "= boo", "= (boo");
    assert_eq!(client.messages(FILE), ["3:29 expected `)`"]);
    client.replace(FILE, "(boo\n", "(book)\n");
    assert_eq!(client.messages(FILE), [""; 0]);
    client.replace(FILE, "local Shelf", "\n\nlocal spare, Shelf");
    assert_eq!(client.diagnostics(FILE)[0]["code"], "W211");
}

#[test]
fn names_lead_to_their_declarations() {
    let mut client = opened();
    assert_eq!(client.definition(FILE, "[si|ze"), "1:15");
    assert_eq!(client.definition(FILE, "goto do|ne"), "5:4");
    assert_eq!(starts(&client.ask("references", FILE, "local Sh|elf")), ["0:6", "2:9", "7:7"]);
    let offered = client.completions(FILE, "= |book");
    for name in ["book", "self", "size", "Shelf"] {
        assert!(offered.iter().any(|it| it == name), "no {name} in {offered:?}");
    }
    assert!(!offered.iter().any(|it| it == "shelf"), "{offered:?}");
}

#[test]
fn a_rename_keeps_the_meaning() {
    let mut client = opened();
    let edit = client.rename(FILE, "function si|ze", "count").unwrap();
    assert_eq!(client.edited(FILE, &edit), TEXT.replace("size", "count"));
    client.rename(FILE, "function si|ze", "book").unwrap_err();
    client.rename(FILE, "  se|lf", "this").unwrap_err();
}
