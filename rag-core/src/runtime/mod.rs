//! Evaluation on demand. A read goes from a node to its tree's cache, and from there to an
//! equation, which reads again: that recursion stays inside this layer.

pub(crate) mod added;
pub(crate) mod boundary;
pub(crate) mod budget;
pub(crate) mod cache;
pub(crate) mod computed;
pub(crate) mod files;
pub(crate) mod fixpoint;
pub(crate) mod forwarding;
pub(crate) mod frames;
pub(crate) mod inputs;
pub(crate) mod linked;
pub(crate) mod navigation;
pub(crate) mod node;
pub(crate) mod observer;
pub(crate) mod store;

/// The grid of a tree, which holds its values.
pub(crate) const VALUES: usize = 0;
/// The grid of a language, which holds its equations.
pub(crate) const EQUATIONS: usize = 1;
