//! After any edit, the tree equals a fresh parse.

use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use rag_core::{AstHandle, Language, Options, Tree};
use rag_tree_sitter::{Error, Grammar, Parser};

use crate::{commented, json, python};

const JSON: &str = r#"{"a": [1, 2.5, {"b": null, "é": "x\n"}], /* note */ "c": {"d": [[], true]}}
[false, {}, "e"] // end
"#;

/// Runs edits of pieces of `text` and of `snippets`. Most that break the text are taken back.
fn follows_edits<G: Grammar, L, View: PartialEq + Debug>(
    mut parser: Parser<G>,
    text: &str,
    snippets: &[&str],
    view: fn(&Tree<L>) -> View,
) where
    L: for<'t> Language<Ast = G, Root<'t> = G::Root<'t>>,
{
    let seeds = std::env::var("LAW_SEEDS").map_or(2, |seeds| seeds.parse().unwrap());
    let mut fresh = parser.clone();
    let mut valid = 0;
    let mut broken = 0;
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut tree = Tree::<L>::with_options(parser.parse(text), Options::new().tracking(true));
        assert_eq!(parser.faults(), []);
        let mut edit = |parser: &mut Parser<G>, removed: Range<usize>, inserted: &str| {
            let context = format!("seed {seed}: {removed:?} to {inserted:?} in\n{}", parser.text());
            parser.edit(&mut tree, removed, inserted).unwrap();
            let expected = view(&Tree::new(fresh.parse(parser.text())));
            assert!(view(&tree) == expected, "{context}");
            assert_eq!(parser.faults(), fresh.faults(), "{context}");
            *if parser.faults().is_empty() { &mut valid } else { &mut broken } += 1;
        };
        let mut undo = Vec::new();
        for _ in 0..60 {
            let removed = some_range(&mut rng, parser.text());
            let inserted = match rng.u8(..4) {
                0 => "",
                1 => &text[some_range(&mut rng, text)],
                _ => snippets[rng.usize(..snippets.len())],
            };
            let old = parser.text()[removed.clone()].to_owned();
            undo.push((removed.start..removed.start + inserted.len(), old));
            edit(&mut parser, removed, inserted);
            if parser.faults().is_empty() {
                undo.clear();
            } else if rng.u8(..4) > 0 {
                undo.drain(..).rev().for_each(|(range, old)| edit(&mut parser, range, &old));
            }
        }
    }
    assert!(valid > 30 * seeds && broken > 10 * seeds, "{valid} valid texts, {broken} broken");
}

/// A point, a few characters, a word or a line.
fn some_range(rng: &mut Rng, text: &str) -> Range<usize> {
    let at = text.floor_char_boundary(rng.usize(..=text.len()));
    let around = |is_end: fn(char) -> bool| {
        let before = text[..at].trim_end_matches(|it| !is_end(it));
        before.len()..text[at..].find(is_end).map_or(text.len(), |length| at + length)
    };
    match rng.u8(..6) {
        0 => at..at,
        1 => at..text.floor_char_boundary(at + rng.usize(..6)),
        2 | 3 => around(|it| !it.is_alphanumeric()),
        4 => around(|it| it == '\n'),
        _ => around(|it| it == '\n').end..around(|it| it == '\n').end,
    }
}

#[test]
fn json_follows_edits() {
    let snippets = ["7", ", 7", " ", "\n", "[]", "{\"k\": 0}", "\"k\": 0, ", "\"", "]", "/**/"];
    follows_edits(json::parser(), JSON, &snippets, |tree: &json::language::Tree| {
        tree.root().to_ast()
    });
}

#[test]
fn comments_and_the_order_of_the_text_follow_edits() {
    use commented::language::*;
    let snippets = ["7", ", 7", " ", "\n", "[]", "/* a */", "/**/", "// b\n", "*/", "]"];
    follows_edits(commented::parser(), JSON, &snippets, |tree: &Tree| {
        let spans = tree.root().descendants().map(|node| node.source_range());
        (tree.root().to_ast(), Vec::from_iter(spans))
    });
}

#[test]
fn python_follows_edits() {
    let snippets = [
        "x",
        "f(x)",
        " ",
        "\n",
        "    ",
        "\nx = 1",
        "\n    pass",
        "\n        pass",
        " # note",
        ", y",
        "not ",
        " is y",
        "async ",
        "\ndef g(): return",
        ":",
        "\"",
        "(",
        ",",
    ];
    let view = |tree: &python::language::Tree| tree.root().to_ast();
    follows_edits(python::parser(), include_str!("sample.py"), &snippets, view);
}

#[test]
fn lua_and_its_findings_follow_edits() {
    use rag_lua::language::*;
    let snippets = [
        "x",
        "count",
        "last",
        "f(x)",
        " ",
        "\n",
        "\nlocal last = 1",
        "\ncount = 2",
        " -- note",
        ", y",
        "local ",
        " do return end",
        " break",
        "\nlocal function g() end",
        " end",
        "\"",
        ";",
    ];
    follows_edits(rag_lua::parser(), include_str!("sample.lua"), &snippets, |tree: &Tree| {
        let findings = tree.root().findings().iter();
        let findings = findings.map(|it| (it.code, it.range(), it.message.clone()));
        (tree.root().to_ast(), Vec::from_iter(findings))
    });
}

#[test]
fn nodes_beside_an_edit_keep_their_ids() {
    use json::language::*;
    let mut parser = json::parser();
    let mut tree = Tree::new(parser.parse("[1, 2, [3]]"));
    let mut numbers = tree.root().descendants().filter_map(|node| node.cast::<Number<'_>>());
    let three = numbers.find(|number| number.text() == "3").unwrap().id();
    drop(numbers);
    // The second breaks the text, and the third mends it.
    for (removed, inserted, start) in [(1..2, "100", 10), (4..4, " ?", 12), (4..6, "", 10)] {
        parser.edit(&mut tree, removed, inserted).unwrap();
        assert_eq!(tree.get(three).unwrap().source_range(), Some(start..start + 1));
    }
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut parser = json::parser();
    let mut other = json::language::Tree::new(parser.parse("[]"));
    assert_eq!(json::parser().edit(&mut other, 0..0, " "), Err(Error::OtherTree));
    let mut tree = json::language::Tree::new(parser.parse("\"é\""));
    for range in [2..2, 3..9, Range { start: 1, end: 0 }] {
        assert_eq!(parser.edit(&mut tree, range.clone(), ""), Err(Error::BadRange(range)));
    }
    assert_eq!(parser.edit(&mut other, 0..0, " "), Err(Error::OtherTree));
    parser.edit(&mut tree, 1..3, "e").unwrap();
    assert_eq!(tree.root().to_ast(), json::parser().parse("\"e\""));
}
