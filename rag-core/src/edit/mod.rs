//! Changes to the nodes, each with its consequences for the caches.

pub(crate) mod admission;
mod align;
mod draft;
pub(crate) mod merge;
pub(crate) mod plain;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use rustc_hash::FxHashMap;

use self::draft::{Changes, Draft, Holder};
use self::merge::Merger;
use self::plain::Merge;
use crate::base::id::Id;
use crate::base::sync::lock;
use crate::deps::scope::Tracker;
use crate::deps::voucher::Named;
use crate::nodes::build::Plant;
use crate::nodes::moving::TextEdit;
use crate::nodes::part::Part;
use crate::runtime::cache::Discarded;
use crate::runtime::computed::Maker;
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
    let has_guests = owner.get().guests.are_there();
    if has_guests {
        owner.vacate();
    }
    let mut discarded = Discarded::new();
    let store = owner.get_mut();
    let is_new = std::mem::take(&mut store.as_built) && store.values.is_empty();
    let mut editor = Editor { store, discarded: &mut discarded, is_new };
    editor.store.nodes.get_mut().forget_notes();
    editor.store.forget_runaways();
    if has_guests || editor.store.tracker.as_ref().is_none_or(Tracker::is_spent) {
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
            self.changed(self.store.nodes.region_around(node).unwrap_or(node), Part::POSITION);
        } else {
            self.changed(node, Part::field(info.children.len() + field));
        }
        self.data_mut(node, field)
    }

    pub(crate) fn set_children<T: Plant>(&mut self, node: Id, field: usize, value: T) {
        self.draft(node, |mut draft| draft.set_children(node, field, value));
    }

    pub(crate) fn insert(&mut self, node: Id, field: usize, index: usize, value: impl Plant) {
        self.draft(node, |mut draft| {
            let (holder, list) = (Holder::field(node, field), draft.nodes.slots(node)[field]);
            let new = draft.plant(holder, value);
            draft.splice(holder, list, index..index, &[new]);
        });
    }

    pub(crate) fn extend<T: Plant>(
        &mut self,
        node: Id,
        field: usize,
        items: &mut dyn Iterator<Item = T>,
    ) {
        let builds_on = self.is_new && self.store.nodes.can_build_on(node, field);
        self.draft(node, |mut draft| {
            if builds_on {
                return draft.nodes.build_on(node, field, items);
            }
            let (holder, list) = (Holder::field(node, field), draft.nodes.slots(node)[field]);
            for item in items {
                let (new, end) = (draft.plant(holder, item), draft.nodes.list(list).len());
                draft.splice(holder, list, end..end, &[new]);
            }
        });
        self.store.as_built = builds_on;
    }

    pub(crate) fn remove_at(&mut self, node: Id, field: usize, index: usize) {
        self.draft(node, |mut draft| {
            let list = draft.nodes.slots(node)[field];
            draft.changes.removed.push(draft.nodes.list(list)[index]);
            draft.splice(Holder::field(node, field), list, index..index + 1, &[]);
        });
    }

    pub(crate) fn replace(&mut self, old: Id, value: impl Plant) {
        self.draft(old, |mut draft| draft.replace(old, value));
    }

    pub(crate) fn update(&mut self, old: Id, value: impl Merge) {
        self.draft(old, |draft| Merger::new(draft, old).node(old, value));
    }

    pub(crate) fn update_items<T: Merge>(
        &mut self,
        node: Id,
        field: usize,
        items: Range<usize>,
        new: Vec<T>,
    ) {
        self.draft(node, |draft| {
            let list = draft.nodes.slots(node)[field];
            Merger::new(draft, node).items(Holder::field(node, field), list, items, new);
        });
    }

    pub(crate) fn move_spans(&mut self, top: Id, edit: &TextEdit) {
        self.draft(top, |Draft { nodes, changes, .. }| {
            nodes.move_spans(top, edit, |moved| changes.parts.push((moved, Part::POSITION)));
            changes.parts.dedup();
            // The root has many readers, which are to be searched once.
            match changes.parts.iter_mut().find(|(node, _)| *node == nodes.root) {
                Some((_, part)) => *part = part.and(Part::ANY_SHIFT),
                None => changes.parts.push((nodes.root, Part::ANY_SHIFT)),
            }
        });
    }

    /// Changes the nodes at or below `top`, and then draws the consequences, after a panic too.
    fn draft(&mut self, top: Id, change: impl FnOnce(Draft<'_>)) {
        let (is_tracked, mut changes) = (self.store.tracker.is_some(), Changes::default());
        let nodes = self.store.nodes.get_mut();
        nodes.settle_above(top);
        let draft = Draft { nodes, is_tracked, changes: &mut changes };
        let outcome = catch_unwind(AssertUnwindSafe(|| change(draft)));
        let applied = catch_unwind(AssertUnwindSafe(|| self.apply(changes)));
        if let Err(panic) = outcome.and(applied) {
            self.store.nodes.get_mut().may_have_orphans = true;
            resume_unwind(panic);
        }
    }

    fn apply(&mut self, Changes { parts, removed }: Changes) {
        // Ids are about to be freed, and may be used again.
        self.store.nodes.get_mut().forget_notes();
        self.store.refresh_short_cuts();
        let reads_indices = self.store.tracker.as_ref().is_some_and(Tracker::reads_indices);
        let parts = parts.into_iter().filter(|&(_, part)| reads_indices || part != Part::INDEX);
        parts.for_each(|(node, part)| self.changed(node, part));
        self.remove(removed);
    }

    fn data_mut<T: 'static>(&mut self, node: Id, field: usize) -> &mut T {
        let data = self.store.nodes.get_mut().data_mut(node, field);
        data.downcast_mut().expect("a place has its field's type")
    }

    fn changed(&mut self, node: Id, part: Part) {
        if let Some(tracker) = &mut self.store.tracker {
            tracker.part_changed(node, part, self.store.nodes.region(node));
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

    fn collect_garbage(&mut self) {
        let mut forgotten = Vec::new();
        let Store { tracker: Some(tracker), nodes, language, computed, .. } = &*self.store else {
            return;
        };
        let mut known = FxHashMap::default();
        let maker_of = |node| lock(computed).keyed_maker(nodes, &language.schema, node, &mut known);
        tracker.begin_edit();
        tracker.collect_garbage(self.store, nodes.size(), maker_of, &mut forgotten);
        for attribute in language.cached.iter().flatten() {
            self.discarded.extend(attribute.discard_kept(self.store));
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
