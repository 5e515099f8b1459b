//! Changes to the nodes, each with its consequences for the caches.

pub(crate) mod admission;
mod align;
pub(crate) mod files;
pub(crate) mod merge;
mod mutation;
pub(crate) mod plain;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::merge::Merger;
use self::mutation::{Changes, Holder, Mutation};
use self::plain::Merge;
use crate::base::id::Id;
use crate::base::input::Input;
use crate::base::sync::lock;
use crate::deps::tag::InstanceKey;
use crate::deps::tracker::Tracker;
use crate::nodes::build::Build;
use crate::nodes::mask::Mask;
use crate::nodes::moving::TextEdit;
use crate::runtime::cache::Discarded;
use crate::runtime::computed::Maker;
use crate::runtime::inputs::Inputs;
use crate::runtime::store::Store;
use crate::unchecked::cell::Cell;
use crate::unchecked::owner::Owner;

pub struct Editor<'a> {
    store: &'a mut Store,
    discarded: &'a mut Discarded,
    /// Whether this is the first thing to happen to the tree.
    is_new: bool,
}

/// Runs one edit, between the chores that all of them share.
pub(crate) fn edit(owner: &mut Owner<Store>, change: impl FnOnce(&mut Editor<'_>)) {
    let mut discarded = Discarded::new();
    change(&mut begin_edit(owner, &mut discarded));
}

fn begin_edit<'a>(owner: &'a mut Owner<Store>, discarded: &'a mut Discarded) -> Editor<'a> {
    let has_foreign_handles = owner.get().foreign.are_there();
    if has_foreign_handles {
        owner.drop_borrowers();
    }
    let store = owner.get_mut();
    let is_new = std::mem::take(&mut store.as_built) && store.values.is_empty();
    let mut editor = Editor { store, discarded, is_new };
    editor.store.nodes.get_mut().forget_notes();
    editor.store.forget_loans();
    let is_over_budget = editor.store.is_over_budget();
    if has_foreign_handles || editor.store.tracker.as_ref().is_none_or(Tracker::is_spent) {
        editor.forget_all();
        if is_over_budget {
            editor.release_oldest();
        }
    } else {
        if is_over_budget {
            editor.release_in_own_revision();
        }
        editor.begin_revision();
    }
    editor
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        self.store.end_edit();
    }
}

