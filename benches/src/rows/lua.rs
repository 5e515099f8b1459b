//! The example `lua`, on real code.

use std::path::PathBuf;
use std::process::Command;
use std::{env, iter};

use rag_core::{Handle, Options};
use rag_lua::ast;
use rag_lua::language::*;

use crate::harness::{Meter, Row, Side, Target};
use crate::rivals::lua_walk::{self, Link};
use crate::workloads::lua_packages::{self, absence};

pub(super) fn rows() -> Vec<Row> {
    let ours = || linting(example(), &["check"], "(W113)");
    let luacheck = || {
        let options = ["--no-config", "--std", "lua54", "--formatter", "plain", "--codes"];
        linting("luacheck".into(), &options, "(W113)")
    };
    let selene = || linting("selene".into(), &["--quiet"], "[undefined_variable]");
    vec![
        Row::new("lua/handwritten", by_attributes, "handwritten walk", by_hand)
            .target(Target::AtMost(2.5))
            .unless(absence),
        Row::new("lua/luacheck", ours, "luacheck", luacheck)
            .target(Target::Faster(10.0))
            .large(true)
            .unless(absence),
        Row::new("lua/selene", ours, "selene", selene)
            .target(Target::AtMost(1.0))
            .unless(|| absence().or_else(missing_selene)),
        Row::new("lua/keystroke", typing, "fresh parse and check", checking_afresh)
            .target(Target::Faster(10.0))
            .unless(absence),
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

/// Cargo puts the package's commands above the folder of the benchmark.
fn example() -> PathBuf {
    let benchmark = env::current_exe().expect("a process has a program");
    benchmark.with_file_name(format!("../lua-example{}", env::consts::EXE_SUFFIX))
}

fn missing_selene() -> Option<String> {
    let is_missing = Command::new("selene").arg("--version").output().is_err();
    is_missing.then(|| "it needs conda-forge's selene on the PATH".to_owned())
}

/// The whole command, which must find undefined globals and mark them so.
fn linting(program: PathBuf, arguments: &[&str], mark: &'static str) -> Side {
    let (folder, mut command) = (lua_packages::folder(), Command::new(program));
    command.args(arguments).arg(folder.path());
    Box::new(move |meter: &mut Meter| {
        let ended = meter.time(|| command.output());
        let ended = ended.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let report = String::from_utf8_lossy(&ended.stdout);
        assert!(report.matches(mark).count() > 10, "{command:?} in {folder:?}: {ended:?}");
    })
}

const LINES: usize = 5000;

type Report = Vec<(usize, u16)>;

fn report(tree: &Tree) -> Report {
    tree.root().report().iter().map(|finding| (finding.range().start, finding.code)).collect()
}

/// Types a letter at the end of a name, anywhere in the file, and then deletes it.
fn typing() -> Side {
    let (mut parser, mut rng) = (rag_lua::parser(), fastrand::Rng::with_seed(1));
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
            let ((typed, text), (restored, _)) = (press(at..at, "q"), press(at..at + 1, ""));
            assert_eq!(typed, report(&Tree::new(rag_lua::parser().parse(&text))));
            assert_eq!(restored, clean);
        }
    };
    round(&mut Meter::off());
    Box::new(round)
}

fn checking_afresh() -> Side {
    let (mut parser, text) = (rag_lua::parser(), lua_packages::joined(LINES));
    Box::new(move |meter: &mut Meter| {
        let (found, _tree) = meter.time(|| {
            let tree = Tree::new(parser.parse(&text));
            (report(&tree), tree)
        });
        assert!(parser.faults().is_empty() && found.iter().any(|&(_, code)| code == 411));
    })
}
