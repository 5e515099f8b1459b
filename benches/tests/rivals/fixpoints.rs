//! A fixpoint runs little more than a worklist does.

#[path = "../../src/workloads/flow.rs"]
mod flow;

use rag_core::Options;

use self::flow::language::*;

const STEPS: u32 = 10_000;

#[test]
fn equation_runs_at_most_five_times_for_each_step() {
    let graphs =
        [|| flow::graph(STEPS, false), || flow::graph(STEPS, true), || flow::two_way_chain(STEPS)];
    for (graph, tracking) in graphs.into_iter().flat_map(|graph| [(graph, false), (graph, true)]) {
        let plain = graph();
        let options = Options::new().profile(true).tracking(tracking);
        let tree = Tree::with_options(graph(), options);
        let predecessors = flow::predecessors(&plain);
        let live: Vec<u64> = tree.root().steps().iter().map(|step| step.live()).collect();
        assert_eq!(live, flow::stack_worklist(&plain, &predecessors));
        if plain.steps[1].successors[0] != Some(0) {
            // Its sweeps would take quadratic time on the chain.
            assert_eq!(live, flow::worklist(&plain, &predecessors));
        }
        let runs = tree.profile().unwrap().rows()[0].evaluations;
        assert!((u64::from(STEPS)..=u64::from(5 * STEPS)).contains(&runs), "{runs} runs");
    }
}
