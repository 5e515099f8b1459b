//! What is measured: one module for each part of the table.

mod analysis;
mod editor;
mod edits;
mod engine;
mod fixpoint;
#[cfg(target_os = "linux")]
mod go;
#[cfg(target_os = "linux")]
mod go_server;
mod growth;
mod inference;
mod linting;
mod lua;
mod native;
mod project;
mod sample;
mod threads;
mod typing;
mod workspace;

use crate::harness::Row;

/// The rows, in the table's order.
pub fn all() -> Vec<Row> {
    let parts = [
        #[cfg(target_os = "linux")]
        go::rows,
        analysis::rows,
        engine::rows,
        fixpoint::rows,
        inference::rows,
        growth::rows,
        edits::rows,
        typing::rows,
        project::rows,
        editor::rows,
        workspace::rows,
        threads::rows,
        native::rows,
        lua::rows,
    ];
    parts.into_iter().flat_map(|rows| rows()).collect()
}
