//! Changes the nodes, and lists the consequences for afterwards.

use std::ops::Range;

use crate::base::id::Id;
use crate::nodes::Nodes;
use crate::nodes::build::Build;
use crate::nodes::header::{Header, Origin};
use crate::nodes::mask::Mask;

/// Each method leaves a whole tree, so a panic in a user's code between two of them does too.
pub(super) struct Mutation<'a> {
    pub(super) nodes: &'a mut Nodes,
    pub(super) is_tracked: bool,
    pub(super) changes: &'a mut Changes,
}

#[derive(Default)]
pub(super) struct Changes {
    pub(super) masks: Vec<(Id, Mask)>,
    /// The subtrees that the tree no longer holds.
    pub(super) removed: Vec<Id>,
    /// The old and the new top of a loaded file.
    pub(super) replaced_file: Option<[Id; 2]>,
}

/// A child field, or a list inside one.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub(super) parent: Id,
    pub(super) field: usize,
    /// For an inner list: its position in the outermost one.
    pub(super) index: Option<usize>,
}

impl Holder {
    #[inline]
    pub(super) fn field(parent: Id, field: usize) -> Holder {
        Holder { parent, field, index: None }
    }
}

impl Mutation<'_> {
    #[inline]
    pub(super) fn changed(&mut self, node: Id, mask: Mask) {
        if self.is_tracked && self.changes.masks.last() != Some(&(node, mask)) {
            self.changes.masks.push((node, mask));
        }
    }

    /// Adds a value that its holder does not hold yet.
    pub(super) fn build(&mut self, Holder { parent, field, .. }: Holder, value: impl Build) -> Id {
        let edge = self.nodes.kind_info(parent).first_edge + field as u16;
        self.add(value, Header::under(parent, edge, Origin::Written))
    }

    fn add(&mut self, value: impl Build, place: Header) -> Id {
        let new = self.nodes.add(value, place);
        self.nodes.note_gain(place.parent, new);
        new
    }

    pub(super) fn set_children(&mut self, parent: Id, field: usize, value: impl Build) {
        let new = self.build(Holder::field(parent, field), value);
        let old = std::mem::replace(&mut self.nodes.slots_mut(parent)[field], new);
        if old != new {
            self.changed(parent, Mask::field(field));
            self.changes.removed.push(old);
        }
    }

    pub(super) fn replace(&mut self, old: Id, value: impl Build) {
        let place = *self.nodes.header_mut(old);
        if place.is_of_file() {
            self.changes.replaced_file = Some([old, self.nodes.add(value, place)]);
            return self.changes.removed.push(old);
        }
        let new = self.add(value, place);
        self.changes.removed.push(old);
        if place.parent == Id::NONE {
            self.nodes.root = new;
            return;
        }
        let field = self.nodes.kind_info(place.parent).field_of(place.edge);
        let field = field.expect("a written child is in a field");
        self.changed(place.parent, Mask::field(field));
        let mut slot = &mut self.nodes.slots_mut(place.parent)[field];
        if *slot != old {
            let list = *slot;
            let found = self.nodes.find_in_list(list, place.index as usize, old);
            let (list, index) = found.expect("a child is in its field");
            slot = &mut self.nodes.list_mut(list)[index];
        }
        *slot = new;
    }

    /// Puts `new` in the place of some items, and tells all that have moved their indices. The
    /// caller says which of the old items are removed.
    pub(super) fn splice(&mut self, holder: Holder, list: Id, items: Range<usize>, new: &[Id]) {
        self.nodes.splice(list, items.clone(), new);
        self.changed(holder.parent, Mask::field(holder.field));
        let end = if new.len() == items.len() { items.end } else { self.nodes.list(list).len() };
        let mut children = Vec::with_capacity(end - items.start);
        for (index, &item) in (items.start..).zip(&self.nodes.list(list)[items.start..end]) {
            let index = holder.index.unwrap_or(index) as u32;
            self.nodes.each_in_slot(item, &mut |child| children.push((child, index)));
        }
        for (child, index) in children {
            if std::mem::replace(&mut self.nodes.header_mut(child).index, index) != index {
                self.changed(child, Mask::INDEX);
            }
        }
    }
}
