//! The compiler proper: one aspect for each concern.

pub mod advice;
pub mod control_flow;
pub mod dataflow;
pub mod eco32;
pub mod layout;
pub mod names;
pub mod types;
pub mod warnings;
pub mod x86_64;
