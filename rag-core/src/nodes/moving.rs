//! Moves spans when the text changes.

use std::ops::Range;

use super::Nodes;
use super::spans::shifted;
use crate::base::id::Id;

/// Some bytes of a text give way to others.
pub(crate) struct TextEdit {
    removed: Range<usize>,
    growth: isize,
}

impl TextEdit {
    /// `None` if no text could have such an edit.
    pub(crate) fn new(removed: Range<usize>, inserted: usize) -> Option<TextEdit> {
        let end = removed.start.checked_add(inserted).filter(|_| removed.start <= removed.end)?;
        let growth = isize::try_from(end).ok()? - isize::try_from(removed.end).ok()?;
        Some(TextEdit { removed, growth })
    }

    /// An insertion at either end of a span stays outside it, unless the span is the whole text's.
    fn applied_to(&self, span: Range<usize>, is_whole: bool) -> Range<usize> {
        let Range { start: from, end: to } = self.removed;
        let moved = |offset: usize| offset.max(to).saturating_add_signed(self.growth);
        let starts_behind = span.start >= to && !(is_whole && span.start == from);
        let start = if starts_behind { moved(span.start) } else { span.start.min(from) };
        let ends_before = span.end < from || (span.end == from && !starts_behind && !is_whole);
        start..if ends_before { span.end } else { moved(span.end) }
    }
}

impl Nodes {
    /// Moves the spans at and below `top`. `moved` hears of each node whose position has changed:
    /// a region stands for all in it, and the parent of a list of regions for the shifted items.
    pub(crate) fn move_spans(&mut self, top: Id, edit: &TextEdit, mut moved: impl FnMut(Id)) {
        self.settle_above(top);
        let mut waiting = vec![(top, self.region_around(top))];
        while let Some((node, region)) = waiting.pop() {
            let info = self.kind_info(node);
            let region = if info.is_region { Some(node) } else { region };
            self.map_spans(node, |span| {
                let new = edit.applied_to(span.clone(), node == top);
                if new != span {
                    moved(region.unwrap_or(node));
                }
                new
            });
            for (field, child) in info.children.iter().enumerate() {
                let slot = self.slots(node)[field];
                if !child.lists_regions {
                    self.each_in_slot(slot, &mut |child| waiting.push((child, region)));
                    continue;
                }
                let near = self.items_near(slot, &edit.removed);
                if self.shift_items(slot, near.end, edit.growth) {
                    moved(node);
                }
                self.settle_items(slot, near.clone());
                waiting.extend(self.list(slot)[near].iter().map(|&item| (item, region)));
            }
        }
    }

    /// Leaves no shift at or above the node, so that spans can be written there as they are.
    pub(crate) fn settle_above(&mut self, id: Id) {
        if !self.has_shifts() {
            return;
        }
        let items = self.anchors(id).filter_map(|anchor| self.place_among_regions(anchor));
        for (list, index) in items.collect::<Vec<_>>().into_iter().rev() {
            self.settle_items(list, index..index + 1);
        }
    }

    /// Adds the items' shifts to their spans. Lists of regions inside them take theirs over.
    pub(crate) fn settle_items(&mut self, list: Id, items: Range<usize>) {
        let Some(shifts) = self.spans.shifts_mut().get_mut(&list) else { return };
        let taken: Vec<isize> = shifts[items.clone()].iter_mut().map(std::mem::take).collect();
        if taken.len() == shifts.len() {
            self.spans.shifts_mut().remove(&list);
        }
        let mut waiting = Vec::new();
        for (index, shift) in items.zip(taken).filter(|&(_, shift)| shift != 0) {
            waiting.push(self.list(list)[index]);
            while let Some(node) = waiting.pop() {
                self.map_spans(node, |span| shifted(span, shift));
                for (field, child) in self.kind_info(node).children.iter().enumerate() {
                    let slot = self.slots(node)[field];
                    if child.lists_regions {
                        self.shift_items(slot, 0, shift);
                    } else {
                        self.each_in_slot(slot, &mut |child| waiting.push(child));
                    }
                }
            }
        }
    }

    /// Puts `new` in the place of some items of a list. None of `new` has a shift.
    pub(crate) fn splice(&mut self, list: Id, items: Range<usize>, new: &[Id]) {
        if let Some(shifts) = self.spans.shifts_mut().get_mut(&list) {
            shifts.splice(items.clone(), new.iter().map(|_| 0));
        }
        self.list_mut(list).splice(items, new.iter().copied());
    }

    /// For the start of an edit.
    pub(crate) fn forget_notes(&mut self) {
        self.spans.notes = Default::default();
    }

    /// Says whether anything has moved.
    fn shift_items(&mut self, list: Id, first: usize, by: isize) -> bool {
        let len = self.list(list).len();
        if by == 0 || first == len {
            return false;
        }
        let shifts = self.spans.shifts_mut().entry(list).or_insert_with(|| vec![0; len]);
        shifts[first..].iter_mut().for_each(|shift| *shift = shift.wrapping_add(by));
        true
    }

    /// The items that may touch `range`. Since items do not overlap, any offset in one will do to
    /// tell that its neighbours lie wholly on one side.
    fn items_near(&self, list: Id, range: &Range<usize>) -> Range<usize> {
        let items = self.list(list);
        let next_with_span = |first: usize| {
            (first..items.len()).find_map(|index| Some((index, self.offset_in(items[index])?)))
        };
        let first_from = |offset: usize| {
            items.partition_point(|&item| {
                let index = self.header(item).map_or(0, |header| header.index as usize);
                next_with_span(index).is_some_and(|(_, start)| start < offset)
            })
        };
        let behind = next_with_span(first_from(range.end));
        first_from(range.start).saturating_sub(1)..behind.map_or(items.len(), |(at, _)| at + 1)
    }

    fn offset_in(&self, top: Id) -> Option<usize> {
        let mut all = std::iter::once(top).chain(self.all_below(top));
        all.find_map(|id| self.range(id)).map(|(_, span)| span.start)
    }

    fn map_spans(&mut self, node: Id, mut change: impl FnMut(Range<usize>) -> Range<usize>) {
        let fields = self.kind_info(node).data.iter().enumerate();
        for (field, _) in fields.filter(|(_, info)| info.range.is_some()) {
            let old = self.stored_span(node, field);
            let new = change(old.clone());
            if new != old {
                (self.mover(node, field).set)(self.data_mut(node, field), new);
            }
        }
    }
}
