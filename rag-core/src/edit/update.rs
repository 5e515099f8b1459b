//! Makes the tree equal to a freshly parsed one, by the fewest changes it can find.

use super::Editor;
use super::align::Likeness;
use crate::nodes::build::Plant;
use crate::nodes::id::{Header, Id};
use crate::tracking::Part;

/// The new tree is built beside the old one. Each of its nodes then either gives its fields to an
/// old node and is freed, or takes an old node's place.
struct Merge<'e, 'a> {
    editor: &'e mut Editor<'a>,
    likeness: Likeness,
    /// Old nodes that stay, each with the new node that it must equal.
    pairs: Vec<(Id, Id)>,
    replaced: Vec<Id>,
}

impl Editor<'_> {
    pub(crate) fn update(&mut self, value: impl Plant) {
        let old = self.store.nodes.root;
        let new = self.store.nodes.add(value, Header::ROOT);
        let likeness = Likeness::of(&self.store.nodes, [old, new]);
        let mut merge = Merge { editor: self, likeness, pairs: Vec::new(), replaced: Vec::new() };
        let (root, _) = merge.slot(old, new);
        while let Some((old, new)) = merge.pairs.pop() {
            merge.node(old, new);
        }
        let replaced = merge.replaced;
        self.store.nodes_mut().root = root;
        self.remove(replaced);
    }
}

impl Merge<'_, '_> {
    fn node(&mut self, old: Id, new: Id) {
        let info = self.editor.store.nodes.kind_info(old);
        for field in 0..info.children.len() {
            let nodes = &self.editor.store.nodes;
            let (slot, changed) = self.slot(nodes.slots(old)[field], nodes.slots(new)[field]);
            if changed {
                self.editor.store.nodes_mut().slots_mut(old)[field] = slot;
                self.editor.rearranged(old, field);
            }
        }
        for field in 0..info.data.len() {
            if !self.editor.store.nodes.same_data(old, new, field) {
                self.editor.changed(old, Part::field(info.children.len() + field));
            }
        }
        let nodes = self.editor.store.nodes_mut();
        let (kind, into, from) = (nodes.kind(old), nodes.row(old), nodes.row(new));
        nodes.tables[kind].absorb(into, from);
        nodes.free(new);
    }

    /// What is to stand where `old` stood, and whether a reader of the field would see a change.
    fn slot(&mut self, old: Id, new: Id) -> (Id, bool) {
        let nodes = &self.editor.store.nodes;
        if old == Id::NONE || new == Id::NONE || nodes.kind(old) != nodes.kind(new) {
            self.replaced.push(old);
            (new, old != new)
        } else if nodes.is_list(old) {
            (old, self.list(old, new))
        } else {
            self.pairs.push((old, new));
            (old, false)
        }
    }

    fn list(&mut self, old: Id, new: Id) -> bool {
        let nodes = self.editor.store.nodes_mut();
        let old_items = std::mem::take(nodes.list_mut(old));
        let mut items = std::mem::take(nodes.list_mut(new));
        nodes.free(new);
        let partners = self.likeness.align(nodes, &old_items, &items);
        let mut changed = old_items.len() != items.len();
        let mut unmatched = old_items.clone();
        for (index, (item, partner)) in items.iter_mut().zip(partners).enumerate() {
            changed |= partner != Some(index);
            if let Some(partner) = partner {
                let (slot, item_changed) =
                    self.slot(std::mem::replace(&mut unmatched[partner], Id::NONE), *item);
                (*item, changed) = (slot, changed | item_changed);
            }
        }
        self.replaced.extend(unmatched.into_iter().filter(|&item| item != Id::NONE));
        *self.editor.store.nodes_mut().list_mut(old) = items;
        changed
    }
}
