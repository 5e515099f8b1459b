//! `cargo bench`: every row, then the table. `cargo bench -- --help` lists the options.

use std::process::ExitCode;

fn main() -> ExitCode {
    rag_benches::harness::main(rag_benches::rows::all())
}
