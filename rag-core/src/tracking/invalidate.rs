//! What an edit does to the graph.

use super::Part;
use super::edge::Input;
use super::graph::{Graph, Memo, State};
use crate::attributes::declaration::Declaration;
use crate::nodes::id::Id;

/// An instance whose memo is gone, and whose cell must be emptied.
pub(crate) type Forgotten = (&'static Declaration, u32);

impl Graph {
    pub(crate) fn part_changed(&mut self, node: Id, part: Part) {
        if self.is_read(node.kind(self.language.grammar.kind_bits), part) {
            self.invalidate_readers(Input::Node(node), Some(part));
        }
    }

    pub(crate) fn node_removed(&mut self, node: Id, forgotten: &mut Vec<Forgotten>) {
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
    pub(crate) fn collect_garbage(&mut self, forgotten: &mut Vec<Forgotten>) {
        if self.next_sweep.is_some_and(|at| self.loose >= at) {
            self.sweep_loose(forgotten);
            self.next_sweep = None;
        }
        self.next_sweep
            .get_or_insert(2 * self.loose + (self.records.len() - self.freed.len()) / 8 + 1024);
        self.compact();
    }

    /// Frees components and instances with arguments that nothing reads, and then those that only
    /// they have read. Left for later sweeps, long chains would pile up faster than they go.
    fn sweep_loose(&mut self, forgotten: &mut Vec<Forgotten>) {
        let memos = (0..self.records.len() as u32).map(Memo);
        let mut reads = vec![0_u32; self.records.len()];
        for input in memos.clone().flat_map(|memo| self.memos_read_by(memo)) {
            reads[input.0 as usize] += 1;
        }
        let mut unread: Vec<Memo> = memos.filter(|memo| reads[memo.0 as usize] == 0).collect();
        while let Some(memo) = unread.pop() {
            let identity = self.identity(memo);
            if self[memo].state == State::Free
                || identity.is_some_and(|(declaration, _)| !declaration.has_arguments)
            {
                continue;
            }
            for input in self.memos_read_by(memo) {
                reads[input.0 as usize] -= 1;
                if reads[input.0 as usize] == 0 {
                    unread.push(input);
                }
            }
            self.free(memo);
            forgotten.extend(identity);
        }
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
