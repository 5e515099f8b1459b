//! Each file in `cases` is a test.

mod names;
mod parser;
mod server;
mod syntax;
mod types;

rag_core::language!(mod picojava = syntax::ast + names::name_analysis + types::type_analysis);

fn main() -> std::process::ExitCode {
    rag_lsp::Cases::new().folder("picojava/cases", server::server).run()
}
