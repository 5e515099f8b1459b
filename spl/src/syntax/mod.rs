//! From the bytes of a file to a syntax tree.

mod disposal;
mod encoding;
mod lexer;
mod name;
mod near_misses;
mod parser;
mod source;
mod span;
mod tokens;

pub use disposal::dispose;
pub(crate) use encoding::without_ctrl_z;
pub use name::Name;
pub(crate) use near_misses::foreign_statement;
pub use parser::{Reparser, parse, parse_tree};
pub use source::{Position, Source, SourceError};
pub use span::Span;
pub use tokens::{TokenKind, tokens};
