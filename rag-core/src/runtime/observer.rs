//! All that evaluation knows of inspection.

use std::any::Any;
use std::cell::Cell;
use std::fmt::{self, Debug};

use super::cache::Instance;
use super::node::Raw;
use crate::base::id::Id;
use crate::nodes::Nodes;

/// Without the feature no tree has an observer, and no code is made for one.
pub(crate) const OBSERVABLE: bool = cfg!(feature = "inspect");

/// Takes a value, or `None` if its type has no `Debug`.
pub type Look<'a> = &'a mut dyn FnMut(Option<&dyn Debug>);

/// Shows the value that has just been read or computed, unless it is of the engine's own.
pub(crate) type Show<'a> = &'a dyn Fn(Look<'_>);

/// Watches one tree, in which each read of a cached attribute then takes the slow path.
pub(crate) trait Observer: Any + Send + Sync {
    /// Whether it records each step. Fixpoints then go in whole rounds, which are easier to follow.
    fn explains(&self) -> bool;
    /// The next attribute that is read is inherited, and was asked of this node.
    fn asked(&self, node: Id);
    /// Child fields count first, then data.
    fn field(&self, node: Raw<'_>, field: usize);
    /// Calls `read` once, which says whether the value is final.
    fn read(&self, instance: Instance<'_>, read: &mut dyn FnMut() -> bool, show: Show<'_>);
    /// Calls `compute` once.
    fn compute(&self, instance: Instance<'_>, compute: &mut dyn FnMut(), show: Show<'_>);
    /// Calls `read` once, and leaves its steps out of an explanation.
    fn unlisted(&self, read: &mut dyn FnMut()) {
        read();
    }
    /// The subtree that is to stand for one that an equation has made.
    fn adopt(&self, instance: Instance<'_>, step: u32, new: Id) -> Id;
}

thread_local! {
    /// The node whose name is being written, with the [`address`] of its tree's nodes.
    static NAMED: Cell<Option<(usize, Id)>> = const { Cell::new(None) };
}

/// Writes a node's name in one piece, so that a printer can tell it from other text.
pub(super) fn write_name(node: Raw<'_>, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    NAMED.set(Some((address(&node.store().nodes), node.id)));
    let written = f.write_str(name);
    NAMED.set(None);
    written
}

/// The node of this tree, or of a shadow of it, whose name is being written.
#[cfg(feature = "inspect")]
pub(crate) fn node_being_named(tree: &Nodes) -> Option<Id> {
    NAMED.get().filter(|&(nodes, _)| nodes == address(tree)).map(|(_, id)| id)
}

fn address(nodes: &Nodes) -> usize {
    std::ptr::from_ref(nodes).addr()
}
