//! What an edit does to the graph. Nobody is reading meanwhile.

use rustc_hash::FxHashMap;

use super::dependency::Input;
use super::graph::Graph;
use super::spread::SPARE_TURNS;
use super::status::{Memo, MemoState};
use super::tag::{CellState, InstanceKey, MemoTags};
use super::tracker::Tracker;
use crate::base::detours::Detour;
use crate::base::id::Id;
use crate::base::sync::Ordering;
use crate::nodes::mask::Mask;

impl Tracker {
    pub(crate) fn forget_all(&mut self) {
        let evaluations = self.evaluations();
        let language = self.graph().language;
        *self = Tracker::new(language);
        self.graph().evaluations = evaluations;
    }

    /// Whether there are no numbers left for edits, until all is forgotten.
    pub(crate) fn is_spent(&self) -> bool {
        self.statuses.revision() >= u32::MAX - 1
    }

    pub(crate) fn begin_edit(&self) {
        self.statuses.begin_revision();
        let mut graph = self.graph();
        let waiting = std::mem::take(&mut graph.waiting).into_values().flatten();
        graph.spreading.extend(waiting);
        graph.spare_turns = SPARE_TURNS;
        graph.invalidate_readers(Input::Memo(Memo::EVERYTHING));
    }

    /// Spreads all edits so far with nothing run ahead, and has the next edit sweep.
    pub(crate) fn mark_all_and_ask_for_sweep(&self) {
        let mut graph = self.graph();
        graph.runs_ahead = false;
        graph.spread();
        graph.runs_ahead = true;
        graph.next_sweep = Some(0);
    }

    /// Whether anyone may have read the index of any node. It spares a shifted list many searches.
    pub(crate) fn reads_indices(&self) -> bool {
        self.graph().ever_read.iter().any(|read| read.intersects(Mask::INDEX))
    }

    /// Marks as stale the memos that have read `mask` of this node, or all of `region`, which is
    /// the node's own.
    pub(crate) fn node_changed(&self, node: Id, mask: Mask, region: Option<Id>) {
        Detour::NodeChange.note();
        let mut graph = self.graph();
        graph.node_changed(node, mask);
        if let Some(region) = region.filter(|_| mask.is_of_region()) {
            graph.node_changed(region, Mask::REGION);
        }
    }

    pub(crate) fn node_removed(
        &self,
        node: Id,
        tags: &dyn MemoTags,
        forgotten: &mut Vec<InstanceKey>,
    ) {
        let mut graph = self.graph();
        graph.invalidate_readers(Input::Node(node));
        let language = graph.language;
        for &declaration in &language.cached_on[node.kind(language.grammar.kind_bits)] {
            let instance = (declaration, node.word());
            let Some(tag) = tags.of(instance) else { continue };
            match tag.get() {
                CellState::Empty => continue,
                CellState::Own(memo) => {
                    graph.invalidate_readers(Input::Memo(memo));
                    graph.free(memo);
                }
                CellState::InGroup(_) | CellState::Orphaned => {}
            }
            tag.set(CellState::Empty);
            forgotten.push(instance);
        }
    }

    /// Keeps memory in proportion to what is in use, at a constant cost for each evaluation.
    /// `maker_of` gives the nearest instance with arguments that has made a node or an ancestor.
    /// Says whether memos have been swept.
    pub(crate) fn collect_garbage(
        &self,
        tags: &dyn MemoTags,
        nodes: usize,
        maker_of: impl FnMut(Id) -> Option<InstanceKey>,
        forgotten: &mut Vec<InstanceKey>,
    ) -> bool {
        let mut graph = self.graph();
        graph.loose += self.new_arguments.swap(0, Ordering::Relaxed) as usize;
        let is_due = graph.next_sweep.is_some_and(|at| graph.loose >= at);
        if is_due {
            let is_needed = graph.find_needed(tags, maker_of);
            graph.sweep(tags, &is_needed, forgotten);
        }
        if is_due || graph.next_sweep.is_none() {
            graph.next_sweep = Some(graph.live_dependencies / 2 + nodes / 2 + 4096);
            graph.loose = 0;
        }
        graph.compact();
        is_due
    }
}

impl Graph {
    /// By memo: whether a value of a lasting node rests on it. A count of readers would not do, as
    /// computed nodes may read their own makers.
    fn find_needed(
        &mut self,
        tags: &dyn MemoTags,
        mut maker_of: impl FnMut(Id) -> Option<InstanceKey>,
    ) -> Vec<bool> {
        let mut is_needed = vec![false; self.memos.len()];
        for memo in (0..is_needed.len() as u32).map(Memo) {
            if self.state(memo) == MemoState::Stale {
                self.set_inputs(memo, &[]);
            }
        }
        let mut waiting = Vec::new();
        let mut on_made_nodes = FxHashMap::<Memo, Vec<Memo>>::default();
        tags.each(&mut |(declaration, number), tag| {
            let memo = match tag.get() {
                CellState::InGroup(group) if self.state(group) == MemoState::Stale => None,
                cell_state => cell_state.memo(),
            };
            let node = Id::from_word(number).filter(|_| !declaration.has_arguments);
            let Some((memo, node)) = memo.zip(node) else { return };
            match maker_of(node).and_then(|maker| tags.of(maker)?.get().memo()) {
                Some(maker) => on_made_nodes.entry(maker).or_default().push(memo),
                None if waiting.last() == Some(&memo) => {}
                None => waiting.push(memo),
            }
        });
        while let Some(memo) = waiting.pop() {
            if !std::mem::replace(&mut is_needed[memo.0 as usize], true) {
                waiting.extend(self.inputs(memo).iter().filter_map(|dependency| dependency.memo()));
                waiting.extend(on_made_nodes.get(&memo).into_iter().flatten());
            }
        }
        is_needed
    }

    /// Frees the groups and the instances with arguments that are not needed.
    fn sweep(&mut self, tags: &dyn MemoTags, is_needed: &[bool], forgotten: &mut Vec<InstanceKey>) {
        for memo in (0..is_needed.len() as u32).map(Memo) {
            let is_loose = self.instance_of(memo).is_none_or(|(of, _)| of.has_arguments);
            if is_loose && !is_needed[memo.0 as usize] && self.is_live(memo) {
                self.invalidate_readers(Input::Memo(memo));
                self.free(memo);
            }
        }
        tags.each(&mut |instance, tag| {
            // Arguments without a memo are those of a read that has failed.
            if tag.get().memo().map_or(!instance.0.has_arguments, |memo| self.is_live(memo)) {
                return;
            }
            tag.set(if instance.0.has_arguments { CellState::Empty } else { CellState::Orphaned });
            forgotten.extend(instance.0.has_arguments.then_some(instance));
        });
    }

    /// For an input whose number may come to mean something else.
    fn invalidate_readers(&mut self, input: Input) {
        self.each_reader(input, |graph, reader, _| {
            graph.invalidate(reader);
            graph.set_inputs(reader, &[]);
        });
    }
}
