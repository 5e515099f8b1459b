//! A type checker for Go: `go check PACKAGE…`, `go facts PACKAGE…` or `go lsp`. The library beside
//! this file has it all.

fn main() -> std::process::ExitCode {
    rag_go::command::main()
}
