//! Changes to the nodes, each with its consequences for the caches.

mod align;
mod update;

use rustc_hash::FxHashMap;

use crate::base::id::Id;
use crate::base::sync::lock;
use crate::deps::graph::Graph;
use crate::deps::{Named, Tracker};
use crate::nodes::build::Plant;
use crate::nodes::header::{Header, Origin};
use crate::nodes::part::Part;
use crate::runtime::cache::Discarded;
use crate::runtime::computed::Maker;
use crate::runtime::store::Store;
use crate::unchecked::cell::Cell;
use crate::unchecked::owner::Owner;

pub struct Editor<'a> {
    store: &'a mut Store,
    discarded: &'a mut Discarded,
}

/// Runs one edit, between the chores that all of them share.
pub(crate) fn edit(owner: &mut Owner<Store>, change: impl FnOnce(&mut Editor<'_>)) {
    let has_guests = owner.get().guests.are_there();
    if has_guests {
        owner.vacate();
    }
    let mut discarded = Discarded::new();
    let mut editor = Editor { store: owner.get_mut(), discarded: &mut discarded };
    editor.store.as_built = false;
    if has_guests || editor.store.tracker.is_none() {
        editor.forget_all();
    } else {
        editor.collect_garbage();
    }
    change(&mut editor);
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        self.store.refresh_short_cuts();
    }
}

