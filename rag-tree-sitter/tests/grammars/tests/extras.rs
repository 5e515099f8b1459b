//! Extras as nodes, and the order of the text.

use self::language::*;
use crate::outline::{NodeTypes, assert_same};
use crate::{commented, json};

const TEXT: &str = r#"/* a */ [1, /* b */ {"k" /* c */: 2}, 3] // d"#;

#[rag_core::aspect(commented::ast)]
mod pieces {
    impl Document {
        #[coll]
        fn pieces(self) -> Vec<String>;
    }

    impl Comment {
        #[contributes(pieces)]
        fn piece(self) -> String {
            self.text().clone()
        }
    }

    impl Number {
        #[contributes(pieces)]
        fn piece(self) -> String {
            self.text().clone()
        }
    }
}

rag_core::language!(mod language = commented::ast + pieces);

#[test]
fn chosen_extras_are_nodes() {
    let mut parser = commented::parser();
    let root = parser.parse(TEXT);
    assert_eq!(root.extras.len(), 2);
    let node_types = NodeTypes::new(tree_sitter_json::NODE_TYPES);
    assert_same(&root, &parser, &node_types, commented::ast::Token::ALL);
}

#[test]
fn collections_follow_the_text_on_request() {
    let tree = Tree::new(commented::parser().parse(TEXT));
    assert_eq!(tree.root().pieces(), &["/* a */", "1", "/* b */", "/* c */", "2", "3", "// d"]);
}

#[test]
fn children_follow_the_text_only_on_request() {
    let text = "[1, : 2]";
    let by_text = commented::language::Tree::new(commented::parser().parse(text));
    let kinds = Vec::from_iter(by_text.root().descendants().map(|node| node.kind()));
    assert_eq!(kinds[2..], ["Value::Number", "Number", "SyntaxError", "Value::Number", "Number"]);
    let by_field = json::language::Tree::new(json::parser().parse(text));
    assert_eq!(by_field.root().descendants().last().unwrap().kind(), "SyntaxError");
}
