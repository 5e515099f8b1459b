//! The ways in which a command ends early, and their exit statuses.

use std::fmt::Display;
use std::io;

use spl::machine::RunError;
use spl::{Diagnostic, Source, SourceError, printable};

use super::terminal;

#[derive(Clone, PartialEq, Eq)]
pub enum Failure {
    /// The program has errors, and they have been shown.
    Rejected,
    /// The source of this name is too large to be read.
    TooLarge(String),
    /// Wrong usage, or failed input or output.
    Trouble(String),
    /// The running program did something that has no meaning.
    Fault(String),
    /// Nobody reads the output any more.
    ClosedPipe,
    /// A native program has said for itself why it ended with this status.
    Status(u8),
}

impl Failure {
    /// Shows the errors of a program.
    pub fn rejected(source: &Source, diagnostics: &[Diagnostic]) -> Self {
        terminal::show_diagnostics(source, diagnostics);
        Self::Rejected
    }

    pub fn trouble(message: impl Display) -> Self {
        Self::Trouble(message.to_string())
    }

    /// `name` must be printable.
    pub fn cannot_write(name: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Trouble(format!("cannot write {name}: {error}")),
        }
    }

    /// Says what has not been said yet, and gives the exit status.
    pub fn report(self) -> u8 {
        match &self {
            Self::TooLarge(name) => {
                let (code, cause) = (spl::Code::LimitExceeded, SourceError::TooLarge);
                terminal::say(format_args!("error[{code}]: {}: {cause}", printable(name)));
            }
            Self::Trouble(message) | Self::Fault(message) => {
                terminal::say(format_args!("error: {message}"));
            }
            Self::Rejected | Self::ClosedPipe | Self::Status(_) => {}
        }
        match self {
            Self::ClosedPipe => 0,
            Self::Rejected | Self::TooLarge(_) => 1,
            Self::Trouble(_) => 2,
            Self::Fault(_) => 3,
            Self::Status(status) => status,
        }
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Fault(fault) => Self::Fault(fault.to_string()),
            RunError::Output(error) => Self::cannot_write("the output", &error),
            other => Self::trouble(other),
        }
    }
}
