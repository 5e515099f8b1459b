//! Scopes and type rules, through small languages.

mod flow;
mod inference;
mod inferred_files;
mod local;
mod long_chains;
mod results;
mod rules;
mod scopes;
mod scripts;
mod slices;
mod wrappers;
