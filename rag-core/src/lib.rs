#![doc = include_str!("guide.md")]

extern crate self as rag_core;

// docs/architecture.md has the order of these layers.
mod api;
#[allow(missing_docs, reason = "for generated code alone")]
mod attributes;
mod base;
mod deps;
#[allow(missing_docs, reason = "for generated code alone")]
mod edit;
pub mod flow;
#[cfg(feature = "inspect")]
pub mod inspect;
#[allow(missing_docs, reason = "for generated code alone")]
mod nodes;
#[allow(missing_docs, reason = "for generated code alone")]
mod runtime;
#[allow(missing_docs, reason = "for generated code alone")]
mod schema;
pub mod scopes;
mod tree;
pub mod types;
#[allow(missing_docs, reason = "for generated code alone")]
mod unchecked;

/// The manual. Start with the [tutorial](manual::tutorial); [attributes](manual::attributes) is the
/// reference.
// The repository tests the code of these pages, some of which grows from block to block.
#[cfg(all(doc, not(doctest)))]
#[allow(rustdoc::all)]
pub mod manual {
    rag_macros::__manual!(
        tutorial,
        attributes,
        patterns,
        types,
        editing,
        projects,
        threads,
        extending,
        debugging,
        testing,
        language_server,
        tree_sitter,
        performance,
        choosing,
        jastadd,
    );
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[doc = include_str!("macros/value.md")]
pub use rag_macros::Value;
#[doc = include_str!("macros/aspect.md")]
pub use rag_macros::aspect;
#[doc = include_str!("macros/ast.md")]
pub use rag_macros::ast;
#[doc = include_str!("macros/language.md")]
pub use rag_macros::language;

pub use self::api::extension::{Extension, share};
pub use self::api::files::{load, path_of};
pub use self::api::handle::{AstHandle, FieldsHandle, Handle};
pub use self::api::input::input;
pub use self::api::list::{List, ListIter};
pub use self::api::node_id::NodeId;
pub use self::api::place::Place;
pub use self::api::position::{locate, node_at, starts_before, written_node_at};
pub use self::api::syntax::{MovableSpans, Syntax};
pub use self::api::value::{Read, Value};
pub use self::api::wrappers::Unwrap;
pub use self::base::cancel::Canceller;
pub use self::base::error::{Error, ErrorKind, Step};
pub use self::base::input::Input;
pub use self::base::options::Options;
pub use self::nodes::extent::Extent;
pub use self::runtime::boundary::{catch, step_out};
pub use self::tree::erased::{ErasedNode, ErasedTree};
pub use self::tree::outside::InitialFiles;
pub use self::tree::{Language, Tree};