impl Editor<'_> {
    pub(crate) fn set_data<T: 'static>(&mut self, node: Id, field: usize, value: T) {
        let info = self.store.nodes.kind_info(node);
        let is_same = (info.data[field].same)(self.store.nodes.data(node, field), &value);
        let data =
            if is_same { self.data_mut(node, field) } else { self.changed_data(node, field) };
        *data = value;
    }

    /// A data field, whose readers have been told that it changes.
    pub(crate) fn changed_data<T: 'static>(&mut self, node: Id, field: usize) -> &mut T {
        self.changed(node, Part::field(self.store.nodes.kind_info(node).children.len() + field));
        self.data_mut(node, field)
    }

    pub(crate) fn set_children<T: Plant>(&mut self, node: Id, field: usize, value: T) {
        let new = self.store.nodes.add(value, self.place(node, field));
        let old = std::mem::replace(&mut self.store.nodes.get_mut().slots_mut(node)[field], new);
        if old != new {
            self.changed(node, Part::field(field));
            self.remove(vec![old]);
        }
    }

    pub(crate) fn insert(&mut self, node: Id, field: usize, index: usize, value: impl Plant) {
        let new = self.store.nodes.add(value, self.place(node, field));
        self.list_mut(node, field).insert(index, new);
        self.rearranged(node, field);
    }

    pub(crate) fn remove_at(&mut self, node: Id, field: usize, index: usize) {
        let old = self.list_mut(node, field).remove(index);
        self.rearranged(node, field);
        self.remove(vec![old]);
    }

    pub(crate) fn replace(&mut self, old: Id, value: impl Plant) {
        let place = *self.store.nodes.get_mut().header_mut(old);
        let new = self.store.nodes.add(value, place);
        if place.parent == Id::NONE {
            self.store.nodes.get_mut().root = new;
        } else {
            let field = self.store.nodes.kind_info(place.parent).field_of(place.edge);
            let field = field.expect("a written child is in a field");
            self.changed(place.parent, Part::field(field));
            let nodes = self.store.nodes.get_mut();
            let mut slot = &mut nodes.slots_mut(place.parent)[field];
            if *slot != old {
                let list = *slot;
                let (list, index) = nodes
                    .find_in_list(list, place.index as usize, old)
                    .expect("a child is in its field");
                slot = &mut nodes.list_mut(list)[index];
            }
            *slot = new;
        }
        self.remove(vec![old]);
    }

    fn place(&self, parent: Id, field: usize) -> Header {
        Header::under(
            parent,
            self.store.nodes.kind_info(parent).first_edge + field as u16,
            Origin::Written,
        )
    }

    fn data_mut<T: 'static>(&mut self, node: Id, field: usize) -> &mut T {
        let data = self.store.nodes.get_mut().data_mut(node, field);
        data.downcast_mut().expect("a place has its field's type")
    }

    fn list_mut(&mut self, node: Id, field: usize) -> &mut Vec<Id> {
        let list = self.store.nodes.slots(node)[field];
        self.store.nodes.get_mut().list_mut(list)
    }

    /// Tells the children in a changed field their parent and their indices.
    fn rearranged(&mut self, parent: Id, field: usize) {
        self.changed(parent, Part::field(field));
        let nodes = self.store.nodes.get_mut();
        let slot = nodes.slots(parent)[field];
        let items =
            if nodes.is_list(slot) { nodes.list(slot) } else { std::slice::from_ref(&slot) };
        let mut children = Vec::with_capacity(items.len());
        for (index, &item) in items.iter().enumerate() {
            nodes.each_in_slot(item, &mut |child| children.push((child, index as u32)));
        }
        children.retain(|&(child, index)| {
            let header = nodes.header_mut(child);
            header.parent = parent;
            std::mem::replace(&mut header.index, index) != index
        });
        for (moved, _) in children {
            self.changed(moved, Part::INDEX);
        }
    }

    fn changed(&mut self, node: Id, part: Part) {
        if let Some(graph) = self.graph() {
            graph.part_changed(node, part);
        }
    }

    /// Frees subtrees, with all that has been cached on them or computed from them.
    fn remove(&mut self, mut doomed: Vec<Id>) {
        let mut forgotten = Vec::new();
        while let Some(id) = doomed.pop() {
            if id == Id::NONE {
                continue;
            }
            doomed.extend(self.store.nodes.contents(id));
            lock(&self.store.computed).take_owned_by(id, &mut doomed);
            if let Some(graph) = self.graph() {
                graph.node_removed(id, &mut forgotten);
            }
            self.discard(&mut forgotten);
            // Only a later row is used again.
            if self.store.nodes.row(id) >= self.store.nodes.first_rows(self.store.nodes.kind(id)) {
                for ends in &self.store.language.ascents {
                    ends.get_mut(self.store, id).and_then(Cell::take);
                }
            }
            self.store.nodes.get_mut().free(id);
        }
    }

    fn discard(&mut self, forgotten: &mut Vec<Named>) {
        for (declaration, number) in forgotten.drain(..) {
            self.store.language.cached(declaration).discard(self.store, number, self.discarded);
        }
    }

    /// Without tracking, nothing tells which values an edit affects, so all of them go.
    fn forget_all(&mut self) {
        self.discarded.push(Box::new(self.store.take_values()));
        let computed = lock(&self.store.computed).take_all();
        self.remove(computed);
    }

    fn collect_garbage(&mut self) {
        let mut forgotten = Vec::new();
        let Store { tracker: Some(tracker), nodes, language, computed, .. } = &mut *self.store
        else {
            return;
        };
        let mut known = FxHashMap::default();
        let maker_of = |node| lock(computed).keyed_maker(nodes, &language.schema, node, &mut known);
        tracker.graph_mut().collect_garbage(maker_of, &mut forgotten);
        for attribute in language.cached.iter().flatten() {
            attribute.discard_kept(self.store, self.discarded);
        }
        let mut unused = lock(&self.store.computed).take_unused();
        for &(declaration, number) in &forgotten {
            let owner = self.store.language.cached(declaration).node_of(self.store, number);
            let maker = Maker::new(owner, declaration, number, 0);
            lock(&self.store.computed).take_made_by(maker, &mut unused);
        }
        self.discard(&mut forgotten);
        self.remove(unused);
    }

    fn graph(&mut self) -> Option<&mut Graph> {
        self.store.tracker.as_mut().map(Tracker::graph_mut)
    }
}