impl Editor<'_> {
    pub(crate) fn set_data<T: 'static>(&mut self, node: Id, field: usize, value: T) {
        let nodes = self.store.nodes.get_mut();
        let info = &nodes.kind_info(node).data[field];
        if info.range.is_some() {
            nodes.settle_above(node);
        }
        let old = nodes.data(node, field);
        let has_moved = info.range.is_some_and(|range| range(old) != range(&value));
        if !has_moved && (info.same)(old, &value) {
            *self.data_mut(node, field) = value;
        } else {
            *self.changed_data(node, field) = value;
        }
    }

    /// A data field, whose readers have been told that it changes.
    pub(crate) fn changed_data<T: 'static>(&mut self, node: Id, field: usize) -> &mut T {
        let info = self.store.nodes.kind_info(node);
        if info.data[field].range.is_some() {
            self.changed(self.store.nodes.region_around(node).unwrap_or(node), Mask::POSITION);
        } else {
            self.changed(node, Mask::field(info.children.len() + field));
        }
        self.data_mut(node, field)
    }

    pub(crate) fn set_children<T: Build>(&mut self, node: Id, field: usize, value: T) {
        self.mutate(node, |mut mutation| mutation.set_children(node, field, value));
    }

    pub(crate) fn insert(&mut self, node: Id, field: usize, index: usize, value: impl Build) {
        self.mutate(node, |mut mutation| {
            let holder = Holder::field(node, field);
            let list = mutation.nodes.slots(node)[field];
            let new = mutation.build(holder, value);
            mutation.splice(holder, list, index..index, &[new]);
        });
    }

    pub(crate) fn extend<T: Build>(
        &mut self,
        node: Id,
        field: usize,
        items: &mut dyn Iterator<Item = T>,
    ) {
        let builds_on = self.is_new && self.store.nodes.can_build_on(node, field);
        self.mutate(node, |mut mutation| {
            if builds_on {
                return mutation.nodes.build_on(node, field, items);
            }
            let holder = Holder::field(node, field);
            let list = mutation.nodes.slots(node)[field];
            for item in items {
                let new = mutation.build(holder, item);
                let end = mutation.nodes.list(list).len();
                mutation.splice(holder, list, end..end, &[new]);
            }
        });
        self.store.as_built = builds_on;
    }

    pub(crate) fn remove_at(&mut self, node: Id, field: usize, index: usize) {
        self.mutate(node, |mut mutation| {
            let list = mutation.nodes.slots(node)[field];
            mutation.changes.removed.push(mutation.nodes.list(list)[index]);
            mutation.splice(Holder::field(node, field), list, index..index + 1, &[]);
        });
    }

    pub(crate) fn replace(&mut self, old: Id, value: impl Build) {
        self.mutate(old, |mut mutation| mutation.replace(old, value));
    }

    pub(crate) fn update(&mut self, old: Id, value: impl Merge) {
        self.mutate(old, |mutation| Merger::new(mutation, old).node(old, value));
    }

    pub(crate) fn update_items<T: Merge>(
        &mut self,
        node: Id,
        field: usize,
        items: Range<usize>,
        new: Vec<T>,
    ) {
        self.mutate(node, |mutation| {
            let list = mutation.nodes.slots(node)[field];
            Merger::new(mutation, node).items(Holder::field(node, field), list, items, new);
        });
    }

    pub(crate) fn move_spans(&mut self, top: Id, edit: &TextEdit) {
        self.mutate(top, |Mutation { nodes, changes, .. }| {
            nodes.move_spans(top, edit, |moved| changes.masks.push((moved, Mask::POSITION)));
            changes.masks.dedup();
            // The root has many readers, which are to be searched once.
            match changes.masks.iter_mut().find(|(node, _)| *node == nodes.root) {
                Some((_, mask)) => *mask = mask.union(Mask::ANY_SHIFT),
                None => changes.masks.push((nodes.root, Mask::ANY_SHIFT)),
            }
        });
    }

    /// Forgets an input, and gives it the new value if there is one.
    pub(crate) fn replace_input<I: Input>(&mut self, key: I, value: Option<I::Value>) {
        let Store { inputs, tracker, .. } = &mut *self.store;
        let inputs = inputs_mut(inputs);
        let number = inputs.number(key).expect("the caller has found a loader");
        let (key, old) = inputs.remove::<I>(number, tracker.as_ref()).into_parts();
        self.discarded.push(Box::new(old));
        if let Some(value) = value {
            inputs.set::<I>(inputs.number(key).expect("it has a loader"), value);
        }
    }

    /// Changes the nodes at or below `top`, and then draws the consequences, after a panic too.
    fn mutate(&mut self, top: Id, change: impl FnOnce(Mutation<'_>)) {
        let mut change = Some(change);
        self.mutate_by(top, &mut |mutation| change.take().expect("it is called once")(mutation));
    }

    /// It is not generic, or it would be compiled for each type of node.
    fn mutate_by(&mut self, top: Id, change: &mut dyn FnMut(Mutation<'_>)) {
        let is_tracked = self.store.tracker.is_some();
        let mut changes = Changes::default();
        let nodes = self.store.nodes.get_mut();
        let old_root = nodes.root;
        nodes.settle_above(top);
        let mutation = Mutation { nodes, is_tracked, changes: &mut changes };
        let outcome = catch_unwind(AssertUnwindSafe(|| change(mutation)));
        let applied = catch_unwind(AssertUnwindSafe(|| self.apply(changes, old_root)));
        if let Err(panic) = outcome.and(applied) {
            self.store.nodes.get_mut().may_have_orphans = true;
            resume_unwind(panic);
        }
    }

    fn apply(&mut self, Changes { masks, removed, replaced_file }: Changes, old_root: Id) {
        // Ids are about to be freed, and may be used again.
        self.store.nodes.get_mut().forget_notes();
        let reads_indices = self.store.tracker.as_ref().is_some_and(Tracker::reads_indices);
        let masks = masks.into_iter().filter(|&(_, mask)| reads_indices || mask != Mask::INDEX);
        masks.for_each(|(node, mask)| self.changed(node, mask));
        if let Some([old, new]) = replaced_file {
            self.replace_file(old, new);
        }
        if self.store.nodes.root != old_root {
            self.remove_all_files();
        }
        self.remove(removed);
    }

    fn data_mut<T: 'static>(&mut self, node: Id, field: usize) -> &mut T {
        let data = self.store.nodes.get_mut().data_mut(node, field);
        data.downcast_mut().expect("a place has its field's type")
    }

    fn changed(&mut self, node: Id, mask: Mask) {
        if let Some(tracker) = &mut self.store.tracker {
            tracker.node_changed(node, mask, self.store.nodes.region(node));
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
            if let Some(tracker) = &self.store.tracker {
                tracker.node_removed(id, self.store, &mut forgotten);
            }
            self.discard(&mut forgotten);
            if let Some(budget) = &mut self.store.budget {
                budget.release(id);
            }
            // Only a later row is used again.
            if self.store.nodes.row(id) >= self.store.nodes.initial_rows(self.store.nodes.kind(id))
            {
                for ends in &self.store.language.climbs {
                    ends.get_mut(self.store, id).and_then(Cell::take);
                }
            }
            self.store.nodes.get_mut().free(id);
        }
    }

    fn discard(&mut self, forgotten: &mut Vec<InstanceKey>) {
        for (declaration, number) in forgotten.drain(..) {
            self.discarded
                .extend(self.store.language.cached(declaration).discard(self.store, number));
        }
    }

    /// Without tracking, nothing tells which values an edit affects, so all of them go.
    fn forget_all(&mut self) {
        self.discarded.push(Box::new(self.store.take_values()));
        let computed = lock(&self.store.computed).take_all();
        self.remove(computed);
    }

    /// No reader of what is dropped may run ahead, since it would fetch that back at once.
    fn release_in_own_revision(&mut self) {
        self.store.tracker.iter().for_each(Tracker::begin_edit);
        self.release_oldest();
        self.store.tracker.iter().for_each(Tracker::mark_all_and_ask_for_sweep);
    }

    /// Lets no memo be verified any more, and frees what earlier reads have left unused.
    fn begin_revision(&mut self) {
        let mut forgotten = Vec::new();
        let Store { tracker: Some(tracker), nodes, language, computed, .. } = &*self.store else {
            return;
        };
        let mut known = FxHashMap::default();
        let maker_of = |node| lock(computed).keyed_maker(nodes, &language.schema, node, &mut known);
        tracker.begin_edit();
        let has_swept = tracker.collect_garbage(self.store, nodes.size(), maker_of, &mut forgotten);
        let attributes = language.cached.iter().flatten();
        self.discarded.extend(attributes.filter_map(|it| it.discard_kept(self.store)));
        if let (true, Some(tracker)) = (has_swept, &self.store.tracker) {
            inputs_mut(&mut self.store.inputs).drop_unread(tracker, self.discarded);
            self.store.cycles.dissolve(tracker);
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
}

fn inputs_mut(inputs: &mut Arc<Inputs>) -> &mut Inputs {
    Arc::get_mut(inputs).expect("nothing shares the inputs during an edit")
}
