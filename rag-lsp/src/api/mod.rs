//! The data that users name.

pub mod diagnostic;
pub mod kind;
pub mod parser;
