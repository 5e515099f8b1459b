//! How an equation asks for something from outside.

use super::glue::convert::AsRaw;
use super::handle::Handle;
use crate::base::input::Input;

/// The value that `key` names in the tree of `node`. The first read loads it.
///
/// Other threads that want the same input wait for the loader. The read fails with
/// [`ErrorKind::NoLoader`](crate::ErrorKind::NoLoader) if the tree has none for this type.
pub fn input<'t, I: Input>(node: impl Handle<'t>, key: I) -> &'t I::Value {
    node.raw().input(key)
}
