//! Reads where a node stands in the text, and notes what that depends on.

use std::any::Any;
use std::ops::Range;

use crate::base::id::Id;
use crate::nodes::extent::Extent;
use crate::nodes::mask::Mask;
use crate::runtime::node::Raw;

/// A read depends on the shifts of up to this many anchors. With more, it depends on all shifts.
const FOLLOWED: usize = 32;

impl<'t> Raw<'t> {
    pub(crate) fn source_range(self) -> Option<Range<usize>> {
        self.span_source().map(|(source, field)| source.span(field))
    }

    /// `None` unless both have a span. A shift that moves both cannot change it.
    pub(crate) fn starts_before(self, other: Raw<'_>) -> Option<bool> {
        let one = self.span_source()?;
        let other = other.span_source()?;
        let anchors = [one.0.tracked_anchors(), other.0.tracked_anchors()];
        let ends = anchors[0].iter().rev().zip(anchors[1].iter().rev());
        let are_whole = anchors.iter().all(|all| all.len() <= FOLLOWED);
        let may_share = are_whole && one.0.tree() == other.0.tree();
        let shared = ends.take_while(|(one, other)| may_share && one == other).count();
        let [one, other] = [(one, 0), (other, 1)].map(|((node, field), side)| {
            let own = &anchors[side];
            node.depend_on(Mask::ANCESTORS);
            if node.moves_in_tracked_tree() {
                node.depend_on_anchors(own.iter().copied(), own.len() - shared);
            }
            node.store().nodes.span(node.id, field).start
        });
        Some(one < other)
    }

    /// A range that is good only to compare with others below `parent`. A shift that moves all of
    /// `parent` is no dependency.
    pub(crate) fn span_below(self, parent: Raw<'t>) -> Option<Range<usize>> {
        let (node, field) = self.span_source()?;
        if node.moves_in_tracked_tree() {
            let own = node.tracked_anchors();
            let shared = if own.len() <= FOLLOWED { parent.tracked_anchors().len() } else { 0 };
            let shifting = own.len() - shared;
            node.depend_on_anchors(own.into_iter(), shifting);
        }
        Some(node.store().nodes.span(node.id, field))
    }

    /// Where an extent is now, if it is of this node's tree.
    pub(crate) fn range_of(self, extent: Extent) -> Range<usize> {
        let source = self.store().nodes.source_of(extent);
        source.map_or(extent.recorded(), |(node, field)| self.to(node).span(field))
    }

    /// The value of the span that is data field number `field`, given what that field stores.
    #[inline]
    pub fn copied_span<T: Clone + 'static>(self, stored: &T, field: usize) -> T {
        let nodes = &self.store().nodes;
        let mut copy = stored.clone();
        if let Some(extent) = (&mut copy as &mut dyn Any).downcast_mut::<Extent>() {
            *extent = nodes.copy_of_extent(self.id, field, *extent);
            return copy;
        }
        self.depend_on_position();
        if let Some(range) = nodes.shifted_span(self.id, field) {
            (nodes.mover(self.id, field).set)(&mut copy, range);
        }
        copy
    }

    /// Like `copied_span`, for a type that is not `Copy`.
    #[inline]
    pub fn lent_span<T: 'static>(self, stored: &'t T, field: usize) -> &'t T {
        self.depend_on_position();
        let nodes = &self.store().nodes;
        if !nodes.has_shifts() {
            return stored;
        }
        nodes.current_data(self.id, field).downcast_ref().expect("a field keeps its type")
    }

    fn span(self, field: usize) -> Range<usize> {
        self.depend_on(Mask::ANCESTORS);
        self.depend_on_position();
        self.store().nodes.span(self.id, field)
    }

    /// The node and the field that hold this node's first span.
    fn span_source(self) -> Option<(Raw<'t>, usize)> {
        let nodes = &self.store().nodes;
        let (source, field) = nodes.span_source(self.id, nodes.first_span(self.id)?);
        self.depend_on(Mask::ANCESTORS);
        Some((self.to(source), field))
    }

    #[inline]
    fn depend_on_position(self) {
        if self.is_tracked() {
            self.depend_on_all_anchors();
        }
    }

    fn depend_on_all_anchors(self) {
        if self.moves_in_tracked_tree() {
            self.depend_on_anchors(self.store().nodes.anchors(self.id), usize::MAX);
        }
    }

    /// A computed node never moves.
    fn moves_in_tracked_tree(self) -> bool {
        self.is_tracked() && self.store().nodes.is_written(self.id)
    }

    /// It ends with the first that is not [followed](FOLLOWED).
    fn tracked_anchors(self) -> Vec<Id> {
        let all = self.moves_in_tracked_tree().then(|| self.store().nodes.anchors(self.id));
        all.into_iter().flatten().take(FOLLOWED + 1).collect()
    }

    /// The counterpart of what `Nodes::move_spans` reports. Only the `shifting` innermost of the
    /// node's anchors count for their shifts.
    fn depend_on_anchors(self, anchors: impl Iterator<Item = Id>, shifting: usize) {
        let nodes = &self.store().nodes;
        for (level, anchor) in anchors.enumerate() {
            if level == FOLLOWED {
                self.written_root().depend_on(Mask::ANY_SHIFT);
                break;
            }
            if level < shifting && nodes.place_among_regions(anchor).is_some() {
                self.to(self.to(anchor).header().parent).depend_on(Mask::POSITION);
            }
        }
        self.to(self.region().unwrap_or(self.id)).depend_on(Mask::POSITION);
    }
}
