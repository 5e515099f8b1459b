//! The data that users name.

pub mod arguments;
pub mod diagnostic;
pub mod hint;
pub mod kind;
pub mod parser;
