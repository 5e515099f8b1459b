//! Each file in `cases` is a test.

mod parser;
mod server;

fn main() -> std::process::ExitCode {
    rag_lsp::Cases::new().folder("cases", server::server).run()
}
