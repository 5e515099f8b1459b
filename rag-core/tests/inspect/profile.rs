use std::time::{Duration, Instant};

use rag_core::inspect::{self, Kind};
use rag_core::{Handle, Options};

use crate::sound::*;
use crate::syntax::{at, parse};

fn counts(tree: &Tree, name: &str, kind: Kind) -> (u64, u64) {
    let profile = tree.profile().unwrap();
    let row = profile.rows().iter().find(|row| (row.name, row.kind) == (name, kind));
    row.map_or((0, 0), |row| (row.evaluations, row.hits))
}

#[test]
fn only_a_profiled_tree_has_a_profile() {
    assert!(Tree::new(parse("1")).profile().is_none());
}

#[test]
fn evaluations_and_hits_are_counted_for_each_attribute() {
    for tracking in [false, true] {
        let text = "let x + 1 2 { x x u }";
        let tree = Tree::with_options(parse(text), Options::new().profile(true).tracking(tracking));
        let block: Term<'_> = at(tree.root(), text, "{").cast().unwrap();
        assert_eq!((block.total(), block.total()), (6, 6));
        // The block, three uses and the folded sum; the sum and the block are each read again.
        assert_eq!(counts(&tree, "total", Kind::Synthesized), (5, 2));
        assert_eq!(counts(&tree, "fold", Kind::Rule), (1, 0));
        assert_eq!(*tree.root().undefined(), ["u"]);
        assert_eq!(counts(&tree, "is_defined", Kind::Contribution), (3, 0));
        assert_eq!(counts(&tree, "decl", Kind::Synthesized), (3, 3));
        assert!(tree.root().is_open() && tree.root().is_open());
        assert_eq!(counts(&tree, "is_open", Kind::Synthesized), (2, 0));
    }
}

#[test]
fn each_round_counts_and_an_explanation_does_not() {
    let tree = Tree::with_options(parse("3"), Options::new().profile(true));
    inspect::explain(tree.root(), "climb").unwrap();
    assert!(tree.profile().unwrap().rows().is_empty());
    assert_eq!(tree.root().climb(), 3);
    assert_eq!(counts(&tree, "climb", Kind::Synthesized).0, 4);
}

#[rag_core::aspect(crate::ast)]
mod waiting {
    impl Root {
        #[syn]
        fn slow(self) -> bool {
            std::thread::sleep(std::time::Duration::from_millis(30));
            true
        }

        #[syn]
        fn caller(self) -> bool {
            self.slow()
        }
    }
}

rag_core::language!(mod timed = crate::ast + waiting);

#[test]
fn time_is_charged_once_and_to_the_attribute_that_spent_it() {
    let tree = timed::Tree::with_options(parse(""), Options::new().profile(true));
    let start = Instant::now();
    inspect::value(tree.root(), "caller").unwrap();
    let elapsed = start.elapsed();
    let profile = tree.profile().unwrap();
    let slow = profile.rows().iter().find(|row| row.name == "slow").unwrap();
    assert!(slow.time >= Duration::from_millis(30));
    assert!(profile.rows().iter().map(|row| row.time).sum::<Duration>() <= elapsed);
    assert!(profile.rows().is_sorted_by_key(|row| std::cmp::Reverse(row.time)));

    let table = profile.to_string();
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(rows[0], ["attribute", "kind", "evaluations", "hits", "own", "ms"]);
    assert!(rows.iter().any(|row| row[..4] == ["Root.slow", "synthesized", "1", "0"]), "{table}");
    assert_eq!(rows[3][..3], ["total", "2", "0"]);
}
