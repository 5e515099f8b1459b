//! What a text becomes.

use rag_core::Handle;
use rag_tree_sitter::{Error, Parser};

use crate::{json, python};

/// The nodes of one type, in order.
macro_rules! all {
    ($tree:expr, $node:ident) => {
        Vec::from_iter($tree.root().descendants().filter_map(|node| node.cast::<$node<'_>>()))
    };
}

#[test]
fn fields_are_accessors_and_supertypes_are_enums() {
    use json::language::*;
    let tree = Tree::new(json::parser().parse(r#" {"a": [1, null]} // note"#));
    let Some(Value::Object(object)) = tree.root().items().first() else { panic!("no object") };
    let pair = object.items().first().unwrap();
    assert_eq!((pair.key().text().as_str(), pair.span()), ("\"a\"", &(2..16)));
    let Value::Array(array) = pair.value() else { panic!("no array") };
    let items = Vec::from_iter(array.items());
    assert!(matches!(items[..], [Value::Number(one), Value::Null(_)] if one.text() == "1"));
    assert_eq!(tree.root().span(), &(0..25));
}

#[test]
fn operators_and_keywords_stay_readable() {
    use python::{ast::Token, language::*};
    let text = "async def f(a: int):\n    return a // 2 not in b <= c\ndef g(): pass\n";
    let tree = Tree::new(python::parser().parse(text));
    assert_eq!(all!(tree, BinaryOperator)[0].operator(), Token::SlashSlash);
    let operators = all!(tree, ComparisonOperator)[0].operators();
    assert_eq!(operators, &[Token::NotIn, Token::LessEqual]);
    assert_eq!(operators[0].to_string(), "not in");
    let functions = all!(tree, FunctionDefinition);
    let is_async = functions.iter().map(|function| function.tokens().contains(Token::Async));
    assert_eq!(Vec::from_iter(is_async), [true, false]);
    assert_eq!(all!(tree, TypedParameter)[0].type_().span(), &(15..18));
}

#[test]
fn the_tree_has_each_named_node_of_the_parser() {
    use python::language::*;
    let mut parser = python::parser();
    let tree = Tree::new(parser.parse(include_str!("sample.py")));
    let mut theirs = Vec::new();
    let mut waiting = vec![parser.concrete_tree().unwrap().root_node()];
    while let Some(node) = waiting.pop() {
        let named = (0..node.child_count()).filter_map(|index| node.child(index));
        for child in named.filter(|child| child.is_named() && !child.is_extra()) {
            theirs.push((child.start_byte(), child.end_byte(), child.kind().replace('_', "")));
            waiting.push(child);
        }
    }
    let structs = tree.root().descendants().filter(|node| !node.kind().contains("::"));
    let ours = structs.map(|node| {
        let range = node.source_range().unwrap();
        let kind = node.kind().trim_end_matches("Node");
        (range.start, range.end, kind.to_lowercase())
    });
    let mut ours = Vec::from_iter(ours);
    ours.sort();
    theirs.sort();
    assert!(ours.len() > 200);
    assert_eq!(ours, theirs);
}

#[test]
fn punctuation_is_no_item() {
    use python::language::*;
    let mut parser = python::parser();
    let tree = Tree::new(parser.parse("print(1, 2)\nf(3, ? 4, 5 6, 7)"));
    assert_eq!(all!(tree, ArgumentList)[0].items().len(), 2);
    assert_eq!(all!(tree, CommaToken), Vec::<CommaToken<'_>>::new());
}

#[test]
fn skipped_text_and_missing_tokens_are_nodes() {
    use json::language::*;
    let mut parser = json::parser();
    let tree = Tree::new(parser.parse("[1, 2 3, 4]"));
    let [error] = all!(tree, SyntaxError)[..] else { panic!("not one error") };
    assert!(matches!(error.fragments().first(), Some(Fragment::Number(_))));
    assert_eq!((error.missing(), all!(tree, Number).len()), (None, 4));
    assert_eq!(parser.faults()[0].range, *error.span());

    let tree = Tree::new(parser.parse("[1, [2]"));
    let [error] = all!(tree, SyntaxError)[..] else { panic!("not one error") };
    assert_eq!((error.missing(), error.span()), (Some("]"), &(7..7)));
    assert_eq!(parser.faults()[0].to_string(), "expected `]`");
}

#[test]
fn a_required_child_is_there_even_if_its_text_is_not() {
    use rag_lua::language::*;
    let mut parser = rag_lua::parser();
    let tree = Tree::new(parser.parse("print(a.)"));
    assert_eq!(all!(tree, DotIndexExpression)[0].field().text(), "");
    assert_eq!(all!(tree, SyntaxError)[0].missing(), Some("identifier"));
    assert!(tree.root().free_names().iter().any(|name| name.text() == "a"));
}

#[test]
fn noise_gives_a_tree_with_errors() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words = Vec::from_iter(include_str!("sample.py").split_inclusive([' ', '(', '\n']));
    let mut parser = python::parser();
    for _ in 0..200 {
        let text = String::from_iter((0..rng.usize(..30)).map(|_| words[rng.usize(..words.len())]));
        let tree = python::language::Tree::new(parser.parse(&text));
        let errors = tree.root().descendants().filter(|node| node.kind() == "SyntaxError").count();
        assert_eq!(errors, parser.faults().len(), "{text}");
        assert_eq!(errors > 0, parser.concrete_tree().unwrap().root_node().has_error(), "{text}");
    }
}

#[test]
fn any_depth_is_read_and_edited() {
    use json::language::*;
    const DEPTH: usize = 20_000;
    let deep = || {
        let mut parser = json::parser();
        let mut tree = Tree::new(parser.parse(&("[".repeat(DEPTH) + "1" + &"]".repeat(DEPTH))));
        for (removed, inserted, numbers) in [(0, "2,", 2), (0, "?", 2), (3, "", 1)] {
            parser.edit(&mut tree, DEPTH..DEPTH + removed, inserted).unwrap();
            assert_eq!((all!(tree, Array).len(), all!(tree, Number).len()), (DEPTH, numbers));
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn another_grammar_or_version_is_refused() {
    let new = Parser::<json::ast::Document>::new;
    let other = new(tree_sitter_lua::LANGUAGE, tree_sitter_lua::NODE_TYPES).unwrap_err();
    assert_eq!(other, Error::OtherGrammar("the parser has no `array`".to_owned()));
    let newer =
        tree_sitter_json::NODE_TYPES.replacen("\"required\": true", "\"required\": false", 1);
    let message = new(tree_sitter_json::LANGUAGE, &newer).unwrap_err().to_string();
    assert!(message.contains("another version") && message.contains("[build-dependencies]"));
    new(tree_sitter_json::LANGUAGE, &tree_sitter_json::NODE_TYPES.replace('\n', "\r\n")).unwrap();
}
