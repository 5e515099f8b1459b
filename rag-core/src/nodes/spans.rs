//! Where nodes stand in the text.
//!
//! When text moves, the items of a list of regions are not visited. The list keeps a shift for
//! each item, and a written node's span is the stored one plus the shifts of the items above it.

use std::any::Any;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Nodes;
use super::extent::{Extent, Source};
use super::grammar::Mover;
use super::header::Origin;
use crate::base::id::Id;
use crate::base::serial;
use crate::base::sync::{Mutex, OnceLock, lock, unlocked};
use crate::unchecked::segments::Segments;

pub(super) struct Spans {
    /// By list and index. A list without an entry has no shifts.
    shifts: FxHashMap<Id, Vec<isize>>,
    /// Tells this tree's extents and proxies from another's.
    pub(super) serial: u32,
    pub(super) notes: Notes,
}

/// What reads have worked out. It holds until the next edit.
#[derive(Default)]
pub(super) struct Notes {
    /// The anchors of nodes that lie far below theirs.
    anchors: Mutex<FxHashMap<Id, Id>>,
    /// The sum of the shifts at and above each anchor that lies far above a node.
    shifts: Mutex<FxHashMap<Id, isize>>,
    /// By node and field: where in `lent` its shifted span is.
    lent_at: Mutex<FxHashMap<(Id, usize), usize>>,
    lent: Segments<OnceLock<Box<dyn Any + Send + Sync>>>,
}

/// A longer climb is noted, so that reading all spans of a deep tree takes linear time.
const SHORT_CLIMB: usize = 32;

impl Spans {
    pub(super) fn new() -> Spans {
        let (shifts, notes) = Default::default();
        Spans { shifts, serial: serial::next() as u32, notes }
    }

    /// The shifts of the lists, to be changed.
    pub(super) fn shifts_mut(&mut self) -> &mut FxHashMap<Id, Vec<isize>> {
        *unlocked(&mut self.notes.shifts) = FxHashMap::default();
        &mut self.shifts
    }
}

impl Nodes {
    /// The number of the node's first `#[span]` field among its data, and the range it has now.
    pub(crate) fn range(&self, id: Id) -> Option<(usize, Range<usize>)> {
        let field = self.first_span(id)?;
        let (source, source_field) = self.span_source(id, field);
        Some((field, self.span(source, source_field)))
    }

    pub(crate) fn first_span(&self, id: Id) -> Option<usize> {
        self.header(id)?;
        self.kind_info(id).data.iter().position(|info| info.range.is_some())
    }

    /// The field that a span field follows: itself, unless it is computed and holds a copy.
    pub(crate) fn span_source(&self, id: Id, field: usize) -> (Id, usize) {
        let copy = self.data(id, field).downcast_ref().filter(|_| !self.is_written(id));
        copy.and_then(|&copy| self.source_of(copy)).unwrap_or((id, field))
    }

    /// The field that a copy stands for, if this tree still has it.
    pub(crate) fn source_of(&self, copy: Extent) -> Option<(Id, usize)> {
        let source = copy.source.filter(|source| source.tree == self.spans.serial)?;
        let is_there =
            self.header(source.node).is_some() && self.generation(source.node) == source.generation;
        is_there.then_some((source.node, source.field as usize))
    }

    /// What stands for this field, which holds an extent.
    pub(crate) fn copy_of_extent(&self, id: Id, field: usize, stored: Extent) -> Extent {
        let source = if self.is_written(id) { Some((id, field)) } else { self.source_of(stored) };
        let Some((node, field)) = source else { return stored };
        let generation = self.generation(node);
        let mut copy = Extent::from(self.span(node, field));
        copy.source =
            Some(Source { tree: self.spans.serial, node, generation, field: field as u32 });
        copy
    }

    /// The range that a span field has now.
    pub(crate) fn span(&self, id: Id, field: usize) -> Range<usize> {
        self.shifted_span(id, field).unwrap_or_else(|| self.stored_span(id, field))
    }

    /// The range that a span field has now, if a shift makes it differ from the stored one.
    #[inline]
    pub(crate) fn shifted_span(&self, id: Id, field: usize) -> Option<Range<usize>> {
        if !self.has_shifts() || !self.is_written(id) {
            return None;
        }
        let shift = self.shift_of(id);
        (shift != 0).then(|| shifted(self.stored_span(id, field), shift))
    }

