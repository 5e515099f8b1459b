//! Reads where a node stands in the text, and notes what that depends on.

use std::any::Any;
use std::ops::Range;

use super::node::Raw;
use crate::nodes::extent::Extent;
use crate::nodes::part::Part;

impl<'t> Raw<'t> {
    pub(crate) fn source_range(self) -> Option<Range<usize>> {
        let nodes = &self.store().nodes;
        let (source, field) = nodes.span_source(self.id, nodes.first_span(self.id)?);
        self.depend_on(Part::PLACE);
        Some(self.to(source).span(field))
    }

    /// Where an extent is now, if it is of this node's tree.
    pub(crate) fn range_of(self, extent: Extent) -> Range<usize> {
        let source = self.store().nodes.source_of(extent);
        source.map_or(extent.recorded(), |(node, field)| self.to(node).span(field))
    }

    /// The value of the span that is data field number `field`, given what that field stores.
    #[inline]
    pub fn copied_span<T: Clone + 'static>(self, stored: &T, field: usize) -> T {
        let (nodes, mut copy) = (&self.store().nodes, stored.clone());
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

    /// The same, for a type that is not `Copy`.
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
        self.depend_on(Part::PLACE);
        self.depend_on_position();
        self.store().nodes.span(self.id, field)
    }

    #[inline]
    fn depend_on_position(self) {
        if self.is_tracked() {
            self.depend_on_landmarks();
        }
    }

    /// The counterpart of what `Nodes::move_spans` reports. A computed node never moves.
    fn depend_on_landmarks(self) {
        let (nodes, mut region) = (&self.store().nodes, None);
        if !nodes.is_written(self.id) {
            return;
        }
        for landmark in nodes.landmarks(self.id) {
            region = region.or(nodes.kind_info(landmark).is_region.then_some(landmark));
            if nodes.place_among_regions(landmark).is_some() {
                self.to(self.to(landmark).header().parent).depend_on(Part::POSITION);
            }
        }
        self.to(region.unwrap_or(self.id)).depend_on(Part::POSITION);
    }
}
