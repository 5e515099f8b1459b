//! Makes stored nodes equal to freshly parsed ones, by the fewest changes it can find.
//!
//! The plain value is walked beside the tables. A node whose kind is the same takes the new data,
//! and only what has no counterpart is built.

use std::ops::Range;

use super::align::{Digests, align};
use super::mutation::{Holder, Mutation};
use super::plain::{Compare, Merge, kind_of};
use crate::base::id::Id;
use crate::nodes::joint::Addition;
use crate::nodes::mask::Mask;
use crate::nodes::table::Data;
use crate::unchecked::records::Row;

/// The state of one walk.
pub struct Merger<'a> {
    pub(super) mutation: Mutation<'a>,
    knowledge: Knowledge,
    /// What holds the slot that is being merged. It is not kept up inside equal subtrees.
    holder: Holder,
    region: Option<Id>,
    digests: Digests,
}

/// What is known of the two subtrees that are being merged.
#[derive(Clone, Copy, PartialEq)]
enum Knowledge {
    /// They differ in spans at most.
    Equal,
    /// Nothing. Their items are compared, which is cheaper than hashing, but only for this many
    /// more levels of items that differ. That keeps the time linear.
    Nothing(u8),
    /// All their items have been hashed.
    Hashed,
}

const LEVELS_COMPARED: u8 = 4;

/// The region to go back to after a node.
pub struct Outer(Option<Id>);

impl<'a> Merger<'a> {
    /// For a walk that starts at `top`.
    pub(super) fn new(mutation: Mutation<'a>, top: Id) -> Self {
        Merger {
            region: mutation.nodes.region_around(top),
            mutation,
            knowledge: Knowledge::Nothing(LEVELS_COMPARED),
            holder: Holder::field(top, 0),
            digests: Digests::default(),
        }
    }

    pub(super) fn node(&mut self, old: Id, new: impl Merge) {
        if self.have_one_kind(old, &new) {
            new.merge(self, old);
        } else {
            self.mutation.replace(old, new);
        }
    }

    /// This tree's number for an extension's kind.
    pub fn added_kind(&self, addition: &Addition, number: usize) -> usize {
        self.mutation.nodes.grammar.kind_of(addition, number)
    }

