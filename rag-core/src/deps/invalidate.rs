//! What an edit does to the graph.

use rustc_hash::FxHashMap;

use super::edge::Input;
use super::graph::{Graph, Memo, State};
use crate::base::id::Id;
use crate::nodes::part::Part;
use crate::schema::declaration::Declaration;

/// An instance, by its attribute and its number.
pub(crate) type Named = (&'static Declaration, u32);

impl Graph {
    pub(crate) fn part_changed(&mut self, node: Id, part: Part) {
        if self.is_read(node.kind(self.language.grammar.kind_bits), part) {
            self.invalidate_readers(Input::Node(node), Some(part));
        }
    }

    pub(crate) fn node_removed(&mut self, node: Id, forgotten: &mut Vec<Named>) {
        self.invalidate_readers(Input::Node(node), None);
        let kind = node.kind(self.language.grammar.kind_bits);
        for attribute in self.language.attributes.iter().flatten() {
            let declaration = attribute.declaration;
            if declaration.has_arguments || !declaration.kinds.contains(&kind) {
                continue;
            }
            if let Some(memo) = self.existing_memo(declaration, node.word()) {
                self.invalidate_readers(Input::Memo(memo), None);
                self.free(memo);
                forgotten.push((declaration, node.word()));
            }
        }
    }

    /// Keeps memory in proportion to what is in use, at a constant cost for each evaluation.
    /// `maker_of` gives the nearest instance with arguments that has made a node or an ancestor.
    pub(crate) fn collect_garbage(
        &mut self,
        maker_of: impl FnMut(Id) -> Option<Named>,
        forgotten: &mut Vec<Named>,
    ) {
        if self.next_sweep.is_some_and(|at| self.loose >= at) {
            self.sweep_loose(maker_of, forgotten);
            self.next_sweep = None;
        }
        self.next_sweep
            .get_or_insert(2 * self.loose + (self.records.len() - self.freed.len()) / 8 + 1024);
        self.compact();
    }

    /// Frees the components and the instances with arguments that no value of a lasting node needs.
    /// A count of readers would not do: computed nodes may read their own makers.
    fn sweep_loose(
        &mut self,
        mut maker_of: impl FnMut(Id) -> Option<Named>,
        forgotten: &mut Vec<Named>,
    ) {
        let all = (0..self.records.len() as u32).map(Memo);
        let live: Vec<Memo> = all.filter(|&memo| self[memo].state != State::Free).collect();
        let mut is_needed = vec![false; self.records.len()];
        let (mut waiting, mut on_made_nodes) =
            (Vec::new(), FxHashMap::<Memo, Vec<Memo>>::default());
        for (memo, node) in live.iter().filter_map(|&memo| Some((memo, self.node_of(memo)?))) {
            match maker_of(node).and_then(|(maker, number)| self.existing_memo(maker, number)) {
                Some(maker) => on_made_nodes.entry(maker).or_default().push(memo),
                None => waiting.push(memo),
            }
        }
        while let Some(memo) = waiting.pop() {
            if !std::mem::replace(&mut is_needed[memo.0 as usize], true) {
                waiting.extend(self.memos_read_by(memo));
                waiting.extend(on_made_nodes.get(&memo).into_iter().flatten());
            }
        }
        let unneeded = live.into_iter().filter(|memo| !is_needed[memo.0 as usize]);
        let (loose, on_nodes): (Vec<_>, Vec<_>) =
            unneeded.partition(|&memo| self.node_of(memo).is_none());
        for memo in loose {
            forgotten.extend(self.identity(memo));
            self.free(memo);
        }
        for memo in on_nodes {
            if self.memos_read_by(memo).any(|input| self[input].state == State::Free) {
                self.invalidate(memo);
            }
        }
    }

    /// `None` for a loose memo.
    fn node_of(&self, memo: Memo) -> Option<Id> {
        let (declaration, number) = self.identity(memo)?;
        Id::from_word(number).filter(|_| !declaration.has_arguments)
    }

    fn invalidate_readers(&mut self, input: Input, only: Option<Part>) {
        let mut readers = std::mem::take(&mut self.scratch);
        self.readers(input, &mut readers);
        for &(reader, part) in &readers {
            if only.is_none_or(|only| only.meets(part)) {
                self.invalidate(reader);
            }
        }
        self.scratch = readers;
    }

    pub(super) fn invalidate(&mut self, memo: Memo) {
        if self[memo].state == State::Current {
            self.spreading.push(memo);
        }
        self.make_stale(memo);
    }
}
