//! Measures two sides in turns, and reports the ratio of their medians.

mod allocator;
mod chart;
#[cfg(target_os = "linux")]
pub mod child;
mod command;
mod meter;
mod outcome;
mod process;
mod row;
mod table;

pub use command::main;
pub use meter::Meter;
pub use row::{Row, Side};
