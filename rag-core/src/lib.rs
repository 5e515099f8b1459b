#![doc = include_str!("guide.md")]

extern crate self as rag_core;

mod api;
#[allow(missing_docs, reason = "what is `pub` in here is for generated code alone")]
mod attributes;
mod edit;
mod error;
mod eval;
#[allow(missing_docs, reason = "as above")]
mod glue;
#[cfg(feature = "inspect")]
pub mod inspect;
mod navigate;
#[allow(missing_docs, reason = "as above")]
mod nodes;
#[allow(missing_docs, reason = "as above")]
mod patterns;
pub mod scopes;
mod stack;
mod store;
#[cfg_attr(rag_schedules, path = "../tests/schedules/sync.rs")]
mod sync;
mod tracking;
#[allow(missing_docs, reason = "as above")]
mod unchecked;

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

pub use self::api::handle::{AstHandle, FieldsHandle, Handle};
pub use self::api::list::{List, ListIter};
pub use self::api::node_id::NodeId;
pub use self::api::options::Options;
pub use self::api::place::Place;
pub use self::api::position::{node_at, written_node_at};
pub use self::api::tree::{Language, Syntax, Tree};
pub use self::api::value::{Read, Value};
pub use self::error::{Error, ErrorKind, Step, catch};
