//! From a keystroke to all errors of `spl check`, with their positions. The parser is on the clock.

use std::ops::Range;

use rag_core::Options;
use spl::language::*;
use spl::{Diagnostic, Reparser};

use super::sample::{PROCEDURES, Sample};
use crate::findings::{Finding, sorted};
use crate::harness::{Meter, Row, Side};
use crate::rivals::handwritten;

pub(super) fn rows() -> Vec<Row> {
    let row = |name: &str, keys: Keys| {
        Row::new(name, move || following(keys), "fresh check", move || checking(keys))
    };
    vec![row("edit/keystroke", slip), row("edit/unclosed-brace", braces)]
}

/// The bytes that go, and what comes.
pub(super) type Keystroke = (Range<usize>, &'static str);
/// Two keystrokes to be timed, and others that lead back to the first text.
pub(super) type Keys = fn(statement: usize) -> ([Keystroke; 2], Vec<Keystroke>);

const STATEMENT: &str = "x := a;";

/// A letter too many makes a name undefined, and is deleted.
pub(super) fn slip(statement: usize) -> ([Keystroke; 2], Vec<Keystroke>) {
    let at = statement + STATEMENT.len() - 1;
    ([(at..at, "z"), (at..at + 1, "")], Vec::new())
}

fn braces(statement: usize) -> ([Keystroke; 2], Vec<Keystroke>) {
    let end = statement + 1 + STATEMENT.len();
    ([(statement..statement, "{"), (end..end, "}")], vec![(statement..end + 1, STATEMENT)])
}

/// The program, and the offset of a statement in its middle.
pub(super) fn program() -> (String, usize) {
    let text = Sample::valid(PROCEDURES).text;
    let middle = text.len() / 2;
    let statement = middle + text[middle..].find(STATEMENT).expect("each procedure has it");
    (text, statement)
}

/// The text after each keystroke.
pub(super) fn typed(text: &str, keys: &[Keystroke; 2]) -> [String; 2] {
    let mut text = text.to_owned();
    keys.clone().map(|(removed, key)| {
        text.replace_range(removed, key);
        text.clone()
    })
}

/// What `spl check` does once it has the text. The tree is returned, to be dropped off the clock.
pub(super) fn check(text: &str) -> (Vec<Diagnostic>, Option<Tree>) {
    match spl::parse_tree(text, Options::new()) {
        Ok(tree) => (spl::diagnostics(tree.root(), spl::Target::default()), Some(tree)),
        Err(errors) => (errors, None),
    }
}

pub(super) fn checking(keys: Keys) -> Side {
    let (text, statement) = program();
    let texts = typed(&text, &keys(statement).0);
    let expected = texts.each_ref().map(|text| expected_places(text));
    assert_eq!(expected.each_ref().map(Vec::len), [1, 0]);
    Box::new(move |meter: &mut Meter| {
        let found = meter.time_each(2, || texts.each_ref().map(|text| check(text)));
        assert_eq!(found.map(|(errors, _)| places(&errors)), expected);
    })
}

/// The errors of the parser, or else those of the handwritten checker.
fn expected_places(text: &str) -> Vec<Finding> {
    spl::parse(text)
        .map_or_else(|errors| places(&errors), |program| sorted(handwritten::check(&program)))
}

fn places(errors: &[Diagnostic]) -> Vec<Finding> {
    sorted(errors.iter().map(|error| Finding::new(error.code, error.span)).collect())
}

fn following(keys: Keys) -> Side {
    let (mut text, statement) = program();
    let (timed, back) = keys(statement);
    let expected = typed(&text, &timed).map(|text| check(&text).0);
    let (mut parser, ast) = Reparser::new(&text);
    let mut tree = Tree::with_options(ast, Options::new().tracking(true));
    assert_eq!(spl::diagnostics(tree.root(), spl::Target::default()), []);
    let mut press = move |(removed, key): Keystroke| {
        text.replace_range(removed.clone(), key);
        parser.reparse(&text, removed, &mut tree);
        match parser.errors() {
            errors if errors.is_empty() => spl::diagnostics(tree.root(), spl::Target::default()),
            errors => errors,
        }
    };
    Box::new(move |meter: &mut Meter| {
        for _ in 0..5 {
            assert_eq!(meter.time_each(2, || timed.clone().map(&mut press)), expected);
            back.iter().for_each(|key| assert_eq!(press(key.clone()), []));
        }
    })
}
