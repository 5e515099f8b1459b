//! A linter for Lua 5.4: `lua check PATH…`, or `lua lsp`. The library beside this file has it all.

/// It serves tree-sitter's C code too, which allocates each node by itself.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rag_lua::command::main()
}
