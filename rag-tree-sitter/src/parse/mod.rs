//! From text to the nodes of a generated module.

mod engine;
mod error;
pub(crate) mod grammar;
pub(crate) mod list;
#[cfg(feature = "lsp")]
mod lsp;
mod parser;
mod placing;
pub(crate) mod reader;
mod splice;
mod symbols;
mod tokens;

pub use self::error::{Error, Fault};
pub use self::grammar::Grammar;
#[cfg(feature = "lsp")]
pub use self::lsp::InFile;
pub use self::parser::Parser;
pub use self::tokens::Tokens;
