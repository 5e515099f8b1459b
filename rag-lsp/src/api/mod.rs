//! What users name.

pub mod diagnostic;
pub mod kind;
pub mod parser;
pub mod server;
