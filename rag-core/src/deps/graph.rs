//! Who has read what.

use std::ops::{Index, IndexMut};

use super::edge::{Edge, Input, without_repeats};
use crate::nodes::part::Part;
use crate::schema::Schema;
use crate::schema::declaration::Declaration;

const END: u32 = u32::MAX;
const COMPONENT: u32 = u32::MAX;

/// Evaluation only appends edges. They are chained by what they read when an edit needs that, and
/// those of a memo that has run again are left lying until the graph is compacted.
pub(crate) struct Graph {
    pub(super) language: &'static Schema,
    pub(super) records: Vec<Record>,
    pub(super) freed: Vec<Memo>,
    /// By slot and row. An attribute with arguments uses its first slot, by instance.
    pub(super) memos: Vec<Vec<u32>>,
    /// What the running equations have read so far, the outermost first.
    pub(super) open_reads: Vec<Edge>,
    edges: Vec<Edge>,
    live_edges: usize,
    /// Beside `edges`: who made each, and the next edge to the same input.
    links: Vec<(Memo, u32)>,
    unlinked: Vec<Memo>,
    /// By kind and row: the first edge to each node.
    node_readers: Vec<Vec<u32>>,
    /// By kind: all that any linked edge has read. It spares most edits a search for readers.
    parts_read: Vec<Part>,
    /// Room for [`without_repeats`], which needs no clearing.
    recent: Box<[u32; 256]>,
    /// No longer current, but their readers do not know yet.
    pub(super) spreading: Vec<Memo>,
    /// Still marked current, though an input has changed; and whether it has many readers.
    pub(super) overtaken: Vec<(Memo, bool)>,
    /// While memos run ahead of demand: those that may have grown as high as a reader.
    pub(super) risen: Option<Vec<Memo>>,
    /// Memos that no node's removal frees: components, and instances with arguments.
    pub(super) loose: usize,
    pub(super) next_sweep: Option<usize>,
    pub(super) evaluations: u64,
    /// Whether a user's `==` is looking at a stale value.
    pub(super) is_comparing: bool,
    /// Whether a component's inputs are being checked, further out.
    pub(super) is_checking_component: bool,
    /// Room for a list of readers, to save an allocation for each.
    pub(super) scratch: Vec<(Memo, Part)>,
}

/// The record of one cached value, or of one component's shared reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Memo(pub(super) u32);

pub(crate) struct Record {
    attribute: u32,
    number: u32,
    first_input: u32,
    inputs: u32,
    first_reader: u32,
    /// Greater than that of each input, which shows that current memos form no cycle.
    pub(super) height: u32,
    linked: bool,
    pub(super) state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Current,
    /// Something that it depends on, perhaps distantly, has changed.
    Suspect,
    Checking,
    /// It must run again. It keeps its value, for comparison, but not its inputs.
    Stale,
    Free,
}

impl Graph {
    pub(super) fn new(language: &'static Schema) -> Graph {
        Graph {
            language,
            records: Vec::new(),
            freed: Vec::new(),
            memos: vec![Vec::new(); language.slot_count],
            open_reads: Vec::new(),
            edges: Vec::new(),
            live_edges: 0,
            links: Vec::new(),
            unlinked: Vec::new(),
            node_readers: vec![Vec::new(); language.grammar.kinds.len()],
            parts_read: vec![Part::NONE; language.grammar.kinds.len()],
            recent: Box::new([END; 256]),
            spreading: Vec::new(),
            overtaken: Vec::new(),
            risen: None,
            loose: 0,
            next_sweep: None,
            evaluations: 0,
            is_comparing: false,
            is_checking_component: false,
            scratch: Vec::new(),
        }
    }

    /// A new memo is stale.
    #[inline]
    pub(super) fn memo_of(&mut self, declaration: &Declaration, number: u32) -> Memo {
        let (slot, row) = self.address(declaration, number);
        match self.memos[slot].get(row) {
            Some(&memo) if memo != END => Memo(memo),
            _ => {
                self.loose += usize::from(declaration.has_arguments);
                let memo = self.add(declaration.number() as u32, number);
                *grown(&mut self.memos[slot], row) = memo.0;
                memo
            }
        }
    }

    pub(super) fn existing_memo(&self, declaration: &Declaration, number: u32) -> Option<Memo> {
        let (slot, row) = self.address(declaration, number);
        self.memos[slot].get(row).filter(|&&memo| memo != END).map(|&memo| Memo(memo))
    }

    pub(super) fn new_component(&mut self) -> Memo {
        self.loose += 1;
        self.add(COMPONENT, 0)
    }

    /// The attribute and the instance's number, unless the memo is a component.
    pub(super) fn identity(&self, memo: Memo) -> Option<(&'static Declaration, u32)> {
        let attribute = self.language.attributes.get(self[memo].attribute as usize)?.as_ref()?;
        Some((attribute.declaration, self[memo].number))
    }

    /// Makes a memo current, with the open reads from `start` on as its inputs.
    #[inline]
    pub(super) fn close(&mut self, memo: Memo, start: usize) {
        let (first, reads) =
            (self.edges.len(), without_repeats(&mut self.open_reads[start..], &mut self.recent));
        let highest = highest_of(reads, &self.records);
        self.edges.extend_from_slice(reads);
        self.open_reads.truncate(start);
        assert!(self.edges.len() < END as usize, "a tree tracks fewer than 2^32 dependencies");
        let (inputs, record) = (self.edges.len() - first, &mut self.records[memo.0 as usize]);
        self.live_edges = self.live_edges + inputs - record.inputs as usize;
        (record.first_input, record.inputs) = (first as u32, inputs as u32);
        record.state = State::Current;
        if std::mem::take(&mut record.linked) {
            self.unlinked.push(memo);
        }
        self.rise_above(memo, highest);
    }

