//! Live variables in a flow graph, by a circular attribute, by dataflow and by a worklist.

use fastrand::Rng;

#[rag_core::ast]
pub mod ast {
    pub struct Graph {
        pub steps: Vec<Step>,
    }

    /// A set of variables is a bit for each.
    pub struct Step {
        pub reads: u64,
        pub writes: u64,
        pub successors: [Option<u32>; 2],
    }
}

#[rag_core::aspect(ast)]
pub mod liveness {
    use rag_core::flow::{self, Facts};

    impl Graph {
        #[syn]
        fn flow(self) -> flow::Graph<Step> {
            let steps = self.steps();
            flow::Graph::new(steps, |step| {
                step.successors().into_iter().flatten().filter_map(move |to| steps.get(to as usize))
            })
        }

        #[syn]
        fn liveness(self) -> Facts<Step, u64> {
            let join = |live: &mut u64, next: &u64| *live |= next;
            self.flow().backwards(0, join, |step, after| step.reads() | (after & !step.writes()))
        }
    }

    impl Step {
        /// The variables whose values, before this step, may yet be read.
        #[syn(circular = 0)]
        fn live(self) -> u64 {
            let steps = self.root().steps();
            let successors = self.successors().into_iter().flatten();
            let after = successors
                .filter_map(|next| steps.get(next as usize))
                .fold(0, |live, next| live | next.live());
            self.reads() | (after & !self.writes())
        }

        /// The same variables, by dataflow.
        #[syn(uncached)]
        fn live_before(self) -> u64 {
            *self.root().liveness().before(self)
        }
    }
}

rag_core::language!(pub mod language = ast + liveness);

/// The graph of a structured program, with branches and with loops nested up to five deep. If it
/// `is_one_loop`, a further loop goes round all of it.
pub fn graph(size: u32, is_one_loop: bool) -> ast::Graph {
    let mut rng = Rng::with_seed(1);
    let mut steps: Vec<_> = (1..=size)
        .map(|next| ast::Step {
            reads: 1 << rng.u8(..64) | 1 << rng.u8(..64),
            writes: 1 << rng.u8(..64),
            successors: [(next < size).then_some(next), None],
        })
        .collect();
    add_jumps(&mut steps, 0, size - 1, 5, &mut rng);
    steps[size as usize - 1].successors[0] = is_one_loop.then_some(0);
    ast::Graph { steps }
}

/// Each step leads to both its neighbours, and only the first reads a variable. That fact flows
/// against the order in which the steps are first evaluated.
pub fn two_way_chain(size: u32) -> ast::Graph {
    let step = |index: u32| ast::Step {
        reads: u64::from(index == 0),
        writes: 0,
        successors: [index.checked_sub(1), Some(index + 1).filter(|&next| next < size)],
    };
    ast::Graph { steps: (0..size).map(step).collect() }
}

/// The steps that lead to each step.
pub fn predecessors(graph: &ast::Graph) -> Vec<Vec<u32>> {
    let mut predecessors = vec![Vec::new(); graph.steps.len()];
    for (index, step) in graph.steps.iter().enumerate() {
        for next in step.successors.into_iter().flatten() {
            predecessors[next as usize].push(index as u32);
        }
    }
    predecessors
}

/// Takes the waiting steps in backward sweeps, the usual order for a backward analysis.
pub fn worklist(graph: &ast::Graph, predecessors: &[Vec<u32>]) -> Vec<u64> {
    let mut live = vec![0; graph.steps.len()];
    let mut is_waiting = vec![true; graph.steps.len()];
    let mut needs_sweep = true;
    while std::mem::take(&mut needs_sweep) {
        for (index, step) in graph.steps.iter().enumerate().rev() {
            if !std::mem::take(&mut is_waiting[index]) {
                continue;
            }
            let before = live_before(step, &live);
            if std::mem::replace(&mut live[index], before) != before {
                for &earlier in &predecessors[index] {
                    is_waiting[earlier as usize] = true;
                    needs_sweep |= earlier as usize >= index;
                }
            }
        }
    }
    live
}

/// Takes the waiting steps from a stack. Sweeps would need one pass for each step of a chain.
pub fn stack_worklist(graph: &ast::Graph, predecessors: &[Vec<u32>]) -> Vec<u64> {
    let mut live = vec![0; graph.steps.len()];
    let mut is_waiting = vec![true; graph.steps.len()];
    let mut waiting: Vec<u32> = (0..graph.steps.len() as u32).collect();
    while let Some(index) = waiting.pop().map(|index| index as usize) {
        is_waiting[index] = false;
        let before = live_before(&graph.steps[index], &live);
        if std::mem::replace(&mut live[index], before) != before {
            for &earlier in &predecessors[index] {
                if !std::mem::replace(&mut is_waiting[earlier as usize], true) {
                    waiting.push(earlier);
                }
            }
        }
    }
    live
}

#[inline(always)]
fn live_before(step: &ast::Step, live: &[u64]) -> u64 {
    let successors = step.successors.into_iter().flatten();
    step.reads | (successors.fold(0, |after, next| after | live[next as usize]) & !step.writes)
}

/// Divides the steps from `start` to before `end` into loops, branches and plain runs.
fn add_jumps(steps: &mut [ast::Step], mut start: u32, end: u32, nesting: u32, rng: &mut Rng) {
    while nesting > 0 && end - start >= 3 {
        let after = start + rng.u32(3..=(end - start).min(4 << nesting));
        match rng.u8(..4) {
            0 => {}
            choice => {
                steps[start as usize].successors[1] = Some(after);
                if choice > 1 {
                    steps[after as usize - 1].successors[0] = Some(start);
                }
                add_jumps(steps, start + 1, after - 1, nesting - 1, rng);
            }
        }
        start = after;
    }
}
