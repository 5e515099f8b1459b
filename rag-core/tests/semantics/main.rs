//! What attributes mean, scenario by scenario.

mod aspects;
mod circular;
mod collections;
mod edits;
mod forwarding;
mod hazards;
mod higher_order;
mod inherited;
mod limits;
mod navigation;
mod other_crates;
#[cfg(feature = "rayon")]
mod parallel;
mod recovery;
mod rewrites;
mod shapes;
mod support;
mod synthesized;
mod threads;
mod updates;
mod wide_grammar;

use support::ast;
