use spl::language::*;
use spl::{Code, Source, Target};

use crate::{results, samples, tracked};

#[test]
fn a_line_inserted_at_the_top_runs_nothing_again() {
    for text in samples() {
        let mut tree = tracked(&text);
        let _ = results(&tree);
        let before = tree.evaluations().unwrap();
        let moved = format!("// one more line\n{text}");
        tree.update(spl::parse(&moved).unwrap());
        assert_eq!(results(&tree), results(&Tree::new(spl::parse(&moved).unwrap())));
        assert!(before > 0);
        assert_eq!(tree.evaluations(), Some(before), "{text}");
    }
}

#[test]
fn errors_and_their_labels_move_with_the_text() {
    let text = "proc main() {\n  var a: int;\n  var a: int;\n  b := 1;\n}\n";
    let mut tree = tracked(text);
    for inserted in 0..3 {
        let source = Source::decode("a.spl", ("\n".repeat(inserted) + text).as_bytes()).unwrap();
        tree.update(spl::parse(source.text()).unwrap());
        let errors = spl::diagnostics(tree.root(), Target::Eco32);
        let codes: Vec<_> = errors.iter().map(|error| error.code).collect();
        assert_eq!(codes, [Code::DuplicateDeclaration, Code::UndefinedName]);
        let lines = [errors[0].labels[0].span, errors[0].span, errors[1].span]
            .map(|span| source.position(span.start).line as usize);
        assert_eq!(lines, [2, 3, 4].map(|line| line + inserted));
    }
}
