//! A parse ends, whatever the text, and can be cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rag_core::AstHandle;

use crate::{json, python};

#[test]
fn prose_gets_one_fault_and_can_be_mended() {
    let mut parser = rag_lua::parser();
    for piece in ["The quick brown fox jumps over the lazy dog. ", "@ ", "x = = 1\n"] {
        let code = "local x = 1\n";
        let text = code.to_owned() + &piece.repeat(100_000 / piece.len());
        let mut tree = rag_lua::language::Tree::new(parser.parse(&text));
        let [fault] = parser.faults() else { panic!("not one fault for {piece:?}") };
        assert_eq!(fault.to_string(), "too many syntax errors: the parser gave up here");
        assert!((code.len()..text.len() / 4).contains(&fault.range.start), "{fault:?}");
        assert_eq!(tree.root().syntax_errors().first().unwrap().span(), &fault.range);
        assert!(parser.concrete_tree().is_none());

        parser.edit(&mut tree, code.len()..text.len(), "").unwrap();
        assert_eq!(parser.faults(), []);
        assert_eq!(tree.root().to_ast(), parser.parse(code));
    }
}

/// Python's scanner reads all the comments that follow, at each of them.
#[test]
fn slow_text_that_is_sound_is_parsed() {
    let comments = format!("    # {}\n", "note ".repeat(30)).repeat(1200);
    let mut parser = python::parser();
    let module = parser.parse(&format!("def f():\n    pass\n{comments}f()\n"));
    assert_eq!((parser.faults(), module.items.len()), (&[][..], 2));
}

#[test]
fn a_cancelled_parse_is_made_up_for_by_the_next_edit() {
    let flag = Arc::new(AtomicBool::new(false));
    let mut first = json::parser();
    first.cancel_on(Arc::clone(&flag));
    let mut parser = first.clone();
    let mut tree = json::language::Tree::new(parser.parse("[1]"));

    flag.store(true, Ordering::Relaxed);
    parser.edit(&mut tree, 2..2, ", 2").unwrap();
    assert_eq!(parser.faults()[0].to_string(), "the parse was cancelled");
    assert!(tree.root().items().is_empty());

    flag.store(false, Ordering::Relaxed);
    parser.edit(&mut tree, 5..5, ", 3").unwrap();
    assert_eq!(parser.faults(), []);
    assert_eq!(tree.root().to_ast(), json::parser().parse("[1, 2, 3]"));
}
