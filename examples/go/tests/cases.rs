//! Each file in `cases` is a test. None needs an installation of Go.

fn main() -> std::process::ExitCode {
    let server = || rag_go::server::new(rag_go::Toolchain::default());
    rag_lsp::Cases::new().folder("tests/cases", server).run()
}
