//! The kinds of attribute, each as the type of a `static` that `#[aspect]` emits.

pub(crate) mod attribute;
pub(crate) mod cached;
pub(crate) mod collection;
pub(crate) mod equations;
