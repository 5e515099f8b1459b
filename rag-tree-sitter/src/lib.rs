//! Any tree-sitter grammar as the syntax of a `rag-core` language.
//!
//! In a build script, `Generator` turns the grammar's `node-types.json` into a typed
//! `#[rag_core::ast]` module. At run time, `Parser` turns text into the nodes of that module, and
//! brings a tree up to date after an edit. The [manual] leads through both.
//!
//! [manual]: https://docs.rs/rag-core/latest/rag_core/manual/tree_sitter/index.html

#[cfg(any(feature = "generate", feature = "parse"))]
mod fingerprint;
#[cfg(feature = "generate")]
mod generate;
#[cfg(any(feature = "generate", feature = "parse"))]
mod numbers;
#[cfg(feature = "parse")]
mod parse;

#[cfg(feature = "generate")]
pub use self::generate::{GenerateError, Generator};
#[cfg(feature = "lsp")]
pub use self::parse::InFile;
#[cfg(feature = "parse")]
pub use self::parse::{Error, Fault, Grammar, Parser, Tokens};
/// The version of tree-sitter that this crate runs on.
#[cfg(feature = "parse")]
pub use tree_sitter;

/// All that generated code needs. None of it is public API.
#[cfg(feature = "parse")]
#[doc(hidden)]
pub mod __private {
    pub use crate::parse::grammar::{Kind, Read, Slot, Token};
    pub use crate::parse::list::List;
    pub use crate::parse::reader::{Frame, Reader};
}
