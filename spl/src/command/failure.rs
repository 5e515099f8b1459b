//! The ways in which a command ends early, and their exit statuses.

use std::fmt::Display;
use std::io;

use rag_core::ErrorKind;
use spl::{Diagnostic, Source, SourceError, printable};

use super::terminal;

#[derive(Clone, PartialEq, Eq)]
pub enum Failure {
    /// The program has errors, and they have been shown.
    Rejected,
    /// The source of this name is past a limit as a whole.
    PastLimit { name: String, cause: String },
    /// Wrong usage, or failed input or output.
    Trouble(String),
    /// The running program did something that has no meaning.
    Fault(String),
    /// Nobody reads the output any more.
    ClosedPipe,
    /// The reason for this status has been given.
    Status(u8),
}

impl Failure {
    /// Shows the errors of a program.
    pub fn rejected(source: &Source, diagnostics: &[Diagnostic]) -> Self {
        terminal::show_diagnostics(source, diagnostics);
        Self::Rejected
    }

    pub fn too_large(name: String) -> Self {
        Self::PastLimit { name, cause: SourceError::TooLarge.to_string() }
    }

    /// The engine has refused the source `name`.
    pub fn of_engine(error: &rag_core::Error, name: String) -> Self {
        match error.kind() {
            ErrorKind::TooManyNodes | ErrorKind::TooDeep => {
                let cause = error.to_string().lines().next().unwrap_or_default().to_owned();
                Self::PastLimit { name, cause }
            }
            _ => Self::trouble(error),
        }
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
            Self::PastLimit { name, cause } => {
                terminal::say(past_limit(name, cause));
            }
            Self::Trouble(message) | Self::Fault(message) => {
                terminal::say(format_args!("error: {message}"));
            }
            Self::Rejected | Self::ClosedPipe | Self::Status(_) => {}
        }
        match self {
            Self::ClosedPipe => 0,
            Self::Rejected | Self::PastLimit { .. } => 1,
            Self::Trouble(_) => 2,
            Self::Fault(_) => 3,
            Self::Status(status) => status,
        }
    }
}

/// The line for an E097 that has no place to point at.
pub fn past_limit(name: &str, cause: &str) -> String {
    format!("error[{}]: {}: {cause}", spl::Code::LimitExceeded, printable(name))
}
