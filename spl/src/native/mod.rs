//! Builds and runs x86_64 assembly for Linux, with the system's `cc`.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::{env, fs, io};

use tempfile::TempDir;

/// The run-time support, in GNU assembly, that every emitted file includes.
///
/// Its opening comment states the calling convention. It may stand before or behind the
/// program's own code, and leaves the assembler in the `.text` section.
pub const RUNTIME: &str = include_str!("runtime.s");

/// A program in a temporary folder, which is removed when this is dropped.
#[derive(Debug)]
pub struct Executable {
    path: PathBuf,
    folder: TempDir,
}

impl Executable {
    /// Assembles and links `assembly`, a whole file that includes [`RUNTIME`].
    ///
    /// # Errors
    ///
    /// If this is not x86_64 Linux, or `cc` is missing or fails.
    pub fn build(assembly: &str) -> Result<Self, Error> {
        if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
            return Err(Error::UnsupportedPlatform);
        }
        let folder = TempDir::with_prefix("spl-").map_err(Error::TemporaryFile)?;
        let source = folder.path().join("program.s");
        let path = folder.path().join("program");
        fs::write(&source, assembly).map_err(Error::TemporaryFile)?;
        let output = Command::new("cc")
            .arg(&source)
            .arg("-o")
            .arg(&path)
            .stdin(Stdio::null())
            .output()
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => Error::CompilerMissing,
                _ => Error::Start { program: "cc".into(), cause: error },
            })?;
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr).trim_end().to_owned();
            return Err(Error::Build { status: output.status, messages });
        }
        Ok(Self { path, folder })
    }

    /// Where the program lies, for running it with other streams or more than once.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Runs the program on this process's standard streams, and gives its exit status.
    ///
    /// # Errors
    ///
    /// If the program cannot be started, or a signal ends it.
    pub fn run(self) -> Result<u8, Error> {
        let cannot_run = |cause: io::Error| Error::Start { program: self.path.clone(), cause };
        let mut child = Command::new(&self.path).spawn().map_err(cannot_run)?;
        // Removed before the wait, so that Ctrl-C leaves nothing behind.
        drop(self.folder);
        let status = child.wait().map_err(cannot_run)?;
        status.code().and_then(|code| u8::try_from(code).ok()).ok_or(Error::Killed(status))
    }

    /// Like [`run`](Self::run), but the program takes this process's place where the system lets
    /// it. Whatever ends the process then ends the program, and this call does not return.
    ///
    /// # Errors
    ///
    /// As for `run`.
    pub fn run_in_place(self) -> Result<u8, Error> {
        #[cfg(target_os = "linux")]
        if let Ok(file) = fs::File::open(&self.path) {
            use std::os::{fd::AsRawFd, unix::process::CommandExt};

            // Nobody is left to remove the folder afterwards, so the open file is what runs.
            let open_file = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
            if open_file.exists() {
                drop(self.folder);
                let cause = Command::new(open_file).arg0("spl").exec();
                return Err(Error::Start { program: self.path, cause });
            }
        }
        self.run()
    }
}

/// Why a native program could not be built or run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This machine cannot run the code.
    #[error(
        "running the x86_64 target needs x86_64 Linux, and this is {} {}",
        env::consts::ARCH,
        env::consts::OS
    )]
    UnsupportedPlatform,
    /// There is no `cc` on the search path.
    #[error("running the x86_64 target needs `cc`, which is not on the PATH: install gcc or clang")]
    CompilerMissing,
    /// The assembly could not be saved for `cc`.
    #[error("cannot write a temporary file: {0}")]
    TemporaryFile(io::Error),
    /// `cc` or the built program could not be run.
    #[error("cannot run {program}: {cause}")]
    #[non_exhaustive]
    Start {
        /// Which of them.
        program: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// `cc` has refused the assembly.
    #[error("`cc` failed ({status}):\n{messages}")]
    #[non_exhaustive]
    Build {
        /// How it ended.
        status: ExitStatus,
        /// What it printed.
        messages: String,
    },
    /// A signal ended the program.
    #[error("the program was killed ({0})")]
    Killed(ExitStatus),
}
