//! The workloads, the rivals and the measuring harness.

#![allow(unexpected_cfgs, reason = "salsa's macros name a target that this compiler does not know")]

pub mod findings;
pub mod harness;
pub mod programs;
pub mod rivals;
pub mod rows;

mod workloads;
