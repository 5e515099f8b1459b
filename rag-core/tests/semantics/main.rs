//! What attributes mean, scenario by scenario.

mod aspects;
mod awkward_regions;
mod cancelling;
mod circular;
mod collections;
mod colliding_hashes;
mod edited_cycles;
mod edits;
mod extending;
mod files;
mod floats;
mod forwarding;
mod growth;
mod hazards;
mod higher_order;
mod inherited;
mod inputs;
mod limits;
mod moved_text;
mod navigation;
mod ordered_sets;
mod other_crates;
mod outdated_nodes;
mod parallel;
mod recovery;
mod reentry;
mod refused_edits;
mod regions;
mod rewrites;
mod shapes;
#[cfg(debug_assertions)]
mod short_cuts;
mod spy;
mod stacks;
mod support;
mod surroundings;
mod synthesized;
mod tables;
mod text_order;
mod threads;
mod tracked_threads;
mod updates;
mod wide_grammar;
mod worklists;

use support::ast;
