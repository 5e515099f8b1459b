//! What is measured: one module for each part of the table.

mod analysis;
mod editor;
mod edits;
mod engine;
mod fixpoint;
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
