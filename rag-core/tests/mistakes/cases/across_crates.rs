use rag_renamed::{ast, values};

// `values` declares `depth`, and leaves its equations to another aspect.
rag_core::language!(mod without_depths = ast + values);

fn main() {}
