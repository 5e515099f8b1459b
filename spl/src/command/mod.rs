//! The command line. All reading and writing of files and terminals happens below here.

mod check;
mod compile;
mod explain;
mod explore;
mod failure;
mod input;
mod jobs;
mod lsp;
mod memory;
mod output;
mod run;
mod signals;
mod streams;
mod target;
mod terminal;
mod timings;
mod views;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;
use input::Input;

pub fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => memory::guarded(|| execute(arguments.command)),
        Err(usage) if usage.use_stderr() => usage.exit(),
        // Clap would not report a failure to write the help.
        Err(help) => help.print().map_err(|error| Failure::cannot_write("the output", &error)),
    };
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn execute(command: Command) -> Result<(), Failure> {
    let name = command.input().map_or("the source".to_owned(), Input::name);
    memory::blame(&name, memory::LACKING);
    let outcome = rag_core::catch(|| match command {
        Command::Check(check) => check.execute(),
        Command::Compile(compile) => compile.execute(),
        Command::Run(run) => run.execute(),
        Command::Explain(explain) => explain.execute(),
        Command::Explore(explore) => explore.execute(),
        Command::Lsp(lsp) => lsp.execute(),
    });
    outcome.unwrap_or_else(|error| Err(Failure::of_engine(&error, name)))
}

/// Checks, compiles and runs programs in SPL
#[derive(Parser)]
#[command(name = "spl", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report the errors in programs
    Check(check::Check),
    /// Write a program's assembly
    Compile(compile::Compile),
    /// Compile a program and run it, or run a `.s` file of ECO32 assembly
    Run(run::Run),
    /// Show why an attribute of a node has its value
    Explain(explain::Explain),
    /// Write a web page on which to explore a program's tree and attributes
    Explore(explore::Explore),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp(lsp::Lsp),
}

impl Command {
    /// The source, if there is just one.
    fn input(&self) -> Option<&Input> {
        match self {
            Self::Compile(compile) => Some(&compile.input),
            Self::Run(run) => Some(&run.input),
            Self::Explain(explain) => Some(&explain.input),
            Self::Explore(explore) => Some(&explore.input),
            Self::Check(_) | Self::Lsp(_) => None,
        }
    }
}

const EXIT_STATUS: &str = "Exit status: 0 success, 1 errors in the program, \
                           2 wrong usage or failed I/O, 3 a fault at run time";
