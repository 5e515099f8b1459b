//! Makes the tree equal to a freshly parsed one, by the fewest changes it can find.

use super::Editor;
use super::align::{Likeness, Side, align, common_ends};
use crate::base::id::Id;
use crate::nodes::Nodes;
use crate::nodes::build::Plant;
use crate::nodes::part::Part;

/// The new tree is built apart. Each of its nodes then either gives its data to an old node, or
/// moves over to take an old node's place.
struct Merge<'e, 'a> {
    editor: &'e mut Editor<'a>,
    source: Nodes,
    /// Of the old tree and of the new.
    likeness: [Likeness; 2],
    waiting: Vec<Pair>,
    replaced: Vec<Id>,
    /// Room for the pairs of nodes in two equal subtrees.
    twins: Vec<(Id, Id)>,
}

/// An old slot, and the new one that it must come to equal.
#[derive(Clone, Copy)]
struct Pair {
    old: Id,
    new: Id,
    is_hashed: bool,
}

impl Editor<'_> {
    pub(crate) fn update(&mut self, value: impl Plant) {
        self.merge(Nodes::new(self.store.nodes.grammar, value));
    }

    fn merge(&mut self, source: Nodes) {
        let roots = Pair { old: self.store.nodes.root, new: source.root, is_hashed: false };
        let likeness = [Likeness::new(&source), Likeness::new(&source)];
        let (waiting, replaced, twins) = Default::default();
        let mut merge = Merge { editor: self, source, likeness, waiting, replaced, twins };
        let (root, _) = merge.slot(Id::NONE, roots);
        merge.editor.store.nodes.get_mut().root = root;
        merge.remove_replaced();
        while let Some(pair) = merge.waiting.pop() {
            merge.node(pair);
        }
    }
}

impl Merge<'_, '_> {
    fn node(&mut self, Pair { old, new, is_hashed }: Pair) {
        for field in 0..self.source.kind_info(new).children.len() {
            let (was, now) = (self.editor.store.nodes.slots(old), self.source.slots(new));
            let (slot, changed) =
                self.slot(old, Pair { old: was[field], new: now[field], is_hashed });
            if changed {
                self.editor.store.nodes.get_mut().slots_mut(old)[field] = slot;
                self.editor.rearranged(old, field);
                self.remove_replaced();
            }
        }
        self.note_changed_data(old, new, false);
        self.editor.store.nodes.get_mut().absorb(old, &mut self.source, new);
    }

    /// Done after each field, so that a panic in a user's `==` leaves no node outside the tree.
    fn remove_replaced(&mut self) {
        self.editor.remove(std::mem::take(&mut self.replaced));
    }

    #[inline]
    fn note_changed_data(&mut self, old: Id, new: Id, only_spans: bool) {
        let (kind, info) = (self.source.kind(new), self.source.kind_info(new));
        for (field, data) in info.data.iter().enumerate() {
            let part = Part::field(info.children.len() + field);
            if (!only_spans || data.range.is_some())
                && self.editor.graph().is_some_and(|graph| graph.is_read(kind, part))
                && !self.editor.store.nodes.same_data(old, &self.source, new, field)
            {
                self.editor.changed(old, part);
            }
        }
    }

    /// What is to stand in the old slot, and whether a reader of the field would see a change.
    fn slot(&mut self, parent: Id, pair: Pair) -> (Id, bool) {
        let Pair { old, new, .. } = pair;
        if old == Id::NONE || new == Id::NONE || self.source.kind(old) != self.source.kind(new) {
            self.replaced.push(old);
            (
                self.editor.store.nodes.get_mut().transplant(&mut self.source, new, parent),
                old != new,
            )
        } else if self.source.is_list(new) {
            (old, self.list(parent, pair))
        } else {
            self.waiting.push(pair);
            (old, false)
        }
    }

    fn list(&mut self, parent: Id, Pair { old, new, is_hashed }: Pair) -> bool {
        let mut old_items = self.editor.store.nodes.list(old).to_vec();
        let new_items = std::mem::take(self.source.list_mut(new));
        let (prefix, suffix) =
            if is_hashed { (0, 0) } else { self.merge_equal_ends(&old_items, &new_items) };
        let middle = prefix..old_items.len() - suffix;
        let mut unmatched = old_items[middle.clone()].to_vec();
        let mut items = new_items[prefix..new_items.len() - suffix].to_vec();
        let partners = self.partners(&unmatched, &items, is_hashed);
        let mut changed = unmatched.len() != items.len();
        for (index, (item, partner)) in items.iter_mut().zip(partners).enumerate() {
            let old =
                partner.map_or(Id::NONE, |at| std::mem::replace(&mut unmatched[at], Id::NONE));
            let (slot, item_changed) = self.slot(parent, Pair { old, new: *item, is_hashed: true });
            (*item, changed) = (slot, changed || item_changed || partner != Some(index));
        }
        self.replaced.extend(unmatched.into_iter().filter(|&item| item != Id::NONE));
        old_items.splice(middle, items);
        *self.editor.store.nodes.get_mut().list_mut(old) = old_items;
        changed
    }

    /// Most edits leave both ends of a list alone, and comparing those is cheaper than hashing.
    /// It is not tried again below an item that differs, which keeps the time linear.
    fn merge_equal_ends(&mut self, old: &[Id], new: &[Id]) -> (usize, usize) {
        common_ends(old, new, |old, new| self.merge_if_equal(old, new))
    }

    fn merge_if_equal(&mut self, old: Id, new: Id) -> bool {
        let (nodes, mut twins) = (&self.editor.store.nodes, std::mem::take(&mut self.twins));
        let is_equal =
            nodes.pair_up(old, &self.source, new, |data| data.range.is_none(), &mut twins);
        if is_equal {
            twins.retain(|&(_, new)| !self.source.kind_info(new).data.is_empty());
            twins.iter().for_each(|&(old, new)| self.note_changed_data(old, new, true));
            let nodes = self.editor.store.nodes.get_mut();
            twins.iter().for_each(|&(old, new)| nodes.absorb(old, &mut self.source, new));
        }
        self.twins = twins;
        is_equal
    }

    fn partners(&mut self, old: &[Id], new: &[Id], is_hashed: bool) -> Vec<Option<usize>> {
        let (nodes, [old_likeness, new_likeness]) = (&*self.editor.store.nodes, &mut self.likeness);
        if !is_hashed {
            old_likeness.add(nodes, old);
            new_likeness.add(&self.source, new);
        }
        align(
            Side { nodes, likeness: old_likeness, items: old },
            Side { nodes: &self.source, likeness: new_likeness, items: new },
        )
    }
}
