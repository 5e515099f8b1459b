//! Runs cargo in a folder of generated or copied crates.

use std::error::Error;
use std::io::Seek;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The checkout that this program was built from.
pub fn checkout() -> Result<PathBuf> {
    Ok(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?)
}

pub struct Outcome {
    pub printed: String,
    /// Processor time on Linux, and elapsed time elsewhere.
    pub time: Duration,
}

/// Runs it on one package, with the settings that a new project has.
pub fn cargo(directory: &Path, arguments: &[&str], package: &str) -> Result<Outcome> {
    let mut messages = tempfile::tempfile()?;
    let start = Instant::now();
    let mut child = Command::new(env!("CARGO"))
        .args(arguments)
        .args(["--quiet", "--package", package, "--target-dir", "target"])
        // A compiler cache would make every build after the first one free.
        .env("RUSTC_WRAPPER", "")
        .env("CARGO_PROFILE_DEV_DEBUG", "true")
        .env("CARGO_PROFILE_DEV_INCREMENTAL", "true")
        .current_dir(directory)
        .stdout(Stdio::piped())
        .stderr(messages.try_clone()?)
        .spawn()?;
    let printed = std::io::read_to_string(child.stdout.take().ok_or("cargo has no output")?)?;
    let (has_succeeded, time) = finish(child, start)?;
    if !has_succeeded {
        messages.rewind()?;
        let messages = std::io::read_to_string(messages)?;
        let command = arguments.join(" ");
        return Err(
            format!("`cargo {command}` failed on the crate `{package}`:\n{messages}").into()
        );
    }
    Ok(Outcome { printed, time })
}

#[cfg(target_os = "linux")]
fn finish(child: Child, _: Instant) -> Result<(bool, Duration)> {
    let usage = rag_benches::harness::child::usage(child);
    Ok((usage.has_succeeded, usage.processor_time))
}

#[cfg(not(target_os = "linux"))]
fn finish(mut child: Child, start: Instant) -> Result<(bool, Duration)> {
    Ok((child.wait()?.success(), start.elapsed()))
}
