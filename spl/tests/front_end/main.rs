//! Decoding, parsing and reporting, through the public API.

mod encodings;
mod files;
mod grammar;
mod limits;
mod names;
mod noise;
mod recovery;
mod reports;

use spl::{Diagnostic, Source, Span};

fn source(text: &str) -> Source {
    Source::decode("test.spl", text.as_bytes()).unwrap()
}

fn errors(text: &str) -> Vec<Diagnostic> {
    spl::parse(text).map(spl::dispose).err().unwrap_or_default()
}

fn in_main(statements: &str) -> String {
    format!("proc main() {{\n{statements}\n}}\n")
}

fn covered(text: &str, span: Span) -> &str {
    &text[std::ops::Range::from(span)]
}

fn span_of(text: &str, part: &str) -> Span {
    let start = text.find(part).unwrap() as u32;
    Span { start, end: start + part.len() as u32 }
}
