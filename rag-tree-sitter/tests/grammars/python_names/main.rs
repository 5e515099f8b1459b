//! Python's names on tree-sitter, against its module `symtable`.

#[path = "../../../../benches/build_time/python_checker.rs"]
mod python_checker;
mod roles;
mod scopes;

include!(concat!(env!("OUT_DIR"), "/python.rs"));

rag_core::language!(mod language = ast + roles::roles + scopes::scopes);

use std::collections::BTreeMap;

use language::*;
use rag_tree_sitter::Parser;
use roles::Role;

/// By the offset of each name that is read: that of the block which binds it, unless it is global.
type Reads = BTreeMap<usize, Option<usize>>;

fn parser() -> Parser<ast::Module> {
    Parser::new(tree_sitter_python::LANGUAGE, tree_sitter_python::NODE_TYPES).unwrap()
}

fn reads(tree: &Tree) -> Reads {
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use>());
    let block = |name: Use<'_>| {
        let scope = name.decl()?.enclosing_scope().unwrap();
        scope.parent().and(scope.source_range()).map(|range| range.start)
    };
    uses.filter(|name| name.role() == Role::Read)
        .map(|name| (name.span().start, block(name)))
        .collect()
}

/// Each name that is read, and how the block that binds it starts.
fn described(text: &str) -> Vec<String> {
    let word =
        |offset: usize| text[offset..].split([' ', '(', ')', ']', ':', '\n']).next().unwrap();
    let block = |offset: usize| text[offset..].split(['(', ':', '\n']).next().unwrap();
    let all = reads(&Tree::new(parser().parse(text))).into_iter();
    all.map(|(name, start)| format!("{} of {}", word(name), start.map_or("the module", block)))
        .collect()
}

#[test]
fn the_blocks_in_a_class_do_not_see_its_names() {
    let text = "class Reader:
    def open(self):
        return open(__class__)
    size = 1
    sizes = [size for _ in size]
";
    let expected = [
        "open of the module",
        "__class__ of class Reader",
        "size of the module",
        "size of class Reader",
    ];
    assert_eq!(described(text), expected);
}

#[test]
fn global_and_nonlocal_lead_to_other_blocks() {
    let text = "def outer(x, y):
    def inner():
        global x
        nonlocal y
        x = y = 1
        return x + y
    return [x for x in x]
";
    let expected = ["x of the module", "y of def outer", "x of [x for x in x]", "x of def outer"];
    assert_eq!(described(text), expected);
}

#[test]
fn a_walrus_binds_outside_its_comprehension() {
    let text = "def walrus():\n    [y := 1 for _ in ()]\n    return y\n";
    assert_eq!(described(text), ["y of def walrus"]);
}

#[test]
fn the_checker_whose_build_is_timed_finds_its_three_mistakes() {
    use python_checker::checker::{self, *};

    let text = "def f():\n    unused = missing\n    break\n";
    let tree = checker::Tree::new(parser().parse(text));
    let found = Vec::from_iter(tree.root().findings().iter().map(|(_, message)| message.as_str()));
    assert_eq!(found, ["`unused` is never used", "`missing` is not defined", "this is in no loop"]);
    drop(python_checker::server());
}

/// The variable `SYMTABLE` names a file with the output of `.ci/peers/symtable_scopes.py`.
#[test]
#[ignore = "it needs Python"]
fn symtable_gives_the_same_scopes() {
    let facts = std::fs::read_to_string(std::env::var("SYMTABLE").unwrap()).unwrap();
    let mut counts = BTreeMap::<&str, usize>::new();
    for line in facts.lines() {
        let (path, theirs): (String, Vec<(usize, Option<usize>)>) =
            serde_json::from_str(line).unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        let tree = Tree::new(parser().parse(&text));
        let ours = reads(&tree);
        for (offset, block) in theirs {
            let outcome = if ours.get(&offset) == Some(&block) {
                "agree"
            } else {
                println!(
                    "{path}:{}: {:?}, not {block:?}",
                    text[..offset].matches('\n').count() + 1,
                    ours.get(&offset)
                );
                if is_misread(&tree, offset) { "misread" } else { "differ" }
            };
            *counts.entry(outcome).or_default() += 1;
        }
    }
    println!("{counts:?}");
    assert!(counts.contains_key("agree") && !counts.contains_key("differ"));
}

/// The grammar takes `type(x).y = z` for a later Python's alias, and `print >> x` for Python 2.
fn is_misread(tree: &Tree, offset: usize) -> bool {
    let mut around = tree
        .root()
        .descendants()
        .filter(|it| it.source_range().is_some_and(|it| it.contains(&offset)));
    around
        .any(|node| matches!(node.kind(), "TypeAliasStatement" | "PrintStatement" | "SyntaxError"))
}
