//! The analysis, one aspect for each concern. Each reads only those before it in the language.
#![allow(clippy::module_inception, reason = "a file holds its aspect as an inline module")]

pub mod flow;
pub mod initialization;
pub mod jumps;
pub mod liveness;
pub mod names;
pub mod shapes;
pub mod slots;
pub mod syntax;
pub mod unused;
pub mod values;
