use rag_core::inspect::{self, Kind};
use rag_core::{ErrorKind, Handle};

use crate::sound::*;
use crate::syntax::{at, parse};

const TEXT: &str = "let x + 1 2 { + x 4 } 'hello";

fn fields_of(node: Node<'_>) -> Vec<String> {
    inspect::fields(node).iter().map(|(name, value)| format!("{name}: {value}")).collect()
}

#[test]
fn an_offset_finds_the_innermost_node_as_written() {
    let tree = Tree::new(parse(TEXT));
    let found = |offset| {
        let node = rag_core::written_node_at(tree.root(), offset)?;
        Some((node.kind(), &TEXT[node.source_range()?]))
    };
    assert_eq!(found(4), Some(("Term::Let", "let x + 1 2")));
    assert_eq!(found(6), Some(("Term::Sum", "+ 1 2")));
    assert_eq!(found(16), Some(("Term::Use", "x")));
    assert_eq!((found(11), found(usize::MAX)), (None, None));
}

#[test]
fn fields_come_by_name_with_children_as_references() {
    let tree = Tree::new(parse(TEXT));
    let sum = at(tree.root(), TEXT, "+");
    assert_eq!(fields_of(sum), ["left: Term::Use#0", "right: Term::Int#2", "span: 14..19"]);
    let (_, terms) = &inspect::fields(tree.root())[0];
    let named: Vec<_> = terms.pieces().filter_map(|(_, node)| node).collect();
    assert_eq!(named, tree.root().children().collect::<Vec<_>>());
}

#[test]
fn attributes_are_listed_in_order() {
    let tree = Tree::new(parse(TEXT));
    let listed = inspect::attributes(at(tree.root(), TEXT, "x"));
    let listed: Vec<_> =
        listed.iter().map(|it| (it.aspect, it.name, it.kind, it.has_arguments)).collect();
    let expected = [
        ("names", "lookup", Kind::Inherited, true),
        ("names", "depth", Kind::Inherited, false),
        ("names", "decl", Kind::Synthesized, false),
        ("values", "total", Kind::Synthesized, false),
    ];
    assert_eq!(listed, expected);
}

#[test]
fn a_value_keeps_its_references() {
    let tree = Tree::new(parse(TEXT));
    let decl = inspect::value(at(tree.root(), TEXT, "x"), "names::decl").unwrap();
    let target = Some(at(tree.root(), TEXT, "let"));
    let expected = [("Some(", None), ("Term::Let#0", target), (")", None)];
    assert_eq!(decl.pieces().collect::<Vec<_>>(), expected);
}

#[test]
fn text_that_looks_like_a_node_is_no_reference() {
    let tree = Tree::new(parse(TEXT));
    let value = inspect::value(tree.root(), "labelled").unwrap();
    assert!(value.to_string().starts_with("(\"Some(Term::Block#0)"), "{value}");
    let named: Vec<_> = value.pieces().filter_map(|(_, node)| node).collect();
    assert_eq!(named, [at(tree.root(), TEXT, "let")]);
}

#[test]
fn what_cannot_be_printed_says_so() {
    const NO_DEBUG: &str = "<cannot be printed: no Debug>";
    let tree = Tree::new(parse(TEXT));
    assert_eq!(inspect::value(tree.root(), "opaque").unwrap().to_string(), NO_DEBUG);
    assert_eq!(fields_of(at(tree.root(), TEXT, "hello"))[1], format!("secret: {NO_DEBUG}"));
    let explanation = inspect::explain(tree.root(), "is_open").unwrap();
    assert_eq!(explanation.top().reads()[1].arguments().to_string(), NO_DEBUG);
}

#[test]
fn a_wrong_name_is_an_error_that_offers_the_right_ones() {
    let tree = Tree::new(parse(TEXT));
    for (name, message) in [
        ("type", "Term::Use#0 has no attribute `type`; it has `depth`, `decl`, `total`"),
        ("lookup", "`lookup` takes arguments: ask for an attribute that reads it"),
    ] {
        let error = inspect::value(at(tree.root(), TEXT, "x"), name).unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::UnknownAttribute, message));
    }
}
