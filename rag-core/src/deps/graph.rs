//! Who has read what.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::dependency::{Dependency, Input};
use super::status::{Memo, MemoState, Statuses};
use super::tag::InstanceKey;
use crate::nodes::mask::Mask;
use crate::schema::Schema;

const END: u32 = u32::MAX;

/// Dependencies are only appended, and chained by what they read. Those of a memo that has read
/// something else since are left lying until the graph is compacted.
pub(crate) struct Graph {
    pub(super) language: &'static Schema,
    pub(super) statuses: Arc<Statuses>,
    pub(super) memos: Vec<MemoData>,
    freed: Vec<Memo>,
    dependencies: Vec<Dependency>,
    pub(super) live_dependencies: usize,
    /// For each of `dependencies`: the memo that has it, and the next dependency on the same input.
    chains: Vec<(Memo, u32)>,
    /// By kind and row: the index of the first dependency on each node.
    node_readers: Vec<Vec<u32>>,
    /// By kind: all that any dependency has ever read of such a node.
    pub(super) ever_read: Vec<Mask>,
    /// No longer current, but their readers do not know yet.
    pub(super) spreading: Vec<Memo>,
    /// By height: those of them that are to run ahead of demand.
    pub(super) waiting: BTreeMap<u32, Vec<Memo>>,
    /// The heights at which threads are doing so.
    pub(super) running: Vec<u32>,
    /// Whether any memo may run ahead.
    pub(super) runs_ahead: bool,
    /// How many more memos may run ahead after this edit, although they are no hubs.
    pub(super) spare_turns: usize,
    /// The size of the *loose* memos made since the last sweep: those of groups and of instances
    /// with arguments, which no node's removal frees.
    pub(super) loose: usize,
    pub(super) next_sweep: Option<usize>,
    pub(super) evaluations: u64,
    /// Room for a list of readers, to save an allocation for each.
    pub(super) scratch: Vec<(Memo, Mask)>,
}

/// What a memo is of.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    attribute: u32,
    number: u32,
    /// Whether its node is in a region, so that it often turns stale and yet stays the same.
    pub(super) is_coarse: bool,
    is_loose: bool,
}

#[derive(Clone, Copy)]
pub(super) struct MemoData {
    pub(super) identity: Identity,
    first_input: u32,
    inputs: u32,
    first_reader: u32,
    /// When it was last current.
    pub(super) height: u32,
    /// The last revision in which it ran ahead of demand.
    pub(super) ran_ahead_in: u32,
    pub(super) is_being_checked: bool,
}

impl Identity {
    pub(super) const GROUP: Identity =
        Identity { attribute: u32::MAX, number: 0, is_coarse: false, is_loose: true };

    #[inline]
    pub(super) fn is_group(self) -> bool {
        self.attribute == Identity::GROUP.attribute
    }

    #[inline]
    pub(super) fn of((declaration, number): InstanceKey, is_coarse: bool) -> Identity {
        let attribute = declaration.number() as u32;
        Identity { attribute, number, is_coarse, is_loose: declaration.has_arguments }
    }
}

impl MemoData {
    const VACANT: MemoData = MemoData {
        identity: Identity::GROUP,
        first_input: 0,
        inputs: 0,
        first_reader: END,
        height: 0,
        ran_ahead_in: 0,
        is_being_checked: false,
    };
}

impl Graph {
    pub(super) fn new(language: &'static Schema, statuses: Arc<Statuses>) -> Graph {
        Graph {
            language,
            statuses,
            memos: vec![MemoData::VACANT; Memo::FIRST],
            freed: Vec::new(),
            dependencies: Vec::new(),
            live_dependencies: 0,
            chains: Vec::new(),
            node_readers: vec![Vec::new(); language.grammar.kinds.len()],
            ever_read: vec![Mask::NONE; language.grammar.kinds.len()],
            spreading: Vec::new(),
            waiting: BTreeMap::new(),
            running: Vec::new(),
            runs_ahead: true,
            spare_turns: 0,
            loose: 0,
            next_sweep: None,
            evaluations: 0,
            scratch: Vec::new(),
        }
    }

    /// Gives a thread some numbers for new memos, the lowest last.
    pub(super) fn hand_out(&mut self, count: usize, vacant: &mut Vec<Memo>) {
        if !self.freed.is_empty() {
            return vacant.extend(self.freed.drain(self.freed.len().saturating_sub(count)..));
        }
        // A small tree needs few.
        let first = self.memos.len();
        let count = count.min(4 * self.memos.len());
        assert!(first + count < 1 << 30, "a tree tracks fewer than 2^30 values");
        self.memos.resize(first + count, MemoData::VACANT);
        vacant.extend((first..first + count).rev().map(|number| Memo(number as u32)));
    }

    /// Takes a memo that is verified already, and may have readers.
    #[inline]
    pub(super) fn add(&mut self, memo: Memo, identity: Identity, inputs: &[Dependency]) {
        const MEMO: usize = size_of::<MemoData>() / size_of::<Dependency>();
        self.loose += if identity.is_loose { MEMO + inputs.len() } else { 0 };
        self[memo].identity = identity;
        self[memo].height = self.statuses.height(memo);
        self.set_inputs(memo, inputs);
    }

    #[inline]
    pub(super) fn state(&self, memo: Memo) -> MemoState {
        self.statuses.state(memo)
    }

