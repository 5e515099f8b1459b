//! The members of a cycle, as handles.

use super::convert::{AsRaw, FromRaw};
use crate::api::handle::Handle;
use crate::runtime::fixpoint::cycles::CycleNodes;

/// Each member may ask, so the nodes are not copied.
pub fn cycle_members<'t, H: Handle<'t>>(
    beside: H,
    cycle: Option<CycleNodes>,
) -> impl ExactSizeIterator<Item = H::Node> {
    let nodes = cycle.unwrap_or_default();
    (0..nodes.len()).map(move |index| FromRaw::from_raw(beside.raw().to(nodes[index])))
}
