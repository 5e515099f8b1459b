//! A circular attribute against a worklist.

use crate::harness::{Meter, Row, Target};
use crate::workloads::flow::{self, language::*};

pub(super) fn rows() -> Vec<Row> {
    vec![liveness("fixpoint/nested-loops", false), liveness("fixpoint/all-in-one-loop", true)]
}

const STEPS: u32 = 10_000;

fn liveness(name: &str, is_one_loop: bool) -> Row {
    let ours = move |meter: &mut Meter| {
        let tree = Tree::new(flow::graph(STEPS, is_one_loop));
        meter.time(|| tree.root().steps().iter().map(|step| step.live()).collect())
    };
    // A compiler's flow graph knows its predecessors, so finding them is not timed.
    let rival = move |meter: &mut Meter| {
        let graph = flow::graph(STEPS, is_one_loop);
        let predecessors = flow::predecessors(&graph);
        meter.time(|| flow::worklist(&graph, &predecessors))
    };
    Row::agreeing(name, ours, "handwritten worklist", rival).target(Target::AtMost(3.0))
}
