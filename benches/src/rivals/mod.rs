//! SPL's name and type analysis, written without attributes.

pub(crate) mod algorithm_j;
pub mod arena;
pub mod handwritten;
pub mod lua_walk;
pub mod salsa_instances;
pub mod salsa_procedures;

mod bodies;
