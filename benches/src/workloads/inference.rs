//! The example `hindley_milner`, and well-typed files for it.

use std::fmt::Write;

use fastrand::Rng;
use rag_core::Handle;

pub use self::language::Tree;
use self::language::*;
pub use self::syntax::ast;

#[path = "../../../examples/hindley_milner/error.rs"]
#[allow(dead_code, reason = "nothing is printed")]
mod error;
#[path = "../../../examples/hindley_milner/names.rs"]
mod names;
#[path = "../../../examples/hindley_milner/parser.rs"]
#[allow(dead_code, reason = "only files are parsed")]
mod parser;
#[path = "../../../examples/hindley_milner/inference.rs"]
mod rules;
#[path = "../../../examples/hindley_milner/syntax.rs"]
mod syntax;
#[path = "../../../examples/hindley_milner/ty.rs"]
mod ty;

rag_core::language!(pub mod language = syntax::ast + names::scoping + rules::typing);

/// Definitions of ten forms. `#` is a definition's own number, and `@` that of an earlier one.
const FORMS: [&str; 10] = [
    "map# f xs = if null xs then [] else cons (f (head xs)) (map@ f (tail xs));",
    "fold# f seed xs = if null xs then seed else fold# f (f seed (head xs)) (tail xs);",
    r"sum# xs = let add = \a -> \b -> a + b in fold@ add 0 (map@ (\x -> x + 1) xs);",
    "evens# xs = if null xs then [] else cons (head xs) (odds# (tail xs));",
    "odds# xs = if null xs then [] else evens# (tail xs);",
    "zip# xs ys = if null xs then [] else cons (head xs, head ys) (zip@ (tail xs) (tail ys));",
    r"unzip# ps = let part = \pick -> map@ pick ps in (part fst, map@ snd (evens@ ps));",
    r"stats# xs = let r = {count = fold@ (\n -> \x -> n + 1) 0 xs, items = odds@ xs} in (r.count + 1, r.items);",
    r"twice# f x = let id = \y -> y in let rec go = \n -> if id true then f n else go (id (f n)) in go x;",
    "main# n = sum@ [n, 2, fst (stats@ [true])] + twice@ (\\k -> k + n) (head (fst (unzip@ (zip@ [n] [[n]]))));",
];

/// A file of this many definitions, one on each line.
pub fn text(definitions: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    for index in 0..definitions {
        let number = index / FORMS.len();
        for letter in FORMS[index % FORMS.len()].chars() {
            let _ = match letter {
                '#' => write!(text, "{number}"),
                '@' => write!(text, "{}", rng.usize(..number.max(1))),
                _ => write!(text, "{letter}"),
            };
        }
        text.push('\n');
    }
    text
}

pub fn parse(text: &str) -> ast::Program {
    let (program, errors) = parser::parse_file(text);
    assert_eq!(errors, []);
    program
}

/// Infers all definitions, and gives where each error starts.
pub fn errors(tree: &Tree) -> Vec<usize> {
    let nodes = tree.root().errors().iter().map(|(node, _)| node);
    nodes.filter_map(|node| Some(node.source_range()?.start)).collect()
}

pub fn signatures(tree: &Tree) -> Vec<String> {
    tree.root().definitions().iter().map(|it| it.ty().to_string()).collect()
}
