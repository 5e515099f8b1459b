//! The linter, as its users meet it.

#[path = "../../../../rag-lsp/tests/server/client.rs"]
mod client;
mod command;
mod findings;
mod growth;
mod server;
