//! A command with `check` and `lsp`, from the description of a server.

mod arguments;
mod check;
mod paths;
mod render;
mod report;

use std::io::{self, Write};
use std::process::ExitCode;

use self::arguments::Command;
use crate::Server;
use crate::node::Served;

const ERRORS: u8 = 1;
const TROUBLE: u8 = 2;

/// Runs the command that the process's arguments name: `check PATH…` or `lsp`. It needs the feature `command`.
///
/// ```no_run
/// # #[rag_core::ast] mod ast { pub struct Program {} }
/// # rag_core::language!(mod language = ast);
/// # fn server() -> rag_lsp::Server<language::Language> { unimplemented!() }
/// fn main() -> std::process::ExitCode {
///     rag_lsp::main(server)
/// }
/// ```
///
/// The status of `check` is 0, 1 if there are errors, or 2 if a file could not be read or checked.
/// Each of its threads calls `server` for a description of its own.
#[must_use]
pub fn main<L: Served>(server: fn() -> Server<L>) -> ExitCode {
    let usage = || arguments::usage(&server().hooks);
    match arguments::parse(std::env::args_os().skip(1)) {
        Ok(Command::Serve) => server().run(),
        Ok(Command::Check(request)) => check::run(&|| server().hooks, &request).into(),
        Ok(Command::Help) => {
            let _ = writeln!(io::stdout(), "{}", usage());
            ExitCode::SUCCESS
        }
        Err(error) => {
            let _ = writeln!(
                io::stderr(),
                "error: {}\n\n{}",
                render::printable(&error.to_string()),
                usage()
            );
            TROUBLE.into()
        }
    }
}
