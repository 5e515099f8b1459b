//! A type checker for Go: `go check PACKAGE…`, `go facts PACKAGE…` or `go lsp`. The library beside
//! this file has it all.

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rag_go::command::main()
}
