//! While files come, change and go, each has the errors and positions of a fresh project.

use std::ops::Range;

use fastrand::Rng;
use rag_core::Options;

use crate::parser;
use crate::servers::modules::*;
use crate::syntax::ast;

/// A name and a text.
type Source = (String, String);

fn parse((name, text): &Source) -> ast::File {
    parser::parse(format!("{name}.defs").as_ref(), text).unwrap()
}

fn project(sources: &[Source]) -> ast::Project {
    ast::Project { files: sources.iter().map(parse).collect() }
}

fn errors(file: File<'_>) -> Vec<(Option<Range<usize>>, String)> {
    file.errors().iter().map(|(node, message)| (node.source_range(), message.clone())).collect()
}

/// With so few names, imports form cycles, and modules are missing or there twice.
fn random_source(rng: &mut Rng) -> Source {
    let mut text = " ".repeat(rng.usize(..3));
    for _ in 0..rng.usize(..3) {
        text += &format!("import {};", rng.char('m'..='r'));
    }
    for _ in 0..rng.usize(..4) {
        let [name, simple, qualified] = [(); 3].map(|()| rng.char('a'..='f'));
        text += &format!("\ndef {name} = {simple} {}.{qualified};", rng.char('m'..='r'));
    }
    (rng.char('m'..='r').into(), text)
}

#[test]
fn files_are_added_changed_renamed_and_removed() {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let mut sources = Vec::new();
        let mut tree = Tree::with_options(project(&sources), Options::new().tracking(true));
        for _ in 0..60 {
            let files = tree.root().places().files;
            let (name, text) = random_source(rng);
            let index = rng.usize(..=sources.len());
            match (tree.root().files().get(index).map(|file| file.id()), rng.u8(..8)) {
                (None, _) | (_, 0) => {
                    sources.insert(index, (name, text));
                    tree.insert(files, index, parse(&sources[index]))
                }
                (_, 1) => {
                    sources.remove(index);
                    tree.remove(files, index)
                }
                (Some(file), 2 | 3) => {
                    sources[index].0.clone_from(&name);
                    tree.set(tree.get(file).unwrap().places().name, name)
                }
                (Some(file), _) => {
                    sources[index].1 = text;
                    tree.update_node(file, parse(&sources[index]))
                }
            }
            .unwrap();
            let all = |tree: &Tree| tree.root().files().iter().map(errors).collect::<Vec<_>>();
            assert_eq!(all(&tree), all(&Tree::new(project(&sources))), "in {sources:?}");
        }
    }
}

#[test]
fn a_change_that_keeps_the_exports_leaves_the_other_files_alone() {
    let source = |number: usize, part: &str| {
        let next = (number + 1) % 100;
        (format!("m{number}"), format!("import m{next}; def d{number} = d{next} {part};"))
    };
    let sources: Vec<_> = (0..100).map(|number| source(number, "")).collect();
    let mut tree = Tree::with_options(project(&sources), Options::new().tracking(true));
    let all = |tree: &Tree| tree.root().files().iter().flat_map(errors).collect::<Vec<_>>();
    // While another thread takes handles, each new value is searched for those of other trees.
    std::thread::scope(|scope| {
        let analysis = scope.spawn(|| assert_eq!(all(&tree), []));
        while !analysis.is_finished() {
            _ = tree.root();
        }
    });
    let first = tree.evaluations().unwrap();
    let file = tree.root().files().get(7).unwrap().id();
    tree.update_node(file, parse(&source(7, "no.d"))).unwrap();
    assert_eq!(all(&tree), [(Some(23..25), "there is no module `no`".to_owned())]);
    let again = tree.evaluations().unwrap() - first;
    assert!(again < first / 20, "{again} of {first} values were computed again");
}
