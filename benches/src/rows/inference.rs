//! Type inference by the rules of the example `hindley_milner`.

use rag_core::{Handle, Options};

use crate::harness::{Meter, Row, Side};
use crate::rivals::algorithm_j;
use crate::workloads::inference::{Tree, errors, parse, signatures, text};

const DEFINITIONS: usize = 5_000;
/// It is one of the form `sum`, which others use.
const EDITED: usize = DEFINITIONS / 2 + 2;

pub(super) fn rows() -> Vec<Row> {
    let all = || fresh(DEFINITIONS);
    vec![
        Row::agreeing("inference/handwritten", by_rules, "Algorithm J", by_hand),
        Row::new("inference/edit", || editing("x + 1", "x + (1 + x)"), "fresh inference", all),
        Row::new(
            "inference/edit-of-a-call",
            || editing(" xs)", " (odds0 xs))"),
            "fresh inference",
            all,
        ),
        Row::new("tenfold/inference/time", || fresh(10 * DEFINITIONS), "a tenth of the input", all),
    ]
}

fn by_rules(meter: &mut Meter) -> Vec<String> {
    let tree = Tree::new(parse(&text(DEFINITIONS)));
    assert_eq!(meter.time(|| errors(&tree)), [0; 0]);
    signatures(&tree)
}

fn by_hand(meter: &mut Meter) -> Vec<String> {
    let program = parse(&text(DEFINITIONS));
    let inference = meter.time(|| algorithm_j::infer(&program));
    assert_eq!(inference.errors, [0; 0]);
    inference.signatures()
}

fn fresh(definitions: usize) -> Side {
    let text = text(definitions);
    Box::new(move |meter: &mut Meter| {
        let tree = Tree::new(parse(&text));
        assert_eq!(meter.time(|| errors(&tree)), [0; 0]);
    })
}

/// Changes one body back and forth, and leaves its signature as it is. Parsing it is on the clock.
fn editing(old: &str, new: &str) -> Side {
    let text = text(DEFINITIONS);
    let original = text.lines().nth(EDITED).expect("each has a line").to_owned();
    let versions = [original.replacen(old, new, 1), original];
    assert_ne!(versions[0], versions[1]);
    let mut tree = Tree::with_options(parse(&text), Options::new().tracking(true));
    assert_eq!(errors(&tree), [0; 0]);
    let edited = tree.root().definitions().get(EDITED).expect("the file has it").id();
    Box::new(move |meter: &mut Meter| {
        for version in versions.iter().cycle().take(10) {
            let found = meter.time(|| {
                let definition = parse(version).definitions.remove(0);
                tree.update_node(edited, definition).expect("it is in the tree");
                errors(&tree)
            });
            assert_eq!(found, [0; 0]);
        }
    })
}
