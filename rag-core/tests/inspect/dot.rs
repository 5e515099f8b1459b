use std::io::Write;
use std::process::{Command, Stdio};

use rag_core::{ErrorKind, inspect};
use serde_json::Value;

use crate::sound::*;
use crate::syntax::{note, parse};

/// Each arrow as the first lines of its ends' labels, with its own label between them.
fn arrows(graph: &str) -> Vec<String> {
    let label = |line: &str| line.split(['"', '\\']).nth(1).unwrap().to_owned();
    let node = |id: &str| label(graph.split_once(&format!("\n  {id} [")).unwrap().1);
    let arrow = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [from, "->", to, ..] => Some(format!("{} {} {}", node(from), label(line), node(to))),
        _ => None,
    };
    graph.lines().filter_map(arrow).collect()
}

/// The lines of text that Graphviz draws in each box, if it is installed.
fn drawn(graph: &str) -> Option<Vec<Vec<String>>> {
    let mut command = Command::new("dot");
    let mut dot =
        command.arg("-Tjson").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    dot.stdin.take().unwrap().write_all(graph.as_bytes()).unwrap();
    let layout: Value = serde_json::from_slice(&dot.wait_with_output().unwrap().stdout).unwrap();
    let lines = |node: &Value| {
        let operations = node["_ldraw_"].as_array().unwrap().iter();
        operations.filter_map(|it| Some(it["text"].as_str()?.to_owned())).collect()
    };
    Some(layout["objects"].as_array().unwrap().iter().map(lines).collect())
}

#[test]
fn the_graph_has_the_rewritten_tree_and_the_chosen_references() {
    let tree = Tree::new(parse("let x + 1 2 x u"));
    let graph = inspect::dot(tree.root(), &["decl", "zero"]).unwrap();
    let expected = [
        "Root terms Term::Let",
        "Root terms Term::Use",
        "Root terms Term::Use",
        "Root zero Term::Int",
        "Term::Let value Term::Int",
        "Term::Use decl Term::Let",
    ];
    assert_eq!(arrows(&graph), expected);
    assert!(graph.contains(r#""Term::Int\nvalue: 3"]"#), "{graph}");
    assert!(graph.contains(r#""Term::Int\nvalue: 0", style="rounded,dashed"]"#), "{graph}");
    assert_eq!(arrows(&inspect::dot(tree.root(), &[]).unwrap()).len(), 4);
}

#[test]
fn hostile_text_stays_text() {
    let text = "\"]; a -> b [x=\"\\N \\l &lt; <b> {|} é\n\0\\";
    let tree = Tree::new(crate::ast::Root { terms: vec![note(text, 0..0)] });
    let graph = inspect::dot(tree.root(), &[]).unwrap();
    let label = r#"\ntext: \"]; a -> b [x=\"\\N \\l &amp;lt; <b> {|} é\\n\\0\\\n"#;
    assert!(graph.contains(label), "{graph}");
    let Some(boxes) = drawn(&graph) else {
        // Written to the stream itself, since the harness hides `eprintln!`.
        return std::io::stderr().write_all(b"skipped the drawing: it needs `dot`\n").unwrap();
    };
    assert_eq!(boxes.len(), 2);
    assert_eq!(boxes[1][1], r#"text: "]; a -> b [x="\N \l &lt; <b> {|} é\n\0\"#);
}

#[test]
fn an_unknown_or_failing_attribute_is_an_error() {
    let tree = Tree::new(parse("let x x"));
    let error = |name| inspect::dot(tree.root(), &[name]).unwrap_err().kind();
    let expected = [ErrorKind::UnknownAttribute, ErrorKind::UnknownAttribute, ErrorKind::Cycle];
    assert_eq!(["dcel", "lookup", "total"].map(error), expected);
}
