//! Remembers what each cached value has read, so that an edit runs again only what it affects.
//!
//! An edit marks the readers of the changed field as stale. The next read marks all that depends
//! on those as suspect. A suspect checks its inputs in the order it read them, and runs again only
//! if one of them has really changed.
//!
//! A run for a node in a *region* depends on all of that region, and so notes no read inside it.
//! The values that it computes there get no memos of their own. One *group* vouches for them all,
//! as for the members of a fixpoint, until one of them is read from elsewhere.

pub(crate) mod check;
mod edge;
pub(crate) mod entry;
pub(crate) mod focus;
mod graph;
mod invalidate;
#[cfg(feature = "inspect")]
mod invariants;
mod log;
pub(crate) mod scope;
pub(crate) mod spread;
mod standing;
pub(crate) mod voucher;
