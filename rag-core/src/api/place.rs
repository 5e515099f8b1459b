//! One field of one node, as the target of an edit.

use std::fmt;

use super::node_id::Name;
use crate::base::error::Error;
use crate::base::id::Id;
use crate::edit::Editor;
use crate::edit::admission::admit;
use crate::edit::plain::Merge;
use crate::nodes::grammar::Grammar;
use crate::runtime::node::Raw;

/// A field whose plain type is `T`, from [`places`](crate::FieldsHandle::places).
///
/// Like a [`NodeId`](crate::NodeId) it borrows nothing, and lasts as long as its node.
pub struct Place<T> {
    pub(crate) node: Name,
    /// Child fields and data fields are numbered apart.
    pub(crate) field: usize,
    /// The type does not tell: the plain nodes of another AST are data.
    pub(crate) is_data: bool,
    pub(crate) admit: fn(&Grammar, &T) -> Result<(), Error>,
    pub(crate) write: fn(&mut Editor<'_>, Id, usize, T),
}

/// The child field numbered `field`.
pub fn child_place<T: Merge>(node: Raw<'_>, field: usize) -> Place<T> {
    Place {
        node: Name::of(node),
        field,
        is_data: false,
        admit: |grammar, value| admit(grammar, value),
        write: |editor, node, field, value| editor.set_children(node, field, value),
    }
}

/// The data field numbered `field`.
pub fn data_place<T: 'static>(node: Raw<'_>, field: usize) -> Place<T> {
    Place {
        node: Name::of(node),
        field,
        is_data: true,
        admit: |_, _| Ok(()),
        write: |editor, node, field, value| editor.set_data(node, field, value),
    }
}

impl<T> Clone for Place<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Place<T> {}

impl<T> fmt::Debug for Place<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Place")
            .field("node", &self.node)
            .field("field", &self.field)
            .finish_non_exhaustive()
    }
}
