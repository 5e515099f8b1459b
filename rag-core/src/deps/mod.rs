//! Remembers what each cached value has read, so that an edit runs again only what it affects.
//!
//! One execution of an equation is a *run*, and what it has read is its *memo*. An edit marks the
//! memos that have read the changed field as *stale*. The next read marks all that depend on those
//! as *suspect*. A suspect memo checks its inputs in the order in which it read them, and runs
//! again only if one of them has really changed. A memo that is known to hold is *verified*.
//!
//! A run for a node in a *region* depends on all of that region, and so notes no read inside it.
//! The values that it computes there get no memos of their own. They share one, called a *group*,
//! until one of them is read from elsewhere. The values of a fixpoint are a group too.

pub(crate) mod active;
pub(crate) mod check;
pub(crate) mod cycle;
mod dependency;
mod graph;
mod input;
pub(crate) mod instance;
mod invalidate;
#[cfg(feature = "inspect")]
mod invariants;
mod log;
pub(crate) mod spread;
mod status;
pub(crate) mod tag;
pub(crate) mod tracker;
