//! The workloads, the rivals and the measuring harness.

pub mod findings;
pub mod programs;
pub mod rivals;
