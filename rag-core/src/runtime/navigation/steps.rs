//! Moving about in a tree. Each step notes what it depends on, and applies rewrites.

use super::climb::SHORT_CLIMB;
use crate::base::detours::Detour;
use crate::base::id::Id;
use crate::deps::active::is_in_region;
use crate::nodes::grammar::Grammar;
use crate::nodes::header::{Header, Origin};
use crate::nodes::mask::Mask;
use crate::nodes::table::Data;
use crate::runtime::node::Raw;
use crate::unchecked::records::Row;

impl<'t> Raw<'t> {
    /// The node's fields, to read the one numbered `field`: children first, then data.
    ///
    /// # Safety
    /// `grammar` has this kind with this type of row. The node may be of any kind and any tree.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[expect(unsafe_code)]
    pub unsafe fn fields<const N: usize, D: Data>(
        self,
        grammar: &'static Grammar,
        kind: usize,
        kind_bits: u32,
        field: u32,
    ) -> &'t Row<N, D> {
        let store = self.store();
        let is_covered = |header: &Header| is_in_region(&store.tracker, header.region_word());
        // SAFETY: the caller has promised it.
        let row =
            unsafe { store.nodes.quick_row(grammar, kind, self.id.row(kind_bits), is_covered) };
        row.unwrap_or_else(|| self.fields_slowly(field))
    }

    #[cold]
    #[inline(never)]
    fn fields_slowly<const N: usize, D: Data>(self, field: u32) -> &'t Row<N, D> {
        Detour::SlowField.note();
        self.checked_fields(field)
    }

    /// The node's fields, found by safe code that checks their type. An extension's kinds are
    /// always read so, as each language chooses their numbers.
    #[inline]
    pub fn checked_fields<const N: usize, D: Data>(self, field: u32) -> &'t Row<N, D> {
        let store = self.store();
        let record = store.nodes.tables.rows(self.kind()).get(self.id.row(store.kind_bits));
        if !store.reads_quickly() {
            self.note_field(field as usize, record.and_then(|(header, _)| header.region()));
        }
        record.map_or_else(|| self.removed().raise(), |(_, row)| row)
    }

    #[inline(never)]
    fn note_field(self, field: usize, region: Option<Id>) {
        let store = self.store();
        if let Some(tracker) = store.tracker.as_ref().filter(|it| !it.covers(region)) {
            tracker.note_node(self.id, Mask::field(field));
        }
        if let Some(observer) = store.observer() {
            observer.field(self, field);
        }
    }

    /// The node in which an inherited equation for this child runs.
    #[inline]
    pub fn provider(self, kind_bits: u32) -> Raw<'t> {
        self.to(self.header_and_slots_in(kind_bits).0.parent)
    }

    /// The position in the parent's list.
    #[inline]
    pub fn list_index(self, kind_bits: u32) -> usize {
        let (header, _) = self.header_and_slots_in(kind_bits);
        if !self.is_tracked() && header.origin != Origin::Replacement {
            return header.index as usize;
        }
        self.original_index()
    }

    #[inline(never)]
    fn original_index(self) -> usize {
        let original = self.original();
        original.depend_on(Mask::INDEX);
        original.header().index as usize
    }

    #[inline]
    pub(crate) fn header(self) -> &'t Header {
        self.header_and_slots().0
    }

    /// The header and the child fields. No dependency is noted.
    #[inline]
    pub(crate) fn header_and_slots(self) -> (&'t Header, &'t [Id]) {
        self.header_and_slots_in(self.store().kind_bits)
    }

    #[inline]
    pub(crate) fn header_and_slots_in(self, kind_bits: u32) -> (&'t Header, &'t [Id]) {
        self.initial_header_and_slots(kind_bits).unwrap_or_else(|| self.later_header_and_slots())
    }

    /// The header and the child fields, if the node is one that the tree was built with.
    #[inline]
    pub(crate) fn initial_header_and_slots(self, kind_bits: u32) -> Option<(&'t Header, &'t [Id])> {
        self.store().nodes.block(self.id.kind(kind_bits))?.header_and_slots(self.id.row(kind_bits))
    }

    #[inline]
    pub(crate) fn is_removed(self) -> bool {
        self.initial_header_and_slots(self.store().kind_bits).is_none()
            && self.store().nodes.header(self.id).is_none()
    }

    #[cold]
    pub(crate) fn later_header_and_slots(self) -> (&'t Header, &'t [Id]) {
        self.store().nodes.header_and_slots(self.id).unwrap_or_else(|| self.removed().raise())
    }

    #[inline]
    pub(crate) fn depend_on(self, mask: Mask) {
        if self.is_tracked() {
            self.note(mask);
        }
    }

    #[inline(never)]
    fn note(self, mask: Mask) {
        let store = self.store();
        let is_covered = mask.is_of_region() && self.is_covered_in(store.kind_bits);
        if let (Some(tracker), false) = (&store.tracker, is_covered) {
            tracker.note_node(self.id, mask);
        }
    }

    /// Whether the running equation depends on all of this node's region.
    #[inline]
    pub(crate) fn is_covered_in(self, kind_bits: u32) -> bool {
        let store = self.store();
        // No run has a region unless the headers name them. Each initial node is a written one.
        match self.initial_header_and_slots(kind_bits) {
            Some((header, _)) => is_in_region(&store.tracker, header.region_word()),
            None => self
                .later_region()
                .is_some_and(|region| is_in_region(&store.tracker, region.word())),
        }
    }

    #[cold]
    fn later_region(self) -> Option<Id> {
        self.store().nodes.region(self.id)
    }

    /// `None` outside all regions, for a computed node, and in an untracked tree.
    #[inline]
    pub(crate) fn region(self) -> Option<Id> {
        let store = self.store();
        if !store.has_regions {
            return None;
        }
        match self.initial_header_and_slots(store.kind_bits) {
            Some((header, _)) => header.region(),
            None => self.later_region(),
        }
    }

    #[inline]
    pub(crate) fn parent(self) -> Option<Raw<'t>> {
        self.depend_on(Mask::ANCESTORS);
        let parent = self.header().parent;
        (parent != Id::NONE).then(|| self.to(parent))
    }

    /// The root is no dependency: it goes only when all nodes do.
    #[inline]
    pub(crate) fn written_root(self) -> Raw<'t> {
        self.to(self.store().root)
    }

    pub(crate) fn original(self) -> Raw<'t> {
        self.depend_on(Mask::ANCESTORS);
        self.header().original().map_or(self, |original| self.to(original))
    }

    /// The child fields, of which the caller reads these `fields`.
    #[inline]
    pub(crate) fn slots_for(self, fields: Mask) -> &'t [Id] {
        let (_, slots) = self.header_and_slots();
        self.depend_on(fields);
        slots
    }

    /// What one child field holds.
    pub(crate) fn slot(self, field: usize) -> Id {
        self.slots_for(Mask::field(field))[field]
    }

    /// The children before any rewrite, in order.
    pub(crate) fn children_before_rewrites(self) -> Vec<Raw<'t>> {
        if self.has_text_order()
            && let Some(sorted) = self.sorted_children(&mut self.child_fields().iter())
        {
            return sorted.into_iter().map(|&child| self.to(child)).collect();
        }
        let nodes = &self.store().nodes;
        let mut children = Vec::new();
        for &slot in self.child_fields() {
            nodes.each_in_slot(slot, &mut |child| children.push(self.to(child)));
        }
        children
    }

    /// What all child fields hold.
    #[inline]
    pub(crate) fn child_fields(self) -> &'t [Id] {
        let slots = self.header_and_slots().1;
        if !slots.is_empty() {
            self.depend_on(Mask::first_fields(slots.len()));
        }
        slots
    }

    /// What a child turns into, unless that is a node with a place of its own elsewhere.
    #[inline]
    pub(crate) fn rewritten_in_place(self) -> Option<Raw<'t>> {
        let result = self.rewritten();
        (result.id == self.id || self.holds(result)).then_some(result)
    }

    /// Whether `other` lies in this node's subtree, or in one that was made to replace it.
    fn holds(self, other: Raw<'t>) -> bool {
        other.depend_on(Mask::ANCESTORS);
        let is_leaf = self.store().nodes.kind_info(self.id).children.is_empty();
        if is_leaf && other.header().origin == Origin::Written {
            return false;
        }
        // No way up passes more written nodes than the subtree has, which ends a long climb early.
        let mut steps_left = std::iter::repeat_n((), SHORT_CLIMB)
            .chain(self.store().nodes.all_below(self.id).map(drop));
        let mut id = other.id;
        while id != Id::NONE {
            let header = self.to(id).header();
            if id == self.id || header.original() == Some(self.id) {
                return true;
            }
            if header.origin == Origin::Written && steps_left.next().is_none() {
                return false;
            }
            id = header.parent;
        }
        false
    }

    /// Whether the way down to a node that this one holds enters no computed subtree.
    fn holds_in_fields(self, mut below: Raw<'t>) -> bool {
        while below != self {
            let header = below.header();
            if header.origin == Origin::Replacement {
                return false;
            }
            below = below.to(header.parent);
            if self.store().nodes.kind_info(below.id).field_of(header.edge).is_none() {
                return false;
            }
        }
        true
    }

    /// Steps into a child, counting the computed subtrees on the way down from the start.
    #[inline]
    pub(crate) fn descend(self, rewrites_above: u32) -> Option<(Raw<'t>, u32)> {
        let Some(result) = self.rewritten_in_place() else {
            return self.store().language.sharing.and_then(|_| self.descend_shared(rewrites_above));
        };
        if result.id == self.id || self.holds_in_fields(result) {
            return Some((result, rewrites_above));
        }
        let rewriting = &self.store().language.rewritten.declaration;
        Some((result, self.count_nested_subtree(rewriting, rewrites_above)))
    }
}
