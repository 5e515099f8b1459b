//! Moving about in a tree. Each step notes what it depends on, and applies rewrites.

use std::fmt;
use std::ops::Range;

use crate::attributes::broadcast::SHORT_CLIMB;
use crate::error::{Error, ErrorKind, Step};
use crate::nodes::id::{Header, Id, Origin};
use crate::nodes::table::{Data, Row};
use crate::tracking::Part;
use crate::unchecked::raw::Raw;
use crate::unchecked::tables::typed;

impl<'t> Raw<'t> {
    /// The kind, where the grammar is known at compile time.
    #[inline(always)]
    pub fn kind_in(self, kind_bits: u32) -> usize {
        self.id.kind(kind_bits)
    }

    /// The node's fields, to read the one numbered `field`: children first, then data.
    #[inline(always)]
    pub fn fields<const N: usize, D: Data>(
        self,
        kind: usize,
        kind_bits: u32,
        field: u32,
    ) -> &'t Row<N, D> {
        match self.store().blocks.get(kind).and_then(|block| block.row(self.id.row(kind_bits))) {
            Some(row) => row,
            None => self.fields_the_long_way(kind, field),
        }
    }

    #[cold]
    #[inline(never)]
    fn fields_the_long_way<const N: usize, D: Data>(
        self,
        kind: usize,
        field: u32,
    ) -> &'t Row<N, D> {
        self.depend_on(Part::field(field as usize));
        #[cfg(feature = "inspect")]
        if self.store().observer.is_some() {
            self.note_field(field as usize);
        }
        let store = self.store();
        let row = self.id.row(store.kind_bits);
        let fields = store.blocks[kind]
            .tracked_row(row)
            .or_else(|| typed(&*store.nodes.tables[kind]).get(row));
        fields.unwrap_or_else(|| self.removed().raise())
    }

    /// The node in which an inherited equation for this child runs.
    #[inline]
    pub fn provider(self, kind_bits: u32) -> Raw<'t> {
        self.to(self.first_header(kind_bits).unwrap_or_else(|| self.later_header()).parent)
    }

    /// The position in the parent's list.
    pub fn list_index(self) -> usize {
        let original = self.original();
        original.depend_on(Part::INDEX);
        original.header().index as usize
    }

    #[inline]
    pub(crate) fn kind(self) -> usize {
        self.id.kind(self.store().kind_bits)
    }

    #[inline]
    pub(crate) fn header(self) -> &'t Header {
        self.first_header(self.store().kind_bits).unwrap_or_else(|| self.later_header())
    }

    /// The header, if the node is one that the tree was built with.
    #[inline(always)]
    pub(crate) fn first_header(self, kind_bits: u32) -> Option<&'t Header> {
        self.store().blocks.get(self.id.kind(kind_bits))?.header(self.id.row(kind_bits))
    }

    #[cold]
    pub(crate) fn later_header(self) -> &'t Header {
        self.store().nodes.header(self.id).unwrap_or_else(|| self.removed().raise())
    }

    #[inline]
    pub(crate) fn depend_on(self, part: Part) {
        if let Some(tracker) = &self.store().tracker {
            tracker.note_node(self.id, part);
        }
    }

    #[inline]
    pub(crate) fn parent(self) -> Option<Raw<'t>> {
        self.depend_on(Part::PLACE);
        let parent = self.header().parent;
        (parent != Id::NONE).then(|| self.to(parent))
    }

    /// The root is no dependency: it goes only when all nodes do.
    #[inline]
    pub(crate) fn written_root(self) -> Raw<'t> {
        self.to(self.store().nodes.root)
    }

    pub(crate) fn root(self) -> Raw<'t> {
        self.written_root().rewritten()
    }

    pub(crate) fn original(self) -> Raw<'t> {
        self.depend_on(Part::PLACE);
        self.header().original().map_or(self, |original| self.to(original))
    }

    pub(crate) fn source_range(self) -> Option<Range<usize>> {
        let nodes = &self.store().nodes;
        let (field, range) = nodes.range(self.id)?;
        self.depend_on(Part::field(nodes.kind_info(self.id).children.len() + field));
        Some(range)
    }

    /// What one child field holds.
    pub(crate) fn slot(self, field: usize) -> Id {
        self.depend_on(Part::field(field));
        let slot = self.store().nodes.slots(self.id).get(field);
        *slot.unwrap_or_else(|| self.removed().raise())
    }

    /// The children before any rewrite, in order.
    pub(crate) fn written_children(self) -> Vec<Raw<'t>> {
        let mut children = Vec::new();
        self.each_written_child(|child| children.push(self.to(child)));
        children
    }

    #[inline]
    fn each_written_child(self, mut visit: impl FnMut(Id)) {
        let nodes = &self.store().nodes;
        let fields = nodes.kind_info(self.id).children.len();
        if fields == 0 {
            return;
        }
        self.depend_on(Part::first_fields(fields));
        let slots = nodes.slots(self.id).get(..fields).unwrap_or_else(|| self.removed().raise());
        slots.iter().for_each(|&slot| nodes.each_in_slot(slot, &mut visit));
    }

    /// What a written child turns into, unless that is a node with a place of its own elsewhere.
    #[inline]
    pub(crate) fn rewritten_in_place(self) -> Option<Raw<'t>> {
        let result = self.rewritten();
        (result.id == self.id || self.holds(result)).then_some(result)
    }

    /// Whether `other` lies in this node's subtree, or in one that was made to replace it.
    fn holds(self, other: Raw<'t>) -> bool {
        other.depend_on(Part::PLACE);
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

    /// The node and all below it, in preorder, each once.
    pub(crate) fn subtree(self) -> impl Iterator<Item = Raw<'t>> + use<'t> {
        let mut waiting: Vec<(Id, u32)> = Vec::new();
        let mut last: Option<(Raw<'t>, u32)> = None;
        std::iter::from_fn(move || {
            let Some((node, rewrites)) = last else {
                last = Some((self, 0));
                return Some(self);
            };
            let start = waiting.len();
            node.each_written_child(|child| waiting.push((child, rewrites)));
            waiting[start..].reverse();
            let next = std::iter::from_fn(|| waiting.pop())
                .find_map(|(child, rewrites)| self.to(child).descend(rewrites))?;
            last = Some(next);
            Some(next.0)
        })
        .fuse()
    }

    /// Steps into a written child, counting the computed subtrees on the way down from the start.
    #[inline]
    pub(crate) fn descend(self, rewrites_above: u32) -> Option<(Raw<'t>, u32)> {
        let result = self.rewritten_in_place()?;
        if result.id == self.id || self.holds_in_fields(result) {
            return Some((result, rewrites_above));
        }
        Some((result, self.count_nested_subtree(self.store().language.rewritten, rewrites_above)))
    }

    pub(crate) fn step(self, attribute: impl Into<String>) -> Step {
        let range = self.store().nodes.range(self.id).map(|(_, range)| range);
        Step { attribute: attribute.into(), node: format!("{self:?}"), range }
    }

    pub(crate) fn removed(self) -> Error {
        Error::new(ErrorKind::RemovedNode, format!("{self:?} has been removed from its tree"))
    }

    /// The id under which `other` may be stored in this node's tree.
    #[inline]
    pub(crate) fn own(self, other: Raw<'_>) -> Id {
        if !self.shares_tree_with(other) {
            other.foreign().raise();
        }
        other.id
    }

    #[cold]
    fn foreign(self) -> Error {
        Error::new(ErrorKind::ForeignNode, format!("{self:?} belongs to another tree"))
    }
}

impl fmt::Debug for Raw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes = &self.store().nodes;
        let (kind, row) = (nodes.kind_info(self.id).name, nodes.row(self.id));
        #[cfg(feature = "inspect")]
        return crate::inspect::print::write_name(*self, &format!("{kind}#{row}"), f);
        #[cfg(not(feature = "inspect"))]
        write!(f, "{kind}#{row}")
    }
}

impl std::hash::Hash for Raw<'_> {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
