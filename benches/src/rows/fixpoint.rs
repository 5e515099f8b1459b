//! A circular attribute, and dataflow, against a worklist.

use crate::harness::{Meter, Row, Side};
use crate::workloads::flow::language::*;
use crate::workloads::flow::{self, ast::Graph};

const STEPS: u32 = 10_000;

/// Takes a graph and its predecessors.
type Worklist = fn(&Graph, &[Vec<u32>]) -> Vec<u64>;
type Analysis = fn(&mut Meter, Graph) -> Vec<u64>;

pub(super) fn rows() -> Vec<Row> {
    let large = || on_chain(10 * STEPS);
    let small = || on_chain(STEPS);
    let loops = || flow::graph(STEPS, false);
    let one_loop = || flow::graph(STEPS, true);
    let chain = || flow::two_way_chain(STEPS);
    vec![
        liveness("fixpoint/nested-loops", loops, by_attribute, flow::worklist),
        liveness("fixpoint/all-in-one-loop", one_loop, by_attribute, flow::worklist),
        liveness("fixpoint/two-way-chain", chain, by_attribute, flow::stack_worklist),
        Row::new("tenfold/fixpoint/time", large, "a tenth of the input", small),
        liveness("flow/nested-loops", loops, by_dataflow, flow::worklist),
        liveness("flow/two-way-chain", chain, by_dataflow, flow::stack_worklist),
    ]
}

fn liveness(name: &str, graph: fn() -> Graph, analysis: Analysis, worklist: Worklist) -> Row {
    // A compiler's flow graph knows its predecessors, so finding them is not timed.
    let rival = move |meter: &mut Meter| {
        let graph = graph();
        let predecessors = flow::predecessors(&graph);
        meter.time(|| worklist(&graph, &predecessors))
    };
    let ours = move |meter: &mut Meter| analysis(meter, graph());
    Row::agreeing(name, ours, "handwritten worklist", rival)
}

fn on_chain(steps: u32) -> Side {
    Box::new(move |meter: &mut Meter| {
        assert_eq!(by_attribute(meter, flow::two_way_chain(steps)), vec![1; steps as usize]);
    })
}

fn by_attribute(meter: &mut Meter, graph: Graph) -> Vec<u64> {
    let tree = Tree::new(graph);
    meter.time(|| tree.root().steps().iter().map(|step| step.live()).collect())
}

/// Unlike the rival, it has to number the steps and to find their predecessors on the clock.
fn by_dataflow(meter: &mut Meter, graph: Graph) -> Vec<u64> {
    let tree = Tree::new(graph);
    meter.time(|| tree.root().steps().iter().map(|step| step.live_before()).collect())
}
