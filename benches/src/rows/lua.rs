//! The example `lua`, on real code.

use std::iter;

use rag_core::{Handle, Options};
use rag_lua::ast;
use rag_lua::language::*;

use super::linting;
use crate::harness::{Meter, Row, Side};
use crate::rivals::lua_walk::{self, Link};
use crate::workloads::lua_packages::{self, absence};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("lua/handwritten", by_attributes, "handwritten walk", by_hand).unless(absence),
        Row::new("lua/luacheck", linting::ours, "luacheck", linting::luacheck)
            .large(true)
            .unless(absence),
        Row::new("lua/selene", linting::ours, "selene", linting::selene)
            .unless(|| absence().or_else(linting::missing_selene)),
        Row::new("lua/keystroke", typing, "fresh parse and check", checking_afresh).unless(absence),
    ]
}

/// The files without syntax errors, and their links in order.
fn parsed() -> (Vec<ast::Chunk>, Vec<Vec<Link>>) {
    let mut parser = rag_lua::parser();
    let parse = |text: String| Some(parser.parse(&text)).filter(|_| parser.faults().is_empty());
    let chunks: Vec<_> = lua_packages::texts().into_iter().filter_map(parse).collect();
    let links = chunks.iter().map(|chunk| sorted(lua_walk::resolve(chunk))).collect();
    (chunks, links)
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// To find the free names, it resolves each use.
fn by_attributes() -> Side {
    let (chunks, expected) = parsed();
    Box::new(move |meter: &mut Meter| {
        let trees: Vec<Tree> = chunks.iter().cloned().map(Tree::new).collect();
        meter.time(|| trees.iter().map(|tree| tree.root().free_names().len()).sum::<usize>());
        assert!(trees.iter().map(links).eq(expected.iter().cloned()));
    })
}

fn links(tree: &Tree) -> Vec<Link> {
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use<'_>>());
    let uses = uses.filter(|it| it.decl().is_some() || it.is_undefined());
    sorted(uses.map(|it| (it.span().start, it.decl().map(|decl| decl.span().start))))
}

fn by_hand() -> Side {
    let (chunks, expected) = parsed();
    Box::new(move |meter: &mut Meter| {
        let chunks = chunks.clone();
        let links = meter.time(|| Vec::from_iter(chunks.iter().map(lua_walk::resolve)));
        assert!(links.into_iter().map(sorted).eq(expected.iter().cloned()));
    })
}

const LINES: usize = 5000;

type Report = Vec<(usize, u16)>;

fn report(tree: &Tree) -> Report {
    tree.root().report().iter().map(|finding| (finding.range().start, finding.code)).collect()
}

/// Types a letter at the end of a name, anywhere in the file, and then deletes it.
fn typing() -> Side {
    let mut parser = rag_lua::parser();
    let mut rng = fastrand::Rng::with_seed(1);
    let chunk = parser.parse(&lua_packages::joined(LINES));
    let mut tree = Tree::with_options(chunk, Options::new().tracking(true));
    let names = tree.root().descendants().filter_map(|node| node.cast::<Identifier<'_>>());
    let ends: Vec<usize> = names.map(|name| name.span().end).collect();
    let clean = report(&tree);
    let mut round = move |meter: &mut Meter| {
        for at in iter::repeat_with(|| ends[rng.usize(..ends.len())]).take(5) {
            let mut press = |removed, inserted| {
                let found = meter.time(|| {
                    parser.edit(&mut tree, removed, inserted).expect("the place is in the text");
                    report(&tree)
                });
                (found, parser.text().to_owned())
            };
            let (typed, text) = press(at..at, "q");
            let (restored, _) = press(at..at + 1, "");
            assert_eq!(typed, report(&Tree::new(rag_lua::parser().parse(&text))));
            assert_eq!(restored, clean);
        }
    };
    round(&mut Meter::off());
    Box::new(round)
}

fn checking_afresh() -> Side {
    let mut parser = rag_lua::parser();
    let text = lua_packages::joined(LINES);
    let expected = report(&Tree::with_options(parser.parse(&text), Options::new().tracking(true)));
    assert!(parser.faults().is_empty() && !expected.is_empty());
    Box::new(move |meter: &mut Meter| {
        let (found, _tree) = meter.time(|| {
            let tree = Tree::new(parser.parse(&text));
            (report(&tree), tree)
        });
        assert_eq!(found, expected);
    })
}
