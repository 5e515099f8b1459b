//! What holds of the graph whenever nobody reads. The tests of the law check it after each step.

use rustc_hash::FxHashSet;

use super::dependency::Input;
use super::graph::Graph;
use super::status::{Memo, MemoState};
use super::tag::{CellState, MemoTags};
use super::tracker::Tracker;
use crate::base::id::Id;

impl Tracker {
    /// Panics with the first invariant that does not hold. `exists` tells a node from a removed one.
    pub(crate) fn check_invariants(&self, tags: &dyn MemoTags, exists: &dyn Fn(Id) -> bool) {
        let mut graph = self.graph();
        assert!(graph.running.is_empty(), "no thread is running hubs ahead");
        let memos = (Memo::FIRST as u32..graph.memos.len() as u32).map(Memo);
        let live = Vec::from_iter(memos.filter(|&memo| graph.is_live(memo)));
        let dependencies: usize = live.iter().map(|&memo| graph.inputs(memo).len()).sum();
        assert_eq!(
            dependencies, graph.live_dependencies,
            "the count of dependencies is that of the live memos"
        );
        graph.check_states(&live, exists);
        graph.check_readers(&live);
        graph.check_cells(&live, tags);
    }
}

impl Graph {
    fn check_states(&self, live: &[Memo], exists: &dyn Fn(Id) -> bool) {
        let untold = self.spreading.iter().chain(self.waiting.values().flatten());
        let untold: FxHashSet<Memo> = untold.copied().collect();
        for &memo in live {
            let state = self.state(memo);
            assert!(!matches!(state, MemoState::Open | MemoState::Free), "a live memo is complete");
            for dependency in self.inputs(memo).iter().filter(|_| state != MemoState::Stale) {
                match dependency.input() {
                    Input::Node(node) => {
                        assert!(exists(node), "only a stale memo has read a removed node")
                    }
                    Input::Memo(Memo::EVERYTHING) => {}
                    Input::Memo(input) => {
                        self.check_dependency(memo, input, untold.contains(&input))
                    }
                }
            }
        }
    }

    /// `is_untold` if the readers of the input are yet to hear that it is no longer current.
    fn check_dependency(&self, reader: Memo, input: Memo, is_untold: bool) {
        assert!(self.is_live(input), "only a stale memo has read a freed one");
        if self.statuses.is_verified(reader) {
            assert!(
                self.statuses.is_verified(input),
                "a verified memo has read only verified ones"
            );
        }
        if self.state(reader) == MemoState::Current {
            assert!(self[reader].height > self[input].height, "a memo stands above its inputs");
            let is_current = self.state(input) == MemoState::Current;
            assert!(is_current || is_untold, "a change reaches each reader");
        }
    }

    fn check_readers(&mut self, live: &[Memo]) {
        let mut searched = FxHashSet::default();
        let mut chained = FxHashSet::default();
        for &memo in live {
            for dependency in self.inputs(memo).to_vec() {
                let input = dependency.input();
                if searched.insert(input) {
                    self.each_reader(input, |_, reader, _| _ = chained.insert((input, reader)));
                }
                assert!(chained.contains(&(input, memo)), "an input knows each of its readers");
            }
        }
    }

    fn check_cells(&self, live: &[Memo], tags: &dyn MemoTags) {
        let mut owned = 0;
        tags.each(&mut |(declaration, number), tag| match CellState::of(tag.word())
            .expect("no cell is being filled")
        {
            CellState::Own(memo) => {
                let instance = self.instance_of(memo).map(|(of, number)| (of.number(), number));
                assert_eq!(
                    instance,
                    Some((declaration.number(), number)),
                    "a cell's memo is its own"
                );
                owned += 1;
            }
            CellState::InGroup(group) => {
                assert!(
                    self.is_live(group) && self.instance_of(group).is_none(),
                    "a cell's group is live"
                );
            }
            CellState::Empty | CellState::Orphaned => {}
        });
        let named = live.iter().filter(|&&memo| self.instance_of(memo).is_some()).count();
        assert_eq!(owned, named, "each memo but a group has a cell");
    }
}
