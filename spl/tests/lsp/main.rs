//! `spl lsp`, as a process.

#[path = "../../../rag-lsp/tests/server/client.rs"]
mod client;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use client::{Client, list, starts, string};
use serde_json::{Value, json};

const URI: &str = "file:///nowhere/sums.spl";
const SUMS: &str = "type Row = array [3] of int;
type Grid = array [2] of Row;

proc add(ref row: Row, ref sum: int, step: int) {
  var i: int;
  i := 0;
  while (i < 3) {
    sum := sum + row[i];
    i := i + step;
  }
}

proc main() {
  var grid: Grid;
  var total: int;
  total := 0;
  grid[0][0] := 1;
  add(grid[0], total, 1);
  printi(total);
}
";

fn spl(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spl"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap()
}

/// Runs `session` with the text open, and expects the server to end well.
fn editing(text: &str, session: impl FnOnce(&mut Client)) {
    let mut server = spl(&["lsp", "--stdio"]);
    let client = Client::over(server.stdout.take().unwrap(), server.stdin.take().unwrap());
    let mut client = client.initialized(json!({}));
    client.open(URI, text);
    session(&mut client);
    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert_eq!(server.wait().unwrap().code(), Some(0));
    assert!(client.unread.iter().all(|it| it["method"] != "window/logMessage"));
}

#[test]
fn it_fails_if_the_editor_leaves_without_a_shutdown() {
    let output = spl(&["lsp"]).wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}

#[cfg(unix)]
#[test]
fn it_ends_with_the_process_that_its_arguments_name() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut server = spl(&["lsp", "--stdio", &format!("--clientProcessId={}", editor.id())]);
    let client = Client::over(server.stdout.take().unwrap(), server.stdin.take().unwrap());
    let _keeps_the_input_open = client.initialized(json!({}));
    editor.wait().unwrap();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_declaration_without_a_name_is_no_symbol() {
    for text in ["proc main() { var }", "proc main() {} proc (", "proc main(: int) {} type ="] {
        editing(text, |client| {
            let in_file = client.ask_of_file("documentSymbol", URI);
            let anywhere = client.request("workspace/symbol", json!({ "query": "" })).unwrap();
            for symbols in [in_file, anywhere] {
                let names: Vec<_> = list(&symbols).iter().map(|it| string(&it["name"])).collect();
                assert_eq!(names, ["main"], "{text}");
            }
        });
    }
}

#[test]
fn random_typing_gives_the_codes_and_places_of_check() {
    const KEYS: [&str; 12] =
        ["i", "x", "1", ";", "{", "}", "ä", "\r\n", "\r", "'", "// ", "var v: Row;"];
    let checked = |text: &str| -> Vec<String> {
        let mut check = spl(&["check", "--warnings", "--format", "json", "-"]);
        check.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let report: Value =
            serde_json::from_slice(&check.wait_with_output().unwrap().stdout).unwrap();
        let line = |it: &Value| {
            let number = |side: &str, key: &str| it["span"][side][key].as_u64().unwrap() - 1;
            let place = |side| format!("{}:{}", number(side, "line"), number(side, "column"));
            format!("{} {}-{}", it["code"], place("start"), place("end"))
        };
        list(&report["diagnostics"]).iter().map(line).collect()
    };
    let line = |it: &Value| {
        let place = |side: &str| {
            format!("{}:{}", it["range"][side]["line"], it["range"][side]["character"])
        };
        assert_eq!(it["severity"], if string(&it["code"]).starts_with('W') { 2 } else { 1 });
        format!("{} {}-{}", it["code"], place("start"), place("end"))
    };
    editing(SUMS, |client| {
        let mut random = fastrand::Rng::with_seed(15);
        let mut seen = String::new();
        for round in 0..200 {
            let text = client.texts[URI].clone();
            let is_between = |&at: &usize| text.is_char_boundary(at) && !text[..at].ends_with('\r');
            let places: Vec<usize> = (0..=text.len()).filter(is_between).collect();
            let first = random.usize(..places.len() - 1);
            match round % 4 {
                0 => client.splice(URI, 0..text.len(), SUMS),
                1 => {
                    client.replace(URI, ["i := 0;", "total := 0;", "ref ", "Row ="][first % 4], "")
                }
                _ => client.splice(
                    URI,
                    places[first]..places[first + round % 2],
                    random.choice(KEYS).unwrap(),
                ),
            }
            let shown: Vec<String> = client.diagnostics(URI).iter().map(line).collect();
            assert_eq!(shown, checked(&client.texts[URI]), "{:?}", client.texts[URI]);
            seen += &shown.concat();
            // A repair in between must leave no trace.
            client.ask_of_file("documentSymbol", URI);
        }
        assert!(["E099", "E100", "E101", "E104", "W201"].iter().all(|code| seen.contains(code)));
    });
}