    /// The fields of a node, if it is of this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn row<const N: usize, D: Data>(
        &self,
        kind: usize,
        kind_bits: u32,
        node: Id,
    ) -> Option<&Row<N, D>> {
        if node.kind(kind_bits) != kind {
            return None;
        }
        let (_, row) = self.mutation.nodes.tables.rows(kind).get(node.row(kind_bits))?;
        Some(row)
    }

    /// The child fields of a node of this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slots<const N: usize, D: Data>(&self, kind: usize, kind_bits: u32, node: Id) -> [Id; N] {
        let found = self.mutation.nodes.tables.rows::<N, D>(kind).get(node.row(kind_bits));
        found.expect("a live node").1.slots
    }

    /// Whether the node is a variant of this kind, around a struct that matches.
    #[inline]
    pub fn matches_wrapper(&self, kind: usize, node: Id, inner: &impl Compare) -> bool {
        self.mutation.nodes.kind(node) == kind && inner.matches(self, self.wrapped_in(node))
    }

    /// Merges the struct in a variant that only wraps it.
    #[inline]
    pub fn merge_wrapper(&mut self, node: Id, inner: impl Merge) {
        self.child(node, 0, self.wrapped_in(node), inner);
    }

    fn wrapped_in(&self, node: Id) -> Id {
        let nodes = &self.mutation.nodes;
        self.slots::<1, ()>(nodes.kind(node), nodes.grammar.kind_bits, node)[0]
    }

    /// Gives a node its new data.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_data<const N: usize, D: Data>(
        &mut self,
        kind: usize,
        kind_bits: u32,
        node: Id,
        data: D,
        has_moved: impl FnOnce(&D, &D) -> bool,
    ) {
        if self.knowledge != Knowledge::Equal {
            self.note_changed_data(node, &data);
        }
        let Mutation { nodes, is_tracked, changes } = &mut self.mutation;
        let found = nodes.tables.rows_mut::<N, D>(kind).get_mut(node.row(kind_bits));
        let (_, row) = found.expect("a live node");
        let moved = (self.region.unwrap_or(node), Mask::POSITION);
        if *is_tracked && changes.masks.last() != Some(&moved) && has_moved(&row.data, &data) {
            changes.masks.push(moved);
        }
        row.data = data;
    }

    #[inline]
    pub fn enter_region(&mut self, region: Id) -> Outer {
        Outer(self.region.replace(region))
    }

    #[inline]
    pub fn leave_region(&mut self, outer: Outer) {
        self.region = outer.0;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn child(&mut self, parent: Id, field: usize, slot: Id, new: impl Merge) {
        if self.knowledge == Knowledge::Equal {
            new.merge(self, slot);
        } else {
            self.unknown_child(Holder::field(parent, field), slot, new);
        }
    }

    #[inline]
    pub(super) fn list<T: Merge>(&mut self, list: Id, new: Vec<T>) {
        if self.knowledge != Knowledge::Equal {
            return self.items(self.holder, list, 0..self.mutation.nodes.list(list).len(), new);
        }
        if self.mutation.nodes.has_shifts() {
            self.mutation.nodes.settle_items(list, 0..new.len());
        }
        for (index, item) in new.into_iter().enumerate() {
            item.merge(self, self.mutation.nodes.list(list)[index]);
        }
    }

    /// Makes some items of a list equal to `new`.
    #[inline(never)]
    pub(super) fn items<T: Merge>(
        &mut self,
        holder: Holder,
        list: Id,
        items: Range<usize>,
        new: Vec<T>,
    ) {
        self.mutation.nodes.settle_items(list, items.clone());
        let old = self.mutation.nodes.list(list)[items.clone()].to_vec();
        let knowledge = self.knowledge;
        let mut pairing = Pairing { now: vec![Id::NONE; new.len()], free: Vec::new() };
        let (rest, partners, below) = if let Knowledge::Nothing(levels) = knowledge {
            let rest = self.merge_equal_items(&old, new, &mut pairing);
            if levels > 0 && rest.len() <= 1 && pairing.free.len() <= 1 {
                let partners = vec![pairing.free.first().map(|_| 0); rest.len()];
                (rest, partners, Knowledge::Nothing(levels - 1))
            } else {
                let new = rest.iter().map(|(_, item)| item as &dyn Compare);
                let partners = align(self.digests.hash(self.mutation.nodes, &pairing.free, new));
                (rest, partners, Knowledge::Hashed)
            }
        } else {
            let hashed = new.iter().map(|item| item as &dyn Compare);
            let partners = align(self.digests.recall(&old, hashed));
            pairing.free.clone_from(&old);
            (new.into_iter().enumerate().collect(), partners, Knowledge::Hashed)
        };
        let Pairing { mut now, mut free } = pairing;
        let mut paired = Vec::new();
        for ((index, item), partner) in rest.into_iter().zip(partners) {
            match partner.filter(|&partner| self.have_one_kind(free[partner], &item)) {
                Some(partner) => {
                    now[index] = std::mem::replace(&mut free[partner], Id::NONE);
                    paired.push((index, item));
                }
                None => now[index] = self.mutation.build(holder, item),
            }
        }
        if now != old {
            self.mutation.splice(holder, list, items.clone(), &now);
            self.mutation.changes.removed.append(&mut free);
        }
        for (index, item) in paired {
            self.holder = Holder { index: holder.index.or(Some(items.start + index)), ..holder };
            self.knowledge = below;
            item.merge(self, now[index]);
        }
        self.knowledge = knowledge;
    }

    /// Merges the items that have an equal at either end, or nearly in line with the last that had
    /// one. Returns the others, with their indices.
    fn merge_equal_items<T: Merge>(
        &mut self,
        mut old: &[Id],
        new: Vec<T>,
        Pairing { now, free }: &mut Pairing,
    ) -> Vec<(usize, T)> {
        self.knowledge = Knowledge::Equal;
        let mut new = new.into_iter();
        let mut first = 0;
        while let Some((&id, behind)) = old.split_first()
            && new.as_slice().first().is_some_and(|item| item.matches(self, id))
            && let Some(item) = new.next()
        {
            item.merge(self, id);
            now[first] = id;
            old = behind;
            first += 1;
        }
        while let Some((&id, before)) = old.split_last()
            && (old.len(), new.len()) != (1, 1)
            && new.as_slice().last().is_some_and(|item| item.matches(self, id))
            && let Some(item) = new.next_back()
        {
            item.merge(self, id);
            now[first + new.len()] = id;
            old = before;
        }
        let mut rest = Vec::new();
        let mut missed = 0;
        // The first of what is left has been compared with the first of the old.
        let mut guesses = [None, Some(1), None];
        for (index, item) in (first..).zip(new) {
            let is_equal = |&at: &usize| old.get(at).is_some_and(|&id| item.matches(self, id));
            if let Some(at) = guesses.into_iter().flatten().find(is_equal) {
                item.merge(self, old[at]);
                free.extend(&old[..at]);
                now[index] = old[at];
                old = &old[at + 1..];
                missed = 0;
            } else {
                rest.push((index, item));
                missed += 1;
            }
            guesses = [Some(0), Some(1), (missed > 1).then_some(missed)];
        }
        free.extend(old);
        rest
    }

    #[inline(never)]
    fn unknown_child(&mut self, holder: Holder, slot: Id, new: impl Merge) {
        if self.have_one_kind(slot, &new) {
            self.holder = holder;
            new.merge(self, slot);
        } else {
            self.mutation.set_children(holder.parent, holder.field, new);
        }
    }

    fn have_one_kind(&self, old: Id, new: &dyn Compare) -> bool {
        kind_of(self.mutation.nodes.grammar, new)
            == (old != Id::NONE).then(|| self.mutation.nodes.kind(old))
    }

    #[inline(never)]
    fn note_changed_data(&mut self, node: Id, new: &dyn Data) {
        let info = self.mutation.nodes.kind_info(node);
        for (field, data) in info.data.iter().enumerate() {
            if self.mutation.is_tracked
                && data.range.is_none()
                && !(data.same)(self.mutation.nodes.data(node, field), new.field(field))
            {
                self.mutation.changed(node, Mask::field(info.children.len() + field));
            }
        }
    }
}

/// How far the items of a list have been paired.
struct Pairing {
    /// What is to stand at each index.
    now: Vec<Id>,
    /// The old items that have no partner yet.
    free: Vec<Id>,
}
