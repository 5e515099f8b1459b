//! The language: the tree from the crate `syntax`, and an aspect for each concern.

mod names;
mod server;
mod types;

pub use self::server::server;

rag_core::language!(pub mod language = syntax::ast + names::names + types::types);

const NAME: &str = env!("CARGO_PKG_NAME");
/// What the names of its files end in, after a dot.
const EXTENSION: &str = NAME;
