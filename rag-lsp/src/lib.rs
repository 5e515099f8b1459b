//! A language server from the attributes of a [`rag_core`] language, with your own parser.
//!
//! Give a [`Server`] the parser, tell it which attributes hold errors, declarations and
//! descriptions, and [`run`](Server::run) it. The [manual] leads through this. The same
//! description gives a command by `main`, and tests by `Cases`.
//!
//! All ranges are bytes of the text that the parser was given.

mod api;
#[cfg(feature = "testing")]
mod cases;
#[cfg(feature = "command")]
mod command;
mod edit;
mod failure;
mod features;
mod file_parser;
mod hooks;
pub mod inputs;
mod lexical;
mod node;
mod project;
mod protocol;
mod reading;
mod server;
mod session;
mod text;
mod tree;

pub use self::api::arguments::are_editor_arguments;
pub use self::api::diagnostic::Diagnostic;
pub use self::api::hint::Hint;
pub use self::api::kind::Kind;
pub use self::api::parser::{Parsed, Parser, Source};
#[cfg(feature = "testing")]
pub use self::cases::Cases;
#[cfg(feature = "command")]
pub use self::command::main;
pub use self::edit::Edit;
pub use self::node::{NodeType, Reader, Served};
pub use self::server::Server;
/// The version that settings and requests of your own come in.
pub use serde_json;

/// From a checker to a server in an editor.
///
/// [scope markers]: rag_core::scopes
/// [explanation]: rag_core::inspect::explain
/// [updates]: rag_core::Tree::update
/// [text edit]: rag_core::Tree::move_spans
/// [regions]: macro@rag_core::ast
///
// The page's own targets for these links are files of the repository. The first definition counts.
#[doc = include_str!("../manual.md")]
#[cfg(all(doc, not(doctest)))]
pub mod manual {}

#[doc = include_str!("../README.md")]
#[cfg(doctest)]
struct Readme;
