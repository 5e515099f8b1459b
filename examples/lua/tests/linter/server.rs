//! `lua lsp`.

use serde_json::json;

use crate::client::{Client, list, starts, string};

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
    let mut client = editing(TEXT);
    assert_eq!(client.messages(FILE), [""; 0]);
    client
}

fn editing(text: &str) -> Client {
    let mut client = Client::in_memory(|input, output| rag_lua::server().serve(input, output))
        .initialized(json!({}));
    client.open(FILE, text);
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

#[test]
fn a_name_with_a_meaning_of_its_own_is_neither_given_nor_taken() {
    let mut client = editing("local a, _ENV = {}, {}\nx = 1\nreturn function(...) return ... end");
    for (context, name) in [("local |a", "_ENV"), ("|_ENV", "b"), ("(|...", "b")] {
        let refusal = client.rename(FILE, context, name).unwrap_err();
        assert!(refusal.ends_with("has a meaning of its own"), "{refusal}");
    }
}

#[test]
fn no_variable_is_offered_as_a_field() {
    for (start, is_offered) in [("box.", false), ("box:", false), ("f().b", false), ("box..", true)]
    {
        let mut client = editing(&format!("local box = {{}}\nprint({start}x)"));
        let offered = client.completions(FILE, &format!("{start}|"));
        assert_eq!(offered.contains(&"box".into()), is_offered, "{start}");
    }
    let mut client = editing("local box = {}\nbox.");
    assert_eq!(client.ask("completion", FILE, "box.|"), json!([]));
}

#[test]
fn the_outline_has_the_functions_and_the_locals() {
    let text = "local M = {}
        function M.add(a) for i = 1, a do local sum = i end end
        function M:clear(...) end
        function free() end
        local function helper(b) end";
    let mut client = editing(text);
    let symbols = list(&client.ask_of_file("documentSymbol", FILE));
    let all: Vec<_> =
        symbols.iter().map(|it| format!("{} {}", string(&it["name"]), it["kind"])).collect();
    assert_eq!(all, ["M 13", "M.add 12", "sum 13", "M:clear 12", "free 12", "helper 12"]);
    assert_eq!(symbols[2]["containerName"], "M.add");
    assert_eq!(client.ask("hover", FILE, "M.a|dd"), json!(null));
}

#[test]
fn a_quote_decides_whether_a_long_comment_opens() {
    let mut client = editing("print(1 --[[ ]], a --'\n)");
    assert_eq!(client.messages(FILE), ["0:17 the undefined global `a` is read"]);
    client.replace(FILE, "1", "'");
    assert_eq!(client.messages(FILE), [""; 0]);
}

#[test]
fn a_zero_byte_may_stand_in_a_string() {
    let mut client = editing("print('a\0b')\n");
    assert_eq!(client.messages(FILE), [""; 0]);
    client.replace(FILE, ")\n", ", '\0', c)\n");
    assert_eq!(client.messages(FILE), ["0:18 the undefined global `c` is read"]);
}
