//! The command: `check PATH…` and `lsp`.

fn main() -> std::process::ExitCode {
    rag_lsp::main(checker::server)
}
