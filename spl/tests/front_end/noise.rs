use spl::{Code, Diagnostic, Report, Source, Span};

use crate::{covered, errors, source};

const PIECES: &str = "proc type var if else while array of ref val PROC If x f 1 0x 99999999999 'a' ' \" ‘ ( ( ) ) [ ] { { } } := : , ; ; = == != < - * / /* */ // \\ \n \n \r \t ä € 😀 漢 \u{301} \u{a0} \u{1b} \u{9b} \u{202e} \u{fdd0}";

fn noise(random: &mut fastrand::Rng, length: usize) -> String {
    let pieces: Vec<_> = PIECES.split(' ').collect();
    (0..length)
        .flat_map(|_| [pieces[random.usize(..pieces.len())], if random.bool() { " " } else { "" }])
        .collect()
}

fn assert_renders_safely(source: &Source, errors: &[Diagnostic]) {
    let report = Report::new(source, errors);
    let text = report.to_text();
    let json = report.to_json();
    for error in errors {
        let position = source.position(error.span.start);
        assert!(
            text.contains(&format!("--> test.spl:{}:{}\n", position.line, position.column)),
            "{:?}\n{text}",
            source.text()
        );
    }
    assert!(!(text + &json).contains(['\r', '\x1b', '\u{9b}', '\u{202e}']));
}

#[test]
fn noise_gives_ordered_errors_that_render() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..1500 {
        let text = ["", "proc f() { "][round % 2].to_owned() + &noise(&mut random, round % 40);
        let raw_errors = errors(&text);
        assert!(raw_errors.is_sorted_by_key(|error| error.span.start));
        assert!(raw_errors.iter().all(|error| covered(&text, error.span).len() <= text.len()));
        let source = source(&text);
        assert_renders_safely(&source, &errors(source.text()));
    }
}

#[test]
fn any_span_renders() {
    let mut random = fastrand::Rng::with_seed(8);
    for round in 0..1500 {
        let source = source(&noise(&mut random, round % 200));
        let limit = source.text().len() as u32 + 3;
        let mut span = || Span { start: random.u32(..limit), end: random.u32(..limit) };
        let error = Diagnostic::new(Code::Syntax, span(), "m")
            .with_label(span(), "a")
            .with_label(span(), "b");
        assert_renders_safely(&source, &[error]);
    }
}