#[test]
fn hover_shows_the_comment_above_a_declaration() {
    editing(&SUMS.replace("proc add", "// Adds up\n/// a row.\nproc add"), |client| {
        let hover = string(&client.ask("hover", URI, "  |add(")["contents"]["value"]);
        assert!(hover.ends_with("step: int)\n\nAdds up\na row."), "{hover}");
    });
}

#[test]
fn a_variable_leads_to_its_type_and_a_procedure_to_its_callers() {
    editing(SUMS, |client| {
        assert_eq!(client::start(&client.ask("typeDefinition", URI, "+ |row")["range"]), "0:5");
        assert_eq!(client.ask("typeDefinition", URI, "(|total"), Value::Null);
        let item = &client.ask("prepareCallHierarchy", URI, "proc |add")[0];
        let calls = client.request("callHierarchy/incomingCalls", json!({ "item": item })).unwrap();
        assert_eq!(
            Vec::from_iter(list(&calls).iter().map(|it| string(&it["from"]["name"]))),
            ["main"]
        );
    });
}

#[test]
fn arguments_show_the_names_of_their_parameters() {
    editing(&SUMS.replace("total", "sum").replace("sum, 1)", "sum, (1 + 2) * 3)"), |client| {
        let all = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } });
        let params = json!({ "textDocument": { "uri": URI }, "range": all });
        let hints = list(&client.request("textDocument/inlayHint", params).unwrap());
        let shown = hints
            .iter()
            .map(|it| format!("{} {}", it["position"]["character"], string(&it["label"])));
        assert_eq!(Vec::from_iter(shown), ["6 row:", "20 step:"]);
    });
}

#[test]
fn hover_shows_types_and_signatures() {
    editing(SUMS, |client| {
        for (context, expected) in [
            ("|grid[0][0]", "var grid: Grid"),
            ("+ |row", "ref row: Row"),
            ("  |add(", "proc add(ref row: Row, ref sum: int, step: int)"),
            ("|printi", "proc printi(i: int)"),
            ("grid: |Grid", "type Grid = array [2] of Row"),
            ("of |int", "type int"),
        ] {
            assert_eq!(client.ask("hover", URI, context)["contents"]["value"], expected);
        }
    });
}

#[test]
fn names_of_types_are_found_although_they_are_rewritten() {
    editing(SUMS, |client| {
        assert_eq!(starts(&client.ask("references", URI, "type |Row")), ["0:5", "1:25", "3:18"]);
        let edit = client.rename(URI, "row: |Row", "Line").unwrap();
        assert_eq!(client.edited(URI, &edit), SUMS.replace("Row", "Line"));
        for (context, name, reason) in [
            ("var |total", "add", "would capture"),
            ("proc |add", "total", "would be captured"),
            ("proc |add", "printi", "would clash"),
            ("var |i", "sum", "would clash"),
            ("var |i", "while", "not a legal name"),
            ("proc |main", "start", "no procedure `main`"),
            ("|printi", "print", "not declared in the text"),
        ] {
            let refusal = client.rename(URI, context, name).unwrap_err();
            assert!(refusal.contains(reason), "{name}: {refusal}");
        }
    });
}

