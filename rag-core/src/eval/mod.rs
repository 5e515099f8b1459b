//! Evaluation on demand: caches, the search for cycles, and fixpoints. Knows no kind of attribute.

pub(crate) mod cache;
pub(crate) mod columns;
mod fixpoint;
pub(crate) mod frames;
pub(crate) mod keys;
#[cfg(feature = "inspect")]
mod observed;
