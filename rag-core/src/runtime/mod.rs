//! Evaluation on demand. A read goes from a node to its tree's cache, and from there to an
//! equation, which reads again: that recursion stays inside this layer.

pub(crate) mod added;
pub(crate) mod ascent;
pub(crate) mod boundary;
pub(crate) mod cache;
pub(crate) mod columns;
pub(crate) mod computed;
pub(crate) mod fixpoint;
pub(crate) mod frames;
mod growth;
pub(crate) mod guests;
pub(crate) mod keys;
pub(crate) mod linked;
mod members;
mod navigate;
pub(crate) mod node;
pub(crate) mod observer;
pub(crate) mod rewrite;
pub(crate) mod routes;
mod sharing;
mod spans;
pub(crate) mod store;
mod subtree;
mod text_order;

/// The grid of a tree, which holds its values.
pub(crate) const VALUES: usize = 0;
/// The grid of a language, which holds its equations.
pub(crate) const EQUATIONS: usize = 1;
