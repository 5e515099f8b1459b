use rag_core::{ErrorKind, Options, inspect};

use crate::aspects::{FILE, line_of};
use crate::faulty::*;
use crate::syntax::{at, parse};

#[test]
fn a_panic_is_an_error_with_its_place_and_the_reads_before_it() {
    let tree = Tree::new(parse("0"));
    let zero = at(tree.root(), "0", "0");
    let error = inspect::value(zero, "inverse").unwrap_err();
    let message = format!("panicked at {FILE}:{}: <b>no inverse</b>", line_of("panic"));
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Panic, message));

    let explanation = inspect::explain(zero, "inverse").unwrap();
    assert_eq!(explanation.error(), Some(&error));
    assert!(explanation.top().value().is_none());
    assert_eq!(explanation.top().reads()[0].value().unwrap().to_string(), "0");
}

#[test]
fn a_cycle_is_explained_up_to_the_error() {
    let text = "let x x";
    let tree = Tree::new(parse(text));
    let explanation = inspect::explain(at(tree.root(), text, "x"), "total").unwrap();
    assert_eq!(explanation.error().unwrap().kind(), ErrorKind::Cycle);
    let printed = explanation.to_string();
    assert!(printed.starts_with("Term::Use#0.total() fails"), "{printed}");
    assert!(printed.lines().count() < 40, "{printed}");
}

#[test]
fn what_unfolds_without_end_is_given_up() {
    let tree = Tree::with_options(parse(""), Options::new().round_limit(100).nesting_limit(100));
    for (attribute, kind) in [
        ("descends", ErrorKind::TooDeep),
        ("searches", ErrorKind::TooManySteps),
        ("flips", ErrorKind::Divergence),
    ] {
        let explanation = inspect::explain(tree.root(), attribute).unwrap();
        assert_eq!(explanation.error().unwrap().kind(), kind);
        let lines = explanation.to_string().lines().count();
        assert!(lines < 300, "{attribute} prints {lines} lines");
    }
}

#[test]
fn a_debug_that_panics_or_never_ends_spoils_only_its_text() {
    let tree = Tree::new(parse(""));
    let shy = inspect::value(tree.root(), "shy").unwrap().to_string();
    assert!(shy.starts_with("<cannot be printed: panicked at ") && shy.ends_with("not now>"));
    let explanation = inspect::explain(tree.root(), "chatty").unwrap();
    let chatty = explanation.top().value().unwrap().to_string();
    assert!(chatty.starts_with("blah é ") && chatty.ends_with('…') && chatty.len() < 2_010);
}

#[test]
fn a_value_sends_no_commands_to_a_terminal() {
    let text = "let \x1b[2J 1 \x1b[2J";
    let tree = Tree::new(parse(text));
    let printed = inspect::explain(at(tree.root(), text, "\x1b"), "decl").unwrap().to_string();
    assert!(printed.contains("[2J") && !printed.contains('\x1b'), "{printed:?}");
}
