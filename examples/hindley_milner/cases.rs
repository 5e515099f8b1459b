//! Each file in `cases` is a test.

#[allow(dead_code, reason = "the command uses the rest")]
mod error;
mod inference;
mod names;
#[allow(dead_code, reason = "the command uses the rest")]
mod parser;
mod server;
mod syntax;
mod ty;

rag_core::language!(mod lambda = syntax::ast + names::scoping + inference::typing);

fn main() -> std::process::ExitCode {
    rag_lsp::Cases::new().folder("hindley_milner/cases", server::server).run()
}
