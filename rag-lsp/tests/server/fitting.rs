//! What a language can ask of the server.

use rag_core::Handle;
use rag_lsp::{Diagnostic, Hint, Parsed, Server, Source};
use serde_json::json;

use crate::URI;
use crate::client::{Client, list, starts};
use crate::language::toy::*;
use crate::language::{ast, described, parse};

fn editing(server: fn() -> Server<Language>, text: &str) -> Client {
    let client = Client::in_memory(move |input, output| server().serve(input, output));
    let mut client = client.initialized(json!({}));
    client.open(URI, text);
    client
}

#[test]
fn findings_stand_beside_syntax_errors_only_where_the_parser_has_recovered() {
    fn recovering(mut source: Source<'_>) -> Parsed<ast::File> {
        let Some(at) = source.text.find('@') else { return parse(source) };
        source.text = &source.text[..at];
        Parsed { ast: parse(source).ast, errors: vec![Diagnostic::error(at..at + 1, "stray")] }
    }
    assert_eq!(editing(|| described(recovering), "a; @").messages(URI), ["0:3 stray"]);
    let beside = || described(recovering).check_beside_syntax_errors();
    assert_eq!(editing(beside, "a; @").messages(URI), ["0:3 stray", "0:0 no a"]);
    assert_eq!(editing(beside, "a; let;").messages(URI), ["0:6 syntax error"]);
}

#[test]
fn a_request_of_the_languages_own_gets_the_node_at_its_position() {
    let server = || {
        described(parse).request::<variant::Item::Fn>("toy/arity", |function, params| {
            let extra = params["extra"].as_u64().ok_or("it needs `extra`")?;
            Ok((function.params().len() as u64 + extra).into())
        })
    };
    let mut client = editing(server, "let a; fn f(x, y) { x; }");
    let mut ask = |context, extra| {
        let mut params = client.at(URI, context);
        params["extra"] = extra;
        client.request("toy/arity", params).map_err(|(_, reason)| reason)
    };
    assert_eq!(ask("{ |x", json!(1)), Ok(json!(3)));
    assert_eq!(ask("let |a", json!(1)), Ok(json!(null)));
    assert_eq!(ask("{ |x", json!(null)), Err("it needs `extra`".into()));
}

#[test]
fn hints_are_those_within_the_range() {
    let server = || {
        described(parse).inlay_hints::<Use>(|usage| {
            Some(Hint::of_type(usage.source_range()?.end, format!(": {}", usage.decl()?.kind())))
        })
    };
    let mut client = editing(server, "let a; a;\nb; a;\na;");
    let range =
        json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 1, "character": 9 } });
    let params = json!({ "textDocument": { "uri": URI }, "range": range });
    let hints = list(&client.request("textDocument/inlayHint", params).unwrap());
    assert_eq!(hints.len(), 1);
    assert_eq!(hints[0]["position"], json!({ "line": 1, "character": 4 }));
    assert_eq!(hints[0]["label"], ": Item::Let");
}

#[test]
fn nothing_outside_its_function_is_asked_about_a_local() {
    let server = || {
        let decl = |usage: Use<'_>| assert_ne!(usage.name(), "far");
        Server::<Language>::new("toy", "toy", parse)
            .declarations::<Decl>(|decl| decl.name().clone())
            .uses::<Use, Decl>(
                |usage| usage.name().clone(),
                move |usage| {
                    decl(usage);
                    usage.decl()
                },
            )
            .local::<Decl, variant::Item::Fn>(|decl| decl.parent()?.cast())
    };
    let mut client = editing(server, "far; fn f(x, y) { x; fn g() { x; y; } } far;");
    for feature in ["references", "documentHighlight"] {
        assert_eq!(starts(&client.ask(feature, URI, "(|x")), ["0:10", "0:18", "0:30"]);
    }
    let edit = client.rename(URI, "(|x", "long").unwrap();
    assert_eq!(client.edited(URI, &edit), "far; fn f(long, y) { long; fn g() { long; y; } } far;");
    assert!(client.rename(URI, "(|x", "y").is_err());
}

/// `def name:` starts an indented block of names, which is not empty. `;` starts a comment.
fn indented(source: Source<'_>) -> Parsed<ast::File> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut wants_block = false;
    for whole in source.text.split_inclusive('\n') {
        let line = whole.split(';').next().unwrap().trim_end();
        let span = start..start + line.len();
        start += whole.len();
        let header = line.strip_prefix("def ").and_then(|rest| rest.strip_suffix(':'));
        let name = header.unwrap_or(line.trim()).to_owned();
        if line.is_empty() {
            continue;
        }
        let is_in_block = line.starts_with(' ');
        let is_misplaced =
            if is_in_block { items.is_empty() } else { wants_block || header.is_none() };
        if is_misplaced || !name.chars().all(char::is_alphabetic) {
            return Err(vec![Diagnostic::error(span, "syntax error")]).into();
        }
        wants_block = !is_in_block;
        items.push(match header {
            Some(_) => ast::Item::Let { name, span },
            None => ast::Item::Use { name, args: Vec::new(), span },
        });
    }
    Ok(ast::File { items }).into()
}

#[test]
fn a_repair_needs_no_semicolons_or_braces() {
    let server = || described(indented).line_comment(";");
    for broken in ["def b:\n  a {1, 2}\n  a\n", "def b:\n  a(\n", "def b(:\n  a\n  a\n"] {
        let mut client =
            editing(server, &format!("def a: ; first;\n  c\n{broken}def c:\n  a ; last\n"));
        let line = 2 + broken.lines().count();
        assert_eq!(client.definition(URI, "|c\n"), format!("{line}:4"), "{broken:?}");
        assert_eq!(client.definition(URI, "|a ; last"), "0:4", "{broken:?}");
    }
}
