//! The compiler proper: one aspect for each concern.

pub mod names;
pub mod types;
