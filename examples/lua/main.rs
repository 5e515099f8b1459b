//! A linter for Lua 5.4: `lua check PATH…`, or `lua lsp`. The library beside this file has it all.

fn main() -> std::process::ExitCode {
    rag_lua::command::main()
}
