//! Scopes and type rules, through small languages.

mod long_chains;
mod rules;
mod scopes;
mod scripts;
mod slices;
mod wrappers;
