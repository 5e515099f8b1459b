//! Who has read what.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::edge::{Edge, Input};
use super::standing::{Memo, Standings, State};
use super::voucher::Named;
use crate::nodes::part::Part;
use crate::schema::Schema;

const END: u32 = u32::MAX;

/// Edges are only appended, and chained by what they read. Those of a memo that has read something
/// else since are left lying until the graph is compacted.
pub(crate) struct Graph {
    pub(super) language: &'static Schema,
    pub(super) standings: Arc<Standings>,
    pub(super) records: Vec<Record>,
    freed: Vec<Memo>,
    edges: Vec<Edge>,
    pub(super) live_edges: usize,
    /// Beside `edges`: who made each, and the next edge to the same input.
    links: Vec<(Memo, u32)>,
    /// By kind and row: the first edge to each node.
    node_readers: Vec<Vec<u32>>,
    /// All that any edge has ever read of any node.
    pub(super) parts_read: Part,
    /// No longer current, but their readers do not know yet.
    pub(super) spreading: Vec<Memo>,
    /// By height: those of them that are to run ahead of demand.
    pub(super) waiting: BTreeMap<u32, Vec<Memo>>,
    /// The heights at which threads are doing so.
    pub(super) running: Vec<u32>,
    /// How many more that are no hubs may do so after this edit.
    pub(super) spare_turns: usize,
    /// The size of the memos since the last sweep that no node's removal frees.
    pub(super) loose: usize,
    pub(super) next_sweep: Option<usize>,
    pub(super) evaluations: u64,
    /// Room for a list of readers, to save an allocation for each.
    pub(super) scratch: Vec<(Memo, Part)>,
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
pub(super) struct Record {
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
    pub(super) fn of((declaration, number): Named, is_coarse: bool) -> Identity {
        let attribute = declaration.number() as u32;
        Identity { attribute, number, is_coarse, is_loose: declaration.has_arguments }
    }
}

impl Record {
    const VACANT: Record = Record {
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
    pub(super) fn new(language: &'static Schema, standings: Arc<Standings>) -> Graph {
        Graph {
            language,
            standings,
            records: vec![Record::VACANT; Memo::FIRST],
            freed: Vec::new(),
            edges: Vec::new(),
            live_edges: 0,
            links: Vec::new(),
            node_readers: vec![Vec::new(); language.grammar.kinds.len()],
            parts_read: Part::NONE,
            spreading: Vec::new(),
            waiting: BTreeMap::new(),
            running: Vec::new(),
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
        let (first, count) = (self.records.len(), count.min(4 * self.records.len()));
        assert!(first + count < 1 << 30, "a tree tracks fewer than 2^30 values");
        self.records.resize(first + count, Record::VACANT);
        vacant.extend((first..first + count).rev().map(|number| Memo(number as u32)));
    }

    /// Takes a memo that is trusted already, and may have readers.
    #[inline]
    pub(super) fn add(&mut self, memo: Memo, identity: Identity, inputs: &[Edge]) {
        const RECORD: usize = size_of::<Record>() / size_of::<Edge>();
        self.loose += if identity.is_loose { RECORD + inputs.len() } else { 0 };
        (self[memo].identity, self[memo].height) = (identity, self.standings.height(memo));
        self.set_inputs(memo, inputs);
    }

    #[inline]
    pub(super) fn state(&self, memo: Memo) -> State {
        self.standings.state(memo)
    }

    /// Whether a memo is in use. Nobody is reading.
    pub(super) fn is_live(&self, memo: Memo) -> bool {
        self[memo].height > 0
    }

    /// The attribute and the instance's number, unless the memo is a group.
    #[inline]
    pub(super) fn name(&self, memo: Memo) -> Option<Named> {
        let Identity { attribute, number, .. } = self[memo].identity;
        Some((self.language.attributes.get(attribute as usize)?.as_ref()?.declaration, number))
    }

    #[inline]
    pub(super) fn inputs(&self, memo: Memo) -> &[Edge] {
        let Record { first_input, inputs, .. } = self[memo];
        &self.edges[first_input as usize..][..inputs as usize]
    }

    #[inline]
    pub(super) fn set_inputs(&mut self, memo: Memo, inputs: &[Edge]) {
        if self.inputs(memo) == inputs {
            return;
        }
        let first = self.edges.len();
        assert!(first + inputs.len() < END as usize, "a tree tracks fewer than 2^32 dependencies");
        self.live_edges = self.live_edges + inputs.len() - self[memo].inputs as usize;
        (self[memo].first_input, self[memo].inputs) = (first as u32, inputs.len() as u32);
        self.edges.extend_from_slice(inputs);
        for (edge, read) in (first as u32..).zip(inputs) {
            let next = std::mem::replace(self.first_reader(read.input()), edge);
            self.links.push((memo, next));
            if read.memo().is_none() {
                self.parts_read = self.parts_read.and(read.part);
            }
        }
    }

    /// Adds who reads the input, and which part of it, until `found` has `limit` entries.
    pub(super) fn readers(&mut self, input: Input, limit: usize, found: &mut Vec<(Memo, Part)>) {
        let (mut previous, mut edge) = (END, self.first_edge_to(input));
        while edge != END && found.len() < limit {
            let (reader, next) = self.links[edge as usize];
            if edge.wrapping_sub(self[reader].first_input) < self[reader].inputs {
                found.push((reader, self.edges[edge as usize].part));
                previous = edge;
            } else if previous == END {
                *self.first_reader(input) = next;
            } else {
                self.links[previous as usize].1 = next;
            }
            edge = next;
        }
    }

    #[inline]
    pub(super) fn each_reader(
        &mut self,
        input: Input,
        mut visit: impl FnMut(&mut Self, Memo, Part),
    ) {
        if self.first_edge_to(input) == END {
            return;
        }
        let mut readers = std::mem::take(&mut self.scratch);
        self.readers(input, usize::MAX, &mut readers);
        readers.drain(..).for_each(|(reader, part)| visit(self, reader, part));
        self.scratch = readers;
    }

    /// Nothing that is not stale reads it, and no stale memo has it among its inputs.
    pub(super) fn free(&mut self, memo: Memo) {
        self.live_edges -= self[memo].inputs as usize;
        self[memo] = Record::VACANT;
        self.standings.set(memo, State::Free);
        self.freed.push(memo);
    }

    /// Drops the dead edges, once they outnumber what must be visited to do so.
    pub(super) fn compact(&mut self) {
        let nodes: usize = self.node_readers.iter().map(Vec::len).sum();
        if self.edges.len() - self.live_edges <= self.live_edges.max(self.records.len()).max(nodes)
        {
            return;
        }
        let old = std::mem::replace(&mut self.edges, Vec::with_capacity(self.live_edges));
        self.links.clear();
        self.live_edges = 0;
        self.node_readers.iter_mut().for_each(|heads| heads.fill(END));
        self.records.iter_mut().for_each(|record| record.first_reader = END);
        for memo in (0..self.records.len() as u32).map(Memo) {
            let first = std::mem::take(&mut self[memo].first_input) as usize;
            let count = std::mem::take(&mut self[memo].inputs) as usize;
            self.set_inputs(memo, &old[first..][..count]);
        }
    }

    #[inline]
    fn first_edge_to(&self, input: Input) -> u32 {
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
                let (heads, row) =
                    (&mut self.node_readers[node.kind(kind_bits)], node.row(kind_bits));
                if heads.len() <= row {
                    heads.resize((row + 1).next_multiple_of(64), END);
                }
                &mut heads[row]
            }
        }
    }
}

impl Index<Memo> for Graph {
    type Output = Record;

    #[inline]
    fn index(&self, memo: Memo) -> &Record {
        &self.records[memo.0 as usize]
    }
}

impl IndexMut<Memo> for Graph {
    #[inline]
    fn index_mut(&mut self, memo: Memo) -> &mut Record {
        &mut self.records[memo.0 as usize]
    }
}
