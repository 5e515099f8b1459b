//! Each file in `cases` is a test.

fn main() -> std::process::ExitCode {
    rag_lsp::Cases::new().folder("tests/cases", checker::server).run()
}
