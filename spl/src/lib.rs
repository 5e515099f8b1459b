//! A compiler for SPL.

pub mod machine;
pub mod native;

mod diagnostics;
mod syntax;
mod syntax_tree;

pub use diagnostics::{Code, Diagnostic, Label, Report, printable};
pub use syntax::{Name, Position, Source, SourceError, Span, dispose, parse};
pub use syntax_tree::ast;
