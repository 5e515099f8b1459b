//! A type checker for Go 1.25. `docs/go.md` is a tour of it.

#![allow(missing_docs, reason = "only the example and its tests use this library")]

mod aspects;
pub mod command;
mod constants;
mod error;
mod facts;
pub mod server;
mod syntax;
mod types;
mod workspace;

pub use self::aspects::language;
pub use self::workspace::Toolchain;

/// What each part of the analysis names.
mod prelude {
    pub use rag_core::Handle;

    pub use crate::constants::Constant;
    pub use crate::deep;
    pub(crate) use crate::error::{Checked, Error, counted, ensure, error, mismatch};
    pub use crate::language::*;
    pub use crate::syntax::{Direction, Jump, Keyword, Name, Operator, is_exported};
    pub use crate::types::*;
}

/// Runs one step of a recursion whose depth the user's text decides.
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
