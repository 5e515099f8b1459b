//! `spl lsp`

use std::process::ExitCode;

use super::failure::Failure;

#[derive(clap::Args)]
pub struct Lsp {
    /// Has no effect. Some editors pass it
    #[arg(long)]
    stdio: bool,
    /// End when this process does
    // The server finds it among the arguments.
    #[arg(long = "clientProcessId", value_name = "NUMBER")]
    client_process: Option<u32>,
}

impl Lsp {
    pub fn execute(&self) -> Result<(), Failure> {
        if spl::server().run() == ExitCode::SUCCESS { Ok(()) } else { Err(Failure::Status(1)) }
    }
}
