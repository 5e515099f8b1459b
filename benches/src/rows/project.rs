//! A new text for one file of many, followed by reading the errors of all.

use rag_core::{Handle, Options};

use crate::harness::{Meter, Row, Side};
use crate::workloads::modules::{Tree, ast, errors, parse, text};

const FILES: usize = 1_000;
const EDITED: usize = FILES / 2;

pub(super) fn rows() -> Vec<Row> {
    vec![Row::new("edit/one-file-of-1000", updating, "fresh analysis", analysing)]
}

/// The first has a line more at the top, and an undefined name.
fn versions() -> [String; 2] {
    let valid = text(EDITED, 0..FILES);
    [format!("// A new line.\n{}", valid.replacen(" = ", " = unknown ", 1)), valid]
}

fn project(edited: &str) -> ast::Project {
    let file = |file| {
        if file == EDITED { parse(file, edited) } else { parse(file, &text(file, 0..FILES)) }
    };
    ast::Project { files: (0..FILES).map(file).collect() }
}

/// Parsing the one file is on the clock.
fn updating() -> Side {
    let versions = versions().map(|text| (errors(&Tree::new(project(&text))), text));
    assert_eq!([versions[0].0.len(), versions[1].0.len()], [1, 0]);
    let mut tree = Tree::with_options(project(&versions[1].1), Options::new().tracking(true));
    assert_eq!(errors(&tree), []);
    let file = tree.root().files().get(EDITED).expect("the project has it").id();
    Box::new(move |meter: &mut Meter| {
        for (expected, text) in versions.iter().cycle().take(10) {
            let found = meter.time(|| {
                tree.update_node(file, parse(EDITED, text)).expect("the file is in the tree");
                errors(&tree)
            });
            assert_eq!(&found, expected);
        }
    })
}

fn analysing() -> Side {
    let [faulty, _] = versions();
    Box::new(move |meter: &mut Meter| {
        let tree = Tree::new(project(&faulty));
        assert_eq!(meter.time(|| errors(&tree)).len(), 1);
    })
}
