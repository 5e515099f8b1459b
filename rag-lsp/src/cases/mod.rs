//! Tests that are source files.

mod case;
mod findings;
mod marks;
mod run;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, fs};

use libtest_mimic::{Arguments, Trial};
use walkdir::WalkDir;

use self::case::Case;
use crate::Server;
use crate::hooks::Hooks;
use crate::node::Served;
use crate::project::library::STACK;

/// The variable that has the expectations rewritten.
const UPDATE: &str = "UPDATE_CASES";

/// Tests that are source files, in which comments mark what holds. It needs the feature `testing`.
///
/// Give the test `harness = false` in `Cargo.toml`, and this `main`:
///
/// ```no_run
/// # #[rag_core::ast] mod ast { pub struct Program {} }
/// # rag_core::language!(mod language = ast);
/// # fn server() -> rag_lsp::Server<language::Language> { unimplemented!() }
/// fn main() -> std::process::ExitCode {
///     rag_lsp::Cases::new().folder("tests/cases", server).run()
/// }
/// ```
///
/// [The manual](https://docs.rs/rag-core/latest/rag_core/manual/testing/index.html) has the marks.
#[derive(Default)]
#[must_use]
pub struct Cases {
    trials: Vec<Trial>,
}

impl Cases {
    /// No tests yet.
    pub fn new() -> Cases {
        Cases::default()
    }

    /// Adds a test for each file in and below the folder that is not hidden. A relative path starts
    /// at the package's folder.
    pub fn folder<L: Served>(
        mut self,
        folder: impl AsRef<Path>,
        server: fn() -> Server<L>,
    ) -> Cases {
        let folder = folder.as_ref();
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let before = self.trials.len();
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
            match entry {
                Ok(entry) if entry.path().is_dir() => {}
                Ok(entry) => {
                    let path = entry.into_path();
                    self.add(&path.clone(), move || {
                        on_large_stack(move || test(path, &server().hooks))
                    });
                }
                Err(error) => self.add(folder, move || Err(error.to_string())),
            }
        }
        if self.trials.len() == before {
            self.add(folder, || Err("this folder has no files".to_owned()));
        }
        self
    }

    /// Runs the tests that the process's arguments select, as `cargo test` does.
    #[must_use]
    pub fn run(mut self) -> ExitCode {
        let (arguments, filters) = read_arguments();
        let selects = |name: &str, filter: &String| {
            if arguments.exact { name == filter } else { name.contains(filter) }
        };
        self.trials.retain(|trial| {
            filters.is_empty() || filters.iter().any(|it| selects(trial.name(), it))
        });
        libtest_mimic::run(&arguments, self.trials).exit_code()
    }

    fn add(&mut self, path: &Path, test: impl FnOnce() -> Result<(), String> + Send + 'static) {
        self.trials
            .push(Trial::test(path.display().to_string(), move || test().map_err(Into::into)));
    }
}

impl fmt::Debug for Cases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.trials.iter().map(Trial::name)).finish()
    }
}

/// The options and the filters. `cargo test` takes any number of those, and libtest-mimic only one.
fn read_arguments() -> (Arguments, Vec<String>) {
    const WITH_VALUE: [&str; 6] =
        ["--color", "--format", "--logfile", "--skip", "--test-threads", "-Z"];
    let mut options: Vec<String> = Vec::new();
    let mut filters = Vec::new();
    for argument in std::env::args() {
        let is_wanted = options.last().is_none_or(|last| WITH_VALUE.contains(&last.as_str()));
        if is_wanted || argument.starts_with('-') {
            options.push(argument)
        } else {
            filters.push(argument)
        }
    }
    (Arguments::from_iter(options), filters)
}

/// A parser gets as much as in the command.
fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(STACK, work)
}

fn test(path: PathBuf, hooks: &Hooks) -> Result<(), String> {
    let mut may_rewrite = std::env::var_os(UPDATE).is_some_and(|it| it != "0");
    loop {
        let case = Case::read(&path, hooks)?;
        let found = run::fresh(&case, hooks)?;
        let mismatches = case.mismatches(&found);
        if mismatches.is_empty() {
            return run::by_edits(&case, hooks, &found);
        }
        let Some(bytes) = case.rewritten(&found).filter(|_| may_rewrite) else {
            return Err(format!(
                "{mismatches}To accept what was found, run the test with {UPDATE}=1."
            ));
        };
        fs::write(&path, bytes).map_err(|error| format!("cannot write the file: {error}"))?;
        may_rewrite = false;
    }
}
