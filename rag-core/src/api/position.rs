//! Between places in the source and nodes.

use std::ops::Range;

use super::handle::Handle;
use crate::api::glue::convert::{AsRaw, FromRaw};
use crate::nodes::extent::Extent;
use crate::runtime::node::Raw;

/// Where an extent is now. `node` is any node of the tree that it was read from.
///
/// An equation that calls this runs again when the text moves.
pub fn locate<'t>(node: impl Handle<'t>, extent: Extent) -> Range<usize> {
    node.raw().range_of(extent)
}

/// Whether both nodes have a [`source_range`](Handle::source_range), and the first starts earlier.
///
/// An equation that compares the ranges itself runs again whenever the text before them changes its
/// length, and with it all that it has computed in its region. This call spares it that, if both
/// nodes lie in one item of a list of regions.
pub fn starts_before<'t>(one: impl Handle<'t>, other: impl Handle<'t>) -> bool {
    one.raw().starts_before(other.raw()) == Some(true)
}

/// The innermost node, from `top` down, whose source range holds the byte at `offset`.
///
/// This is the node to ask for attributes: inside a rewritten construct it is part of the result.
/// Only a child that is rewritten to a node that stands elsewhere is found as written. The search
/// visits all nodes below `top`.
pub fn node_at<'t, H: Handle<'t>>(top: H, offset: usize) -> Option<H::Node> {
    let step = |child: Raw<'t>, rewrites| child.descend(rewrites).unwrap_or((child, rewrites));
    innermost(top.raw(), offset, step).map(FromRaw::from_raw)
}

/// Like [`node_at`], but in the tree as written. Nothing is evaluated.
///
/// This is the node to [edit](crate::Tree::replace). If it or an ancestor is replaced by a
/// rewrite, its attributes describe a node that the rest of the tree does not see.
pub fn written_node_at<'t, H: Handle<'t>>(top: H, offset: usize) -> Option<H::Node> {
    innermost(top.raw().original(), offset, |child, _| (child, 0)).map(FromRaw::from_raw)
}

/// Of equal ranges the deepest wins, and then the first. `step` counts the rewrites on the way.
fn innermost<'t>(
    top: Raw<'t>,
    offset: usize,
    step: impl Fn(Raw<'t>, u32) -> (Raw<'t>, u32),
) -> Option<Raw<'t>> {
    let mut waiting = vec![(top, 0)];
    let mut best = None;
    while let Some((node, rewrites)) = waiting.pop() {
        if let Some(range) = node.source_range().filter(|range| range.contains(&offset))
            && best.is_none_or(|(_, shortest)| range.len() <= shortest)
        {
            best = Some((node, range.len()));
        }
        waiting
            .extend(node.children_before_rewrites().into_iter().map(|child| step(child, rewrites)));
    }
    best.map(|(node, _)| node)
}
