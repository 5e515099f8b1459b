//! Scopes and type rules, through small languages.

mod rules;
mod scopes;
mod slices;
mod wrappers;
