//! Each file in `cases` is a test.

mod loading;
mod names;
mod parser;
mod servers;
mod syntax;

fn main() -> std::process::ExitCode {
    rag_lsp::Cases::new()
        .folder("modules/cases/listed", servers::listed)
        .folder("modules/cases/on_demand", || servers::on_demand(rag_core::Options::new()))
        .run()
}
