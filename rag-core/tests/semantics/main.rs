//! What attributes mean, scenario by scenario. An attribute's value depends on the tree and the
//! equations alone: never on earlier reads, caching, edits or threads.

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
mod recovery;
mod rewrites;
mod shapes;
mod support;
mod synthesized;
mod threads;
mod updates;
mod wide_grammar;

use support::ast;
