//! What a user names: trees, handles, and the means to edit.

pub(crate) mod handle;
pub(crate) mod list;
pub(crate) mod node_id;
pub(crate) mod options;
pub(crate) mod place;
pub(crate) mod position;
pub(crate) mod tree;
pub(crate) mod value;
