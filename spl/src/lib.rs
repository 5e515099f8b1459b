//! A compiler for SPL.

pub mod aspects;
pub mod machine;
pub mod native;
pub mod predefined;

mod compiler;
mod diagnostics;
mod error;
mod listing;
mod messages;
mod syntax;
mod syntax_tree;
mod x86;

pub use compiler::{Target, assembly, compile, diagnostics};
pub use diagnostics::{Code, Diagnostic, Label, Report, printable};
pub use error::{Error, require};
pub use listing::Listing;
pub use syntax::{Name, Position, Source, SourceError, Span, dispose, parse};
pub use syntax_tree::ast;

rag_core::language! {
    /// SPL with all its aspects: the tree, the handles and their attributes.
    pub mod language = ast
        + aspects::names::name_analysis
        + aspects::types::type_analysis
        + aspects::layout::frame_layout
        + aspects::eco32::eco32_code
        + aspects::x86_64::x86_64_code;
}