    pub(super) fn make_stale(&mut self, memo: Memo) {
        self[memo].state = State::Stale;
        self.live_edges -= std::mem::take(&mut self[memo].inputs) as usize;
    }

    pub(super) fn memos_read_by(&self, memo: Memo) -> impl Iterator<Item = Memo> {
        let Record { first_input, inputs, .. } = self[memo];
        (first_input..first_input + inputs).filter_map(|edge| self.edges[edge as usize].memo())
    }

    /// The next input of a memo under check that is not current. After the last, the memo is.
    pub(super) fn next_doubtful_input(&mut self, memo: Memo, next: &mut u32) -> Option<Memo> {
        let Record { state: State::Checking, first_input, inputs, .. } = self[memo] else {
            return None;
        };
        while *next < inputs {
            let edge = self.edges[(first_input + *next) as usize];
            *next += 1;
            if let Some(input) = edge.memo().filter(|&input| self[input].state != State::Current) {
                return Some(input);
            }
        }
        self[memo].state = State::Current;
        let edges = &self.edges[first_input as usize..][..inputs as usize];
        self.rise_above(memo, highest_of(edges, &self.records));
        None
    }

    /// Whether anyone may have read this part of any node of this kind.
    pub(crate) fn is_read(&mut self, kind: usize, part: Part) -> bool {
        self.link();
        self.parts_read[kind].meets(part)
    }

    /// Lists who reads the input now, and which part of it.
    pub(super) fn readers(&mut self, input: Input, found: &mut Vec<(Memo, Part)>) {
        self.link();
        found.clear();
        let (mut previous, mut edge) = (END, *self.first_reader(input));
        while edge != END {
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

    /// The caller has dealt with its readers.
    pub(super) fn free(&mut self, memo: Memo) {
        let identity = self.identity(memo);
        if let Some((declaration, number)) = identity {
            let (slot, row) = self.address(declaration, number);
            self.memos[slot][row] = END;
        }
        self.loose -=
            usize::from(identity.is_none_or(|(declaration, _)| declaration.has_arguments));
        self.make_stale(memo);
        self[memo].state = State::Free;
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
        self.node_readers.iter_mut().for_each(|heads| heads.fill(END));
        for record in &mut self.records {
            let inputs = old.get(record.first_input as usize..).unwrap_or(&[]);
            (record.first_input, record.first_reader, record.linked) =
                (self.edges.len() as u32, END, false);
            self.edges.extend_from_slice(&inputs[..record.inputs as usize]);
        }
        self.unlinked = (0..self.records.len() as u32).map(Memo).collect();
    }

    #[inline]
    fn rise_above(&mut self, memo: Memo, highest: u32) {
        let height = self[memo].height;
        if highest >= height {
            self[memo].height = highest.saturating_add(1);
            if let Some(risen) = self.risen.as_mut().filter(|_| height > 0) {
                risen.push(memo);
            }
        }
    }

    #[inline]
    fn link(&mut self) {
        if !self.unlinked.is_empty() {
            self.link_new_edges();
        }
    }

    fn link_new_edges(&mut self) {
        self.links.resize(self.edges.len(), (Memo(END), END));
        while let Some(memo) = self.unlinked.pop() {
            let Record { first_input, inputs, .. } = self[memo];
            self[memo].linked = true;
            for edge in first_input..first_input + inputs {
                let read = self.edges[edge as usize];
                if let Input::Node(node) = read.input() {
                    let parts = &mut self.parts_read[node.kind(self.language.grammar.kind_bits)];
                    *parts = parts.and(read.part);
                }
                let next = std::mem::replace(self.first_reader(read.input()), edge);
                self.links[edge as usize] = (memo, next);
            }
        }
    }

    #[inline]
    fn first_reader(&mut self, input: Input) -> &mut u32 {
        let kind_bits = self.language.grammar.kind_bits;
        match input {
            Input::Memo(memo) => &mut self[memo].first_reader,
            Input::Node(node) => {
                grown(&mut self.node_readers[node.kind(kind_bits)], node.row(kind_bits))
            }
        }
    }

    #[inline]
    fn address(&self, declaration: &Declaration, number: u32) -> (usize, usize) {
        declaration.address(number, self.language.grammar.kind_bits)
    }

    #[inline]
    fn add(&mut self, attribute: u32, number: u32) -> Memo {
        let record = Record {
            attribute,
            number,
            first_input: 0,
            inputs: 0,
            first_reader: END,
            height: 0,
            linked: true,
            state: State::Stale,
        };
        if let Some(memo) = self.freed.pop() {
            // It may still be waiting in `unlinked`.
            self[memo] = Record { linked: self[memo].linked, ..record };
            return memo;
        }
        self.records.push(record);
        Memo(self.records.len() as u32 - 1)
    }
}

#[inline]
fn highest_of(inputs: &[Edge], records: &[Record]) -> u32 {
    let memos = inputs.iter().filter_map(|edge| edge.memo());
    memos.map(|memo| records[memo.0 as usize].height).max().unwrap_or(0)
}

#[inline]
fn grown(table: &mut Vec<u32>, index: usize) -> &mut u32 {
    if table.len() <= index {
        table.resize((index + 1).next_multiple_of(64), END);
    }
    &mut table[index]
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
