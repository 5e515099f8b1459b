//! Nodes that a translation shares with the source, and how those inherit.

pub(crate) mod routes;
pub(super) mod sharing;