    /// The sum of the shifts at and above a written node.
    fn shift_of(&self, id: Id) -> isize {
        let own_shift = |anchor| {
            let (list, index) = self.place_among_regions(anchor)?;
            Some(self.spans.shifts.get(&list)?[index])
        };
        let mut anchors = self.anchors(id);
        let near =
            anchors.by_ref().take(SHORT_CLIMB).filter_map(own_shift).fold(0, isize::wrapping_add);
        let known = &self.spans.notes.shifts;
        let mut passed = Vec::new();
        let mut far = 0;
        for anchor in anchors {
            if let Some(&shift) = lock(known).get(&anchor) {
                far = shift;
                break;
            }
            passed.push(anchor);
        }
        for anchor in passed.into_iter().rev() {
            far = far.wrapping_add(own_shift(anchor).unwrap_or(0));
            lock(known).insert(anchor, far);
        }
        near.wrapping_add(far)
    }

    /// A data field as readers see it. A shifted span is kept until the next edit.
    pub(crate) fn current_data(&self, id: Id, field: usize) -> &dyn Any {
        let is_span = self.kind_info(id).data[field].range.is_some();
        let Some(range) = is_span.then(|| self.shifted_span(id, field)).flatten() else {
            return self.data(id, field);
        };
        let Notes { lent_at, lent, .. } = &self.spans.notes;
        let index = {
            let mut lent_at = lock(lent_at);
            let next = lent_at.len();
            *lent_at.entry((id, field)).or_insert(next)
        };
        &**lent.at(index).get_or_init(|| (self.mover(id, field).boxed)(range))
    }

    #[inline]
    pub(crate) fn has_shifts(&self) -> bool {
        !self.spans.shifts.is_empty()
    }

    /// The *anchors* of a written node, from the inside out: the regions and the items of lists of
    /// regions at or above it.
    pub(crate) fn anchors(&self, id: Id) -> impl Iterator<Item = Id> {
        let first = self.grammar.has_regions.then(|| self.anchor_from(id)).flatten();
        std::iter::successors(first, |&below| {
            self.anchor_from(self.header(below)?.parent_in_text())
        })
    }

    /// The nearest region at or above a written node.
    pub(crate) fn region_around(&self, id: Id) -> Option<Id> {
        self.anchors(id).find(|&anchor| self.kind_info(anchor).is_region)
    }

    /// The list of regions that a written node is an item of, and its index there.
    pub(crate) fn place_among_regions(&self, id: Id) -> Option<(Id, usize)> {
        let header = self.header(id).filter(|header| header.parent_in_text() != Id::NONE)?;
        let parent = self.kind_info(header.parent);
        let field = parent.field_of(header.edge)?;
        let place = || (self.slots(header.parent)[field], header.index as usize);
        parent.children[field].lists_regions.then(place)
    }

    pub(crate) fn is_written(&self, id: Id) -> bool {
        self.header(id).is_some_and(|header| header.origin == Origin::Written)
    }

    pub(crate) fn mover(&self, id: Id, field: usize) -> Mover {
        self.kind_info(id).data[field].mover.expect("only a tree of movable spans is moved")
    }

    pub(super) fn stored_span(&self, id: Id, field: usize) -> Range<usize> {
        self.kind_info(id).data[field].range.expect("a span field")(self.data(id, field))
    }

    fn anchor_from(&self, mut id: Id) -> Option<Id> {
        let known = &self.spans.notes.anchors;
        let mut steps = 0;
        let mut passed = Vec::new();
        while id != Id::NONE
            && !self.kind_info(id).is_region
            && self.place_among_regions(id).is_none()
        {
            steps += 1;
            if steps > SHORT_CLIMB {
                if let Some(&anchor) = lock(known).get(&id) {
                    id = anchor;
                    break;
                }
                passed.push(id);
            }
            id = self.header(id)?.parent_in_text();
        }
        if !passed.is_empty() {
            lock(known).extend(passed.into_iter().map(|below| (below, id)));
        }
        (id != Id::NONE).then_some(id)
    }
}

pub(super) fn shifted(range: Range<usize>, shift: isize) -> Range<usize> {
    range.start.saturating_add_signed(shift)..range.end.saturating_add_signed(shift)
}
