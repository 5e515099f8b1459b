//! Scopes and type rules, through small languages.

mod rules;
mod scopes;
mod scripts;
mod slices;
mod wrappers;