    /// Whether a memo is in use. Nobody is reading.
    pub(super) fn is_live(&self, memo: Memo) -> bool {
        self[memo].height > 0
    }

    /// The attribute and the instance's number, unless the memo is a group.
    #[inline]
    pub(super) fn instance_of(&self, memo: Memo) -> Option<InstanceKey> {
        let Identity { attribute, number, .. } = self[memo].identity;
        Some((self.language.attributes.get(attribute as usize)?.as_ref()?.declaration, number))
    }

    #[inline]
    pub(super) fn inputs(&self, memo: Memo) -> &[Dependency] {
        let MemoData { first_input, inputs, .. } = self[memo];
        &self.dependencies[first_input as usize..][..inputs as usize]
    }

    #[inline]
    pub(super) fn set_inputs(&mut self, memo: Memo, inputs: &[Dependency]) {
        if self.inputs(memo) == inputs {
            return;
        }
        let first = self.dependencies.len();
        assert!(first + inputs.len() < END as usize, "a tree tracks fewer than 2^32 dependencies");
        self.live_dependencies = self.live_dependencies + inputs.len() - self[memo].inputs as usize;
        self[memo].first_input = first as u32;
        self[memo].inputs = inputs.len() as u32;
        self.dependencies.extend_from_slice(inputs);
        for (dependency, read) in (first as u32..).zip(inputs) {
            let next = std::mem::replace(self.first_reader(read.input()), dependency);
            self.chains.push((memo, next));
            if let Input::Node(node) = read.input() {
                let ever_read = &mut self.ever_read[node.kind(self.language.grammar.kind_bits)];
                *ever_read = ever_read.union(read.mask);
            }
        }
    }

    /// Adds each reader of the input, with its mask, until `found` has `limit` entries.
    pub(super) fn readers(&mut self, input: Input, limit: usize, found: &mut Vec<(Memo, Mask)>) {
        let mut previous = END;
        let mut dependency = self.first_dependency_on(input);
        while dependency != END && found.len() < limit {
            let (reader, next) = self.chains[dependency as usize];
            if dependency.wrapping_sub(self[reader].first_input) < self[reader].inputs {
                found.push((reader, self.dependencies[dependency as usize].mask));
                previous = dependency;
            } else if previous == END {
                *self.first_reader(input) = next;
            } else {
                self.chains[previous as usize].1 = next;
            }
            dependency = next;
        }
    }

    #[inline]
    pub(super) fn each_reader(
        &mut self,
        input: Input,
        mut visit: impl FnMut(&mut Self, Memo, Mask),
    ) {
        if self.first_dependency_on(input) == END {
            return;
        }
        let mut readers = std::mem::take(&mut self.scratch);
        self.readers(input, usize::MAX, &mut readers);
        readers.drain(..).for_each(|(reader, mask)| visit(self, reader, mask));
        self.scratch = readers;
    }

    /// Frees a memo that is among the inputs of no other.
    pub(super) fn free(&mut self, memo: Memo) {
        self.live_dependencies -= self[memo].inputs as usize;
        self[memo] = MemoData::VACANT;
        self.statuses.set(memo, MemoState::Free);
        self.freed.push(memo);
    }

    /// Drops the dead dependencies, once they outnumber what must be visited to do so.
    pub(super) fn compact(&mut self) {
        let nodes: usize = self.node_readers.iter().map(Vec::len).sum();
        if self.dependencies.len() - self.live_dependencies
            <= self.live_dependencies.max(self.memos.len()).max(nodes)
        {
            return;
        }
        let old =
            std::mem::replace(&mut self.dependencies, Vec::with_capacity(self.live_dependencies));
        self.chains.clear();
        self.live_dependencies = 0;
        self.node_readers.iter_mut().for_each(|heads| heads.fill(END));
        self.memos.iter_mut().for_each(|data| data.first_reader = END);
        for memo in (0..self.memos.len() as u32).map(Memo) {
            let first = std::mem::take(&mut self[memo].first_input) as usize;
            let count = std::mem::take(&mut self[memo].inputs) as usize;
            self.set_inputs(memo, &old[first..][..count]);
        }
    }

    #[inline]
    fn first_dependency_on(&self, input: Input) -> u32 {
        let kind_bits = self.language.grammar.kind_bits;
        match input {
            Input::Memo(memo) => self[memo].first_reader,
            Input::Node(node) => {
                *self.node_readers[node.kind(kind_bits)].get(node.row(kind_bits)).unwrap_or(&END)
            }
        }
    }

    #[inline]
    fn first_reader(&mut self, input: Input) -> &mut u32 {
        let kind_bits = self.language.grammar.kind_bits;
        match input {
            Input::Memo(memo) => &mut self[memo].first_reader,
            Input::Node(node) => {
                let heads = &mut self.node_readers[node.kind(kind_bits)];
                let row = node.row(kind_bits);
                if heads.len() <= row {
                    heads.resize((row + 1).next_multiple_of(64), END);
                }
                &mut heads[row]
            }
        }
    }
}

impl Index<Memo> for Graph {
    type Output = MemoData;

    #[inline]
    fn index(&self, memo: Memo) -> &MemoData {
        &self.memos[memo.0 as usize]
    }
}

impl IndexMut<Memo> for Graph {
    #[inline]
    fn index_mut(&mut self, memo: Memo) -> &mut MemoData {
        &mut self.memos[memo.0 as usize]
    }
}
