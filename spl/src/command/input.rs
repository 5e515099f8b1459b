//! Reads the source file.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rag_core::{Language, Options, Tree};
use same_file::Handle;
use spl::{Source, SourceError, ast, printable};

use super::failure::Failure;
use super::memory;

#[derive(clap::Args)]
pub struct Input {
    /// The program's source, or `-` for standard input
    file: PathBuf,
}

impl Input {
    pub fn new(file: PathBuf) -> Self {
        Self { file }
    }

    /// The file, unless it is standard input.
    pub fn path(&self) -> Option<&Path> {
        (self.file.as_os_str() != "-").then_some(&self.file)
    }

    /// Whether its name says that it holds assembly.
    pub fn is_assembly(&self) -> bool {
        self.file.extension().is_some_and(|it| it.eq_ignore_ascii_case("s"))
    }

    /// What diagnostics call the source.
    pub fn name(&self) -> String {
        self.path().map_or("<stdin>".into(), Path::to_string_lossy).into_owned()
    }

    pub fn read(&self) -> Result<Source, Failure> {
        self.decode(&self.read_bytes()?)
    }

    pub fn read_bytes(&self) -> Result<Vec<u8>, Failure> {
        let Some(path) = self.path() else { return self.read_up_to_limit(io::stdin().lock(), 0) };
        let metadata = fs::metadata(path).map_err(|error| self.cannot_read(error))?;
        if metadata.is_dir() {
            return Err(self.cannot_read("it is a folder, not a file"));
        }
        if metadata.len() > Source::MAX_BYTES as u64 {
            return Err(Failure::too_large(self.name()));
        }
        let file = File::open(path).map_err(|error| self.cannot_read(error))?;
        self.read_up_to_limit(file, metadata.len() as usize)
    }

    pub fn decode(&self, bytes: &[u8]) -> Result<Source, Failure> {
        Source::decode(self.name(), bytes).map_err(|error| match error {
            SourceError::TooLarge => Failure::too_large(self.name()),
            _ => self.cannot_read(error),
        })
    }

    /// Whether the source is the regular file `other`, under whatever name.
    pub fn is_stored_in(&self, other: &Handle) -> bool {
        let own = match self.path() {
            Some(path) => regular_file(path),
            None => Handle::stdin().ok(),
        };
        own.as_ref() == Some(other)
    }

    /// A stream has no size to ask for, and may have no end.
    fn read_up_to_limit(&self, stream: impl Read, expected: usize) -> Result<Vec<u8>, Failure> {
        memory::watch_if_scarce(expected);
        let mut bytes = Vec::with_capacity(expected);
        let mut limited = stream.take(Source::MAX_BYTES as u64 + 1);
        limited.read_to_end(&mut bytes).map_err(|error| self.cannot_read(error))?;
        memory::watch_if_scarce(bytes.len());
        Ok(bytes)
    }

    fn cannot_read(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::Trouble(format!("cannot read {}: {cause}", printable(&self.name())))
    }
}

/// The tree of `source`. Syntax errors are shown.
pub fn parse<L>(source: &Source, options: Options) -> Result<Tree<L>, Failure>
where
    L: for<'t> Language<Ast = ast::Program, Root<'t> = ast::node::Program<'t>>,
{
    spl::parse_tree(source.text(), options).map_err(|errors| Failure::rejected(source, &errors))
}

/// The identity of a regular file. Nothing else is opened, since opening a pipe would wait.
pub fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}
