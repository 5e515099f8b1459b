//! Calls, types, links, formatting and documentation.

use rag_core::Handle;
use rag_lsp::Server;
use serde_json::{Value, json};

use crate::URI;
use crate::client::{Client, list, start, starts, string};
use crate::language::toy::*;
use crate::language::{described, parse};

fn editing(server: fn() -> Server<Language>, text: &str) -> Client {
    let client = Client::in_memory(move |input, output| server().serve(input, output));
    let mut client = client.initialized(json!({}));
    client.open(URI, text);
    client
}

fn follow(client: &mut Client, prepare: &str, context: &str, method: &str) -> Vec<Value> {
    let item = &client.ask(prepare, URI, context)[0];
    list(&client.request(method, json!({ "item": item })).unwrap())
}

#[test]
fn calls_come_from_the_scope_markers() {
    let server = || {
        Server::<Language>::new("toy", "toy", parse)
            .scopes::<Decl>()
            .kind::<variant::Item::Fn>(|_| rag_lsp::Kind::Function)
    };
    let mut client = editing(server, "let v;\nfn f() { g(v); g; fn h() { g; } }\nfn g() {}\ng;");
    let mut calls = |context, method: &str, key: &str| {
        let all = follow(
            &mut client,
            "prepareCallHierarchy",
            context,
            &format!("callHierarchy/{method}"),
        );
        let ranges =
            |call: &Value| Vec::from_iter(list(&call["fromRanges"]).iter().map(start)).join(" ");
        Vec::from_iter(
            all.iter().map(|call| format!("{} {}", string(&call[key]["name"]), ranges(call))),
        )
    };
    assert_eq!(calls("fn |g", "incomingCalls", "from"), ["f 1:9 1:15", "h 1:27", "a.toy 3:0"]);
    assert_eq!(calls("fn |f", "outgoingCalls", "to"), ["g 1:9 1:15"]);
    assert_eq!(client.ask("prepareCallHierarchy", URI, "let |v"), Value::Null);
}

/// A function plays a class, whose uses are its supertypes.
#[test]
fn subtypes_and_implementations_follow_from_supertypes() {
    let server = || {
        described(parse)
            .supertypes::<variant::Item::Fn, Decl>(|class| {
                class.body().iter().filter_map(|item| item.cast::<Use>()?.decl()).collect()
            })
            .type_definition::<variant::Item::Let, variant::Item::Fn>(|member| {
                member.parent()?.cast()
            })
    };
    let mut client = editing(
        server,
        "fn a() { c; let m; m; }\nfn b() { a; }\nfn c() { b; let m; }\nfn d() { let m; }",
    );
    let mut names = |context, method: &str| {
        let all = follow(
            &mut client,
            "prepareTypeHierarchy",
            context,
            &format!("typeHierarchy/{method}"),
        );
        Vec::from_iter(all.iter().map(|item| string(&item["name"])))
    };
    assert_eq!(names("fn |b", "supertypes"), ["a"]);
    assert_eq!(names("fn |b", "subtypes"), ["c"]);
    assert_eq!(starts(&client.ask("implementation", URI, "fn |a")), ["1:3", "2:3"]);
    assert_eq!(starts(&client.ask("implementation", URI, "let |m")), ["2:16"]);
    assert_eq!(start(&client.ask("typeDefinition", URI, "m; |m")["range"]), "0:3");
}

#[test]
fn a_link_starts_beside_its_file() {
    let server =
        || described(parse).link::<Use>(|usage| Some(format!("{} é.toy", usage.name()).into()));
    let links = editing(server, "let a; b;").ask_of_file("documentLink", URI);
    assert_eq!(
        (starts(&links), string(&links[0]["target"])),
        (vec!["0:7".into()], "file:///nowhere/b%20%C3%A9.toy".into())
    );
}

#[test]
fn formatting_keeps_the_line_ends_and_leaves_a_broken_text_alone() {
    let server = || {
        described(parse).format::<File>(|file, text| {
            file.items()
                .iter()
                .map(|item| {
                    format!("{};\n", text[item.source_range().unwrap()].trim_end_matches(';'))
                })
                .collect()
        })
    };
    let mut client = editing(server, "let a;\r\n a;  a;");
    let edits = client.ask_of_file("formatting", URI);
    assert_eq!(client.edited(URI, &json!({ "changes": { URI: edits } })), "let a;\r\na;\r\na;\r\n");
    client.replace(URI, "let a", "let");
    let params = json!({ "textDocument": { "uri": URI } });
    assert_eq!(
        client.request("textDocument/formatting", params).unwrap_err().1,
        "the file has syntax errors"
    );
}

#[test]
fn hover_shows_the_comment_above_a_declaration() {
    let server = || {
        described(parse).doc_comment("##").documentation::<variant::Item::Let>(|it| {
            if it.name() == "pi" { "Round.".into() } else { String::new() }
        })
    };
    let mut client =
        editing(server, "## Far.\n\n# No doc.\n## Adds.\n##  Twice.\nfn f(x) { x; f; pi; }");
    let mut hover = |context| string(&client.ask("hover", URI, context)["contents"]["value"]);
    assert_eq!(hover("; |f;"), "```f\n\nAdds.\n Twice.");
    assert_eq!(hover("{ |x"), "let x");
    assert_eq!(hover("|pi"), "let pi\n\nRound.");
}
