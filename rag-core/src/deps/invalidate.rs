//! What an edit does to the graph.

use rustc_hash::FxHashMap;

use super::edge::Input;
use super::graph::Graph;
use super::scope::Tracker;
use super::standing::{Memo, State};
use super::voucher::{Named, Vouched};
use crate::base::id::Id;
use crate::nodes::part::Part;

impl Tracker {
    pub(crate) fn forget_all(&mut self) {
        let evaluations = self.evaluations();
        let language = self.graph().language;
        *self = Tracker::new(language);
        self.graph().evaluations = evaluations;
    }

    /// Whether there are no numbers left for edits, until all is forgotten.
    pub(crate) fn is_spent(&self) -> bool {
        self.standings.revision() == u32::MAX
    }

    pub(crate) fn begin_edit(&mut self) {
        self.standings.begin_revision();
        let mut graph = self.graph();
        let waiting = std::mem::take(&mut graph.waiting).into_values().flatten();
        graph.spreading.extend(waiting.map(|memo| (memo, true)));
        graph.invalidate_readers(Input::Memo(Memo::EVERYTHING));
    }

    /// `region` is the node's own.
    pub(crate) fn part_changed(&mut self, node: Id, part: Part, region: Option<Id>) {
        let mut graph = self.graph();
        graph.part_changed(node, part);
        if let Some(region) = region.filter(|_| part.is_of_region()) {
            graph.part_changed(region, Part::REGION);
        }
    }

    pub(crate) fn node_removed(&mut self, node: Id, forgotten: &mut Vec<Named>) {
        let mut graph = self.graph();
        graph.invalidate_readers(Input::Node(node));
        let language = graph.language;
        for &declaration in &language.cached_on[node.kind(language.grammar.kind_bits)] {
            let name = (declaration, node.word());
            let Some(voucher) = self.vouchers.existing(name) else { continue };
            match voucher.get() {
                Vouched::Never => continue,
                Vouched::Alone(memo) => {
                    graph.invalidate_readers(Input::Memo(memo));
                    graph.free(memo);
                }
                Vouched::InGroup(_) | Vouched::Lapsed => {}
            }
            voucher.set(Vouched::Never);
            forgotten.push(name);
        }
    }

    /// Keeps memory in proportion to what is in use, at a constant cost for each evaluation.
    /// `maker_of` gives the nearest instance with arguments that has made a node or an ancestor.
    pub(crate) fn collect_garbage(
        &mut self,
        maker_of: impl FnMut(Id) -> Option<Named>,
        forgotten: &mut Vec<Named>,
    ) {
        let mut graph = self.graph();
        let is_due = graph.next_sweep.is_some_and(|at| graph.loose >= at);
        if is_due {
            let is_needed = self.find_needed(&mut graph, maker_of);
            self.sweep(&mut graph, &is_needed, forgotten);
        }
        if is_due || graph.next_sweep.is_none() {
            graph.next_sweep = Some(graph.live_edges / 2 + self.vouchers.size() / 4 + 4096);
            graph.loose = 0;
        }
        graph.compact();
    }

    /// By memo: whether a value of a lasting node rests on it. A count of readers would not do, as
    /// computed nodes may read their own makers.
    fn find_needed(
        &self,
        graph: &mut Graph,
        mut maker_of: impl FnMut(Id) -> Option<Named>,
    ) -> Vec<bool> {
        let mut is_needed = vec![false; graph.records.len()];
        for memo in (0..is_needed.len() as u32).map(Memo) {
            if graph.state(memo) == State::Stale {
                graph.set_inputs(memo, &[]);
            }
        }
        let (mut waiting, mut on_made_nodes) =
            (Vec::new(), FxHashMap::<Memo, Vec<Memo>>::default());
        self.vouchers.each(|(declaration, number), voucher| {
            let memo = match voucher.get() {
                Vouched::InGroup(group) if graph.state(group) == State::Stale => None,
                vouched => vouched.memo(),
            };
            let node = Id::from_word(number).filter(|_| !declaration.has_arguments);
            let Some((memo, node)) = memo.zip(node) else { return };
            match maker_of(node).and_then(|maker| self.vouchers.existing(maker)?.get().memo()) {
                Some(maker) => on_made_nodes.entry(maker).or_default().push(memo),
                None if waiting.last() == Some(&memo) => {}
                None => waiting.push(memo),
            }
        });
        while let Some(memo) = waiting.pop() {
            if !std::mem::replace(&mut is_needed[memo.0 as usize], true) {
                waiting.extend(graph.inputs(memo).iter().filter_map(|edge| edge.memo()));
                waiting.extend(on_made_nodes.get(&memo).into_iter().flatten());
            }
        }
        is_needed
    }

    /// Frees the groups and the instances with arguments that are not needed.
    fn sweep(&self, graph: &mut Graph, is_needed: &[bool], forgotten: &mut Vec<Named>) {
        for memo in (0..is_needed.len() as u32).map(Memo) {
            let is_loose = graph.name(memo).is_none_or(|(of, _)| of.has_arguments);
            if is_loose && !is_needed[memo.0 as usize] && graph.is_live(memo) {
                graph.invalidate_readers(Input::Memo(memo));
                graph.free(memo);
            }
        }
        self.vouchers.each(|name, voucher| {
            if voucher.get().memo().is_none_or(|memo| graph.is_live(memo)) {
                return;
            }
            voucher.set(if name.0.has_arguments { Vouched::Never } else { Vouched::Lapsed });
            forgotten.extend(name.0.has_arguments.then_some(name));
        });
    }
}

impl Graph {
    /// For an input whose number may come to mean something else.
    fn invalidate_readers(&mut self, input: Input) {
        self.each_reader(input, |graph, reader, _| {
            graph.invalidate(reader);
            graph.set_inputs(reader, &[]);
        });
    }
}
