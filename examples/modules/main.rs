//! A language of many files, as one tree, with its language server.
//!
//! `cargo run --example modules` serves the files in the editor's folder that end in `.defs`.
//! Each is a module, named after its file. `sample` has two that import each other:
//!
//! ```text
//! import shapes;
//! def area = width shapes.height;
//! ```
//!
//! With the argument `--on-demand`, it loads only the files that are needed. It looks for them in
//! the editor's folders, and then in the one that the setting `modules.library` names.
//! `check PATH…` finds them in the same way, and prints their errors.

mod loading;
mod names;
mod parser;
#[cfg(test)]
mod projects;
mod servers;
mod syntax;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use rag_core::Options;

/// In nodes: some 100,000 definitions.
const BUDGET: usize = 600_000;

fn main() -> ExitCode {
    let on_demand = || servers::on_demand(Options::new().budget(BUDGET));
    if std::env::args_os().nth(1).is_some_and(|verb| verb == "check") {
        rag_lsp::main(on_demand)
    } else if std::env::args_os().any(|argument| argument == "--on-demand") {
        on_demand().run()
    } else {
        servers::listed().run()
    }
}
