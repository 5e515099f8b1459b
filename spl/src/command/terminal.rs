//! What the command tells its user, on standard error.
//!
//! A failure to write there is ignored: there is nowhere left to report it.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use spl::{Diagnostic, Report, Source, printable};

/// Writes a line, and tells whether that worked.
pub fn say(line: impl Display) -> bool {
    io::stderr().write_all(format!("{line}\n").as_bytes()).is_ok()
}

pub fn show_diagnostics(source: &Source, diagnostics: &[Diagnostic]) {
    let text = Report::new(source, diagnostics).with_color(has_color()).to_text();
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Only a tree that is profiled has one.
pub fn show_profile(profile: Option<impl Display>) {
    if let Some(profile) = profile {
        say(profile.to_string().trim_end());
    }
}

/// A path as it is safe to show.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

fn has_color() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|value| value != "dumb")
}
