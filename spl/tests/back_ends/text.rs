//! The assembly text itself, and what a target refuses.

use rag_core::Options;
use spl::Code;
use spl::language::*;

use crate::generator::{Shape, program};
use crate::targets::{assert_both_print, valid_tree};

#[test]
fn long_names_stay_apart_and_give_short_lines() {
    let stem = "n".repeat(100_000);
    let text = format!(
        "proc {stem}a() {{ if (1 = 1) printi(1); }} proc {stem}b() {{ if (1 = 1) printi(2); }}
        proc main() {{ {stem}a(); {stem}b(); }}"
    );
    assert_both_print(&text, "12");
    let tree = valid_tree(&text);
    for assembly in [tree.root().eco32(), tree.root().x86_64()] {
        assert!(assembly.lines().all(|line| line.len() < 160));
    }
}

#[test]
fn a_procedure_may_have_any_name_that_the_assemblers_know() {
    let names =
        ["_indexError", "_start", "add", "j", "rax", "rt", "spl", "L", "signal", "index_error"];
    let procedures =
        names.map(|name| format!("proc {name}() {{ if (1 < 2) printi(1); }}")).concat();
    let calls = names.map(|name| format!("{name}();")).concat();
    assert_both_print(&format!("{procedures} proc main() {{ {calls} }}"), "1111111111");
}

#[test]
fn only_what_is_called_is_imported() {
    let tree = valid_tree("proc p() { exit(); } proc main() { printi(1); p(); printi(2); }");
    let imports: Vec<_> =
        tree.root().eco32().lines().filter_map(|line| line.strip_prefix("\t.import ")).collect();
    assert_eq!(imports, ["exit", "printi", "_indexError"]);
}

#[test]
fn x86_64_refuses_each_drawing_call() {
    let calls = [
        "clearAll(0);",
        "setPixel(1, 2, 3);",
        "drawLine(1, 2, 3, 4, 5);",
        "drawCircle(1, 2, 3, 4);",
    ];
    let text = format!("proc main() {{ printi(1); {} }}", calls.concat());
    let tree = valid_tree(&text);
    let errors = tree.root().x86_64_errors().iter();
    let found: Vec<_> =
        errors.map(|error| (error.code, &text[error.node.source_range().unwrap()])).collect();
    assert_eq!(found, calls.map(|call| (Code::Unsupported, call)));
}

#[test]
fn an_edited_tree_gives_the_text_of_a_fresh_one() {
    let version = |seed| program(seed, Shape { statements: 5, expression_depth: 16, risk: 50 });
    let mut edited =
        Tree::with_options(spl::parse(&version(0)).unwrap(), Options::new().tracking(true));
    let shifted = format!("type First = int; {}", version(2));
    for text in [version(0), version(1), version(2), shifted, version(0)] {
        edited.update(spl::parse(&text).unwrap());
        let fresh = valid_tree(&text);
        assert_eq!(edited.root().eco32(), fresh.root().eco32());
        assert_eq!(edited.root().x86_64(), fresh.root().x86_64());
    }
}