#[test]
fn completion_suits_the_place() {
    editing(SUMS, |client| {
        assert_eq!(client.completions(URI, "total: i|nt"), ["int", "Row", "Grid"]);
        assert_eq!(client.completions(URI, "+ step|"), ["row", "sum", "step", "i"]);
    });
}

#[test]
fn a_procedure_is_typed_with_help_and_the_others_keep_their_navigation() {
    const TYPED: &str = "proc more(n: int) {
  var row: Row;
  if (n < 3) {
    add(row, n, (1 + 2));
  } else more(n - 1);
}
";
    editing(SUMS, |client| {
        let start = SUMS.find("proc main").unwrap();
        let body = TYPED.find("  if").unwrap();
        client.splice(URI, start..start, "\n");
        for (at, key) in TYPED.char_indices() {
            client.splice(URI, start + at..start + at, &key.to_string());
            let typed = format!("\n\n{}|", &TYPED[..=at]);
            assert_eq!(client.definition(URI, "+ |step"), "3:37", "{typed}");
            assert_eq!(client.definition(URI, "|add(grid"), "3:5", "{typed}");
            if (body..TYPED.len() - 2).contains(&at) {
                let names = client.completions(URI, &typed);
                let is_call = typed.ends_with("add|") || typed.ends_with("more|");
                assert!(
                    names.contains(&if is_call { "more" } else { "row" }.into()),
                    "{typed}: {names:?}"
                );
            }
            for (ending, active) in [("add(|", 0), ("row, |", 1), ("n, (1 |", 2)] {
                if typed.ends_with(ending) {
                    let help = client.ask("signatureHelp", URI, &typed);
                    let signature = &help["signatures"][0];
                    assert_eq!(signature["label"], "add(ref row: Row, ref sum: int, step: int)");
                    assert_eq!(help["activeParameter"], active);
                }
            }
        }
    });
}

#[test]
fn an_open_procedure_has_its_names_and_takes_no_type_away() {
    let text = "proc p(n: int) {\ntype T = int;\nproc q(t: T) {}\nproc r(last: T) {\n  ";
    editing(text, |client| {
        assert_eq!(client.definition(URI, "t: |T"), "1:5");
        assert!(client.completions(URI, "{\n  |").contains(&"last".into()));
    });
}

#[test]
fn an_end_mark_may_come_and_go() {
    editing("proc main() { p(); }\n", |client| {
        for (old, new) in [("\n", "\n\x1a"), ("p(", " p("), ("\x1a", ""), (" p(", "p(")] {
            client.replace(URI, old, new);
            let column = client.texts[URI].find("p(").unwrap();
            assert_eq!(starts(&client.diagnostics(URI).into()), [format!("0:{column}")]);
        }
    });
}

#[test]
fn each_quick_fix_mends_its_error() {
    editing(SUMS, |client| {
        for (right, wrong) in [
            ("printi(total)", "|printi(totl)"),
            ("total := 0", "|total = 0"),
            ("total := 0;", "|total := 0"),
            ("while", "|WHILE"),
            ("proc main", "|porc main"),
        ] {
            client.replace(URI, right, &wrong[1..]);
            let fix = client.actions(URI, wrong).remove(0);
            assert_eq!(client.edited(URI, &fix["edit"]), SUMS, "{fix}");
            client.splice(URI, 0..client.texts[URI].len(), SUMS);
        }
    });
}

#[test]
fn deep_nesting_is_served() {
    let open = "{".repeat(20_000);
    let close = "}".repeat(20_000);
    editing(&format!("proc main() {{ var v: int; {open}\nreadi(v);\n{close} }}"), |client| {
        assert_eq!(starts(&client.ask("references", URI, "(|v)")), ["0:18", "1:6"]);
        assert!(client.rename(URI, "(|v)", "w").is_ok());
        assert_eq!(list(&client.ask_of_file("foldingRange", URI)).len(), 1);
    });
}
