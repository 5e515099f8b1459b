//! What holds of the graph whenever nobody reads. The tests of the law check it after each step.

use rustc_hash::FxHashSet;

use super::edge::Input;
use super::graph::Graph;
use super::scope::Tracker;
use super::standing::{Memo, State};
use super::voucher::{Vouched, Vouchers};
use crate::base::id::Id;

impl Tracker {
    /// Panics with the first invariant that does not hold. `exists` tells a node from a removed one.
    pub(crate) fn check_invariants(&self, vouchers: &dyn Vouchers, exists: &dyn Fn(Id) -> bool) {
        let mut graph = self.graph();
        assert!(graph.running.is_empty(), "no thread is running hubs ahead");
        let memos = (Memo::FIRST as u32..graph.records.len() as u32).map(Memo);
        let live = Vec::from_iter(memos.filter(|&memo| graph.is_live(memo)));
        let edges: usize = live.iter().map(|&memo| graph.inputs(memo).len()).sum();
        assert_eq!(edges, graph.live_edges, "the count of edges is that of the live memos");
        graph.check_states(&live, exists);
        graph.check_readers(&live);
        graph.check_cells(&live, vouchers);
    }
}

impl Graph {
    fn check_states(&self, live: &[Memo], exists: &dyn Fn(Id) -> bool) {
        let untold = self.spreading.iter().chain(self.waiting.values().flatten());
        let untold: FxHashSet<Memo> = untold.copied().collect();
        for &memo in live {
            let state = self.state(memo);
            assert!(!matches!(state, State::Open | State::Free), "a live memo is complete");
            for edge in self.inputs(memo).iter().filter(|_| state != State::Stale) {
                match edge.input() {
                    Input::Node(node) => {
                        assert!(exists(node), "only a stale memo has read a removed node")
                    }
                    Input::Memo(Memo::EVERYTHING) => {}
                    Input::Memo(input) => self.check_edge(memo, input, untold.contains(&input)),
                }
            }
        }
    }

    /// `is_untold` if the readers of the input are yet to hear that it is no longer current.
    fn check_edge(&self, reader: Memo, input: Memo, is_untold: bool) {
        assert!(self.is_live(input), "only a stale memo has read a freed one");
        if self.standings.is_trusted(reader) {
            assert!(self.standings.is_trusted(input), "a trusted memo has read only trusted ones");
        }
        if self.state(reader) == State::Current {
            assert!(self[reader].height > self[input].height, "a memo stands above its inputs");
            let is_current = self.state(input) == State::Current;
            assert!(is_current || is_untold, "a change reaches each reader");
        }
    }

    fn check_readers(&mut self, live: &[Memo]) {
        let mut searched = FxHashSet::default();
        let mut chained = FxHashSet::default();
        for &memo in live {
            for edge in self.inputs(memo).to_vec() {
                let input = edge.input();
                if searched.insert(input) {
                    self.each_reader(input, |_, reader, _| _ = chained.insert((input, reader)));
                }
                assert!(chained.contains(&(input, memo)), "an input knows each of its readers");
            }
        }
    }

    fn check_cells(&self, live: &[Memo], vouchers: &dyn Vouchers) {
        let mut owned = 0;
        vouchers.each(&mut |(declaration, number), voucher| match Vouched::of(voucher.word())
            .expect("no cell is being filled")
        {
            Vouched::Alone(memo) => {
                let name = self.name(memo).map(|(of, number)| (of.number(), number));
                assert_eq!(name, Some((declaration.number(), number)), "a cell's memo is its own");
                owned += 1;
            }
            Vouched::InGroup(group) => {
                assert!(
                    self.is_live(group) && self.name(group).is_none(),
                    "a cell's group is live"
                );
            }
            Vouched::Never | Vouched::Lapsed => {}
        });
        let named = live.iter().filter(|&&memo| self.name(memo).is_some()).count();
        assert_eq!(owned, named, "each memo but a group has a cell");
    }
}
