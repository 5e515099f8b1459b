use serde_json::{Value, json};
use spl::{Code, Diagnostic, Report, Source, Span};

use crate::{errors, in_main, source, span_of};

fn rendered(text: &str) -> String {
    Report::new(&source(text), &errors(text)).to_text()
}

#[test]
fn labels_notes_and_help_appear_in_both_forms() {
    let text = "type A = array [2] of int;\n\nproc main() { f(b); }\n";
    let errors = [Diagnostic::new(Code::ArgumentType, span_of(text, "b"), "wrong type")
        .with_label(span_of(text, "array [2] of int"), "expected this")
        .with_note("each `array` is a new type")
        .with_help("use `A`")];
    let source = source(text);
    let report = Report::new(&source, &errors);
    assert_eq!(
        report.to_text(),
        "\
error[E114]: wrong type
 --> test.spl:3:17
  |
3 | proc main() { f(b); }
  |                 ^
  |
 ::: test.spl:1:10
  |
1 | type A = array [2] of int;
  |          ---------------- expected this
  |
  = note: each `array` is a new type
  = help: use `A`
"
    );
    let error = &serde_json::from_str::<Value>(&report.to_json()).unwrap()["diagnostics"][0];
    let span = json!({ "start": { "line": 1, "column": 10 }, "end": { "line": 1, "column": 26 } });
    assert_eq!(error["labels"], json!([{ "message": "expected this", "span": span }]));
    assert_eq!(error["notes"], json!(["each `array` is a new type"]));
    let colored = report.with_color(true).to_text();
    assert!(colored.contains("\x1b[") && colored.contains("test.spl:3:17\n"), "{colored:?}");
}

#[test]
fn no_errors_give_no_text_and_an_empty_list() {
    let source = source("");
    let report = Report::new(&source, &[]);
    assert_eq!(report.to_text(), "");
    assert_eq!(
        report.to_json(),
        "{\"version\":1,\"file\":\"test.spl\",\"total\":0,\"diagnostics\":[]}\n"
    );
}

#[test]
fn text_shows_a_hundred_errors_and_json_all() {
    let text = in_main(&"x := ;\n".repeat(150));
    let source = source(&text);
    let errors = errors(&text);
    let report = Report::new(&source, &errors);
    assert_eq!(report.to_text().matches("error[E100]").count(), 100);
    assert!(report.to_text().ends_with("note: 50 more errors are not shown\n"));
    let one_too_many = Report::new(&source, &errors[..101]);
    assert!(one_too_many.to_text().ends_with("note: 1 more error is not shown\n"));
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!((json["diagnostics"].as_array().unwrap().len(), &json["total"]), (150, &json!(150)));
}

#[test]
fn a_huge_line_is_trimmed_and_keeps_its_column() {
    let padding = " ".repeat(5_000_000);
    let output = rendered(&in_main(&format!("{padding}x := +1;{padding}")));
    assert!(output.len() < 500 && output.contains("--> test.spl:2:5000006\n"), "{output}");
    let column = |mark| output.lines().skip(2).find_map(|line| line.find(mark)).unwrap();
    assert_eq!(column('+'), column('^'), "{output}");
}

#[test]
fn a_span_over_many_lines_and_a_long_name_are_trimmed() {
    let output = rendered(&format!("/* first{}*/", "\nmore".repeat(100_000)));
    assert!(output.len() < 500 && output.contains("/* first"), "{output}");
    let output = rendered(&format!("start{}end", "n".repeat(1_000_000)));
    assert!(
        output.len() < 700 && output.contains("found `startn") && output.contains("nend`"),
        "{output}"
    );
}

#[test]
fn the_end_of_an_empty_file_can_be_pointed_at() {
    let errors = [Diagnostic::new(Code::MainMissing, Span::default(), "no `main`")];
    assert!(
        Report::new(&source(""), &errors)
            .to_text()
            .starts_with("error[E125]: no `main`\n --> test.spl:1:1\n")
    );
}

#[test]
fn control_characters_never_come_out_raw() {
    let controls = "\x07\x1b\x7f\u{85}\u{9b}\u{61c}\u{200f}\u{2028}\u{202e}\u{2066}";
    let name = format!("a \"ä\"\n{controls}.spl");
    let source = Source::decode(&name, format!("x // {controls}").as_bytes()).unwrap();
    let span = Span { start: 0, end: 1 };
    let errors = [Diagnostic::new(Code::Syntax, span, controls)
        .with_label(span, controls)
        .with_note(controls)
        .with_help(controls)];
    let report = Report::new(&source, &errors);
    for output in [report.to_text(), report.to_json()] {
        assert!(!output.contains(|character| controls.contains(character)), "{output:?}");
    }
    assert!(report.to_text().contains("--> a \"ä\"␊␇␛"));
    assert_eq!(serde_json::from_str::<Value>(&report.to_json()).unwrap()["file"], name);
}
