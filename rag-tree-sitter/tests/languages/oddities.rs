//! The grammar `odd.js` without the generator's options, and under edits.

use rag_core::{AstHandle, Handle, Tree};
use rag_tree_sitter::Parser;

use crate::odd::{self, SAMPLE};
use crate::tree_sitter_odd::{LANGUAGE, NODE_TYPES};

mod plain {
    include!(concat!(env!("OUT_DIR"), "/odd_plain.rs"));
    rag_core::language!(pub mod language = ast);

    pub fn parser() -> super::Parser<ast::Sheet> {
        super::Parser::new(super::LANGUAGE, super::NODE_TYPES).unwrap()
    }
}

rag_core::language!(mod language = odd::ast);

#[test]
fn children_without_room_are_kept_and_are_no_fault() {
    let mut parser = plain::parser();
    let tree = plain::language::Tree::new(parser.parse("use (X) #!fast"));
    assert_eq!(parser.faults(), []);
    let kinds = tree.root().descendants().map(|node| node.kind());
    let structs = Vec::from_iter(kinds.filter(|kind| !kind.contains("::")));
    assert_eq!(structs, ["Use", "Target", "SyntaxError", "Group", "Word"]);
}

#[test]
fn a_node_in_two_required_fields_stands_in_the_inner() {
    let sheet = plain::parser().parse("twice A");
    let [plain::ast::ValueLike::Twice(twice)] = &sheet.items[..] else { panic!("{sheet:?}") };
    assert_eq!((twice.inner_.span.clone(), twice.outer.span.clone()), (6..7, 7..7));
}

#[test]
fn each_word_can_be_taken_out_or_replaced_and_put_back() {
    let mut parser = odd::parser();
    let mut tree: language::Tree = Tree::new(parser.parse(SAMPLE));
    let mut plain_parser = plain::parser();
    let mut plain_tree: plain::language::Tree = Tree::new(plain_parser.parse(SAMPLE));
    let mut start = 0;
    for word in SAMPLE.split_inclusive([' ', '\n', '(', '[']) {
        for other in ["", "Z ", "#!new ", "*Z ", &word.repeat(2)] {
            for (old, new) in [(word, other), (other, word)] {
                let removed = start..start + old.len();
                parser.edit(&mut tree, removed.clone(), new).unwrap();
                assert_eq!(tree.root().to_ast(), odd::parser().parse(parser.text()));
                if parser.faults().is_empty() {
                    odd::check(&tree.root().to_ast(), &parser);
                }
                plain_parser.edit(&mut plain_tree, removed, new).unwrap();
                assert_eq!(plain_tree.root().to_ast(), plain::parser().parse(parser.text()));
            }
        }
        start += word.len();
    }
}
