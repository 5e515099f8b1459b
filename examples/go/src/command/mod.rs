//! `go check`, `go facts` and `go lsp`.

mod patterns;
mod sources;

use std::collections::BTreeSet;
use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use rayon::prelude::*;

use self::patterns::expand;
use self::sources::Sources;
use crate::facts::{self, Places};
use crate::prelude::*;
use crate::syntax::ast;
use crate::workspace::{self, Toolchain};

const USAGE: &str = "usage: go check PACKAGE... | go facts PACKAGE... | go lsp
A package is an import path, or a folder that starts with `.` or `/`.
With `/...` it stands for all below it too.";

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Check,
    Facts,
}

/// What a run prints. Its status is 2 if it has complaints, and else 1 if a check has found errors.
#[derive(Debug)]
pub struct Report {
    pub lines: Vec<String>,
    pub complaints: Vec<String>,
}

pub fn main() -> ExitCode {
    let arguments =
        Vec::from_iter(env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()));
    let (verb, patterns) = match arguments.split_first().map(|(verb, rest)| (verb.as_str(), rest)) {
        Some(("lsp", rest)) if rag_lsp::are_editor_arguments(rest) => {
            return crate::server::new(Toolchain::from_environment()).run();
        }
        Some(("check", rest @ [_, ..])) => (Verb::Check, rest),
        Some(("facts", rest @ [_, ..])) => (Verb::Facts, rest),
        Some(("--help" | "-h", _)) => {
            return ExitCode::from(u8::from(writeln!(io::stdout(), "{USAGE}").is_err()));
        }
        _ => return fail(USAGE),
    };
    let folder = env::current_dir().unwrap_or_default();
    let run = Run::new(patterns, &folder, &Toolchain::from_environment(), false);
    let Report { lines, complaints } = run.report(verb);
    // The process ends here, which frees the tree faster.
    std::mem::forget(run);
    let mut output = io::BufWriter::new(io::stdout().lock());
    match lines.iter().try_for_each(|line| writeln!(output, "{line}")).and_then(|()| output.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            fail(&format!("cannot write: {error}"))
        }
        _ if !complaints.is_empty() => fail(&complaints.join("\n")),
        _ => ExitCode::from(u8::from(verb == Verb::Check && !lines.is_empty())),
    }
}

fn fail(message: &str) -> ExitCode {
    _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(2)
}

/// The packages that some arguments name, with their files parsed.
pub struct Run {
    tree: Tree,
    sources: Arc<Sources>,
    /// Each with whether it is named itself, and not by `...`.
    folders: Vec<(PathBuf, bool)>,
    complaints: Vec<String>,
}

impl Run {
    /// Relative patterns start at `folder`.
    pub fn new(patterns: &[String], folder: &Path, toolchain: &Toolchain, is_tracked: bool) -> Run {
        let options = |users| {
            toolchain.clone().into_options(rag_lsp::inputs::on_disk(users, Default::default()))
        };
        let outside = Tree::with_options(ast::Project::default(), options(vec![folder.to_owned()]));
        let mut folders = Vec::new();
        let mut complaints = Vec::new();
        for pattern in patterns.iter().filter(|it| *it != "unsafe") {
            match expand(pattern, folder, outside.root()) {
                Ok(found) => folders.extend(found),
                Err(complaint) => complaints.push(format!("{pattern}: {complaint}")),
            }
        }
        let checked = BTreeSet::from_iter(folders.iter().map(|(folder, _)| folder.as_path()));
        let apart = checked
            .iter()
            .filter(|it| !it.starts_with(folder) && !workspace::is_library(outside.root(), it));
        let users = [folder].iter().chain(apart).map(PathBuf::from).collect();
        let paths = checked.iter().flat_map(|it| outside.root().package_in(it).paths()).cloned();
        let (tree, sources) = Sources::tree(paths.collect(), options(users).tracking(is_tracked));
        Run { tree, sources, folders, complaints }
    }

    pub fn report(&self, verb: Verb) -> Report {
        let root = self.tree.root();
        let outcomes = self.folders.par_iter().with_max_len(1).map(|(folder, is_named)| {
            let outcome = rag_core::catch(|| {
                examine(verb, root.package_in(folder), *is_named, &self.sources)
            });
            outcome
                .unwrap_or_else(|error| Err(error.to_string()))
                .map_err(|it| format!("{}: {it}", folder.display()))
        });
        let mut report = Report { lines: Vec::new(), complaints: self.complaints.clone() };
        for outcome in outcomes.collect::<Vec<_>>() {
            match outcome {
                Ok(lines) => report.lines.extend(lines),
                Err(complaint) => report.complaints.push(complaint),
            }
        }
        report
    }
}

/// A package with syntax errors reports only those, and only the first of each file.
fn examine(
    verb: Verb,
    package: Package<'_>,
    is_named: bool,
    sources: &Sources,
) -> Result<Vec<String>, String> {
    let mut files = Vec::new();
    for path in package.paths() {
        match rag_core::load::<File<'_>>(package, path) {
            Ok(file) => files.extend(file.is_built().then_some((path, file))),
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::IsADirectory | io::ErrorKind::NotFound
                ) => {}
            Err(error) => return Err(format!("cannot read {}: {error}", path.display())),
        }
    }
    if files.is_empty() && is_named {
        return Err("there are no Go files for linux/amd64".into());
    }
    let places = Places::default();
    if verb == Verb::Facts {
        let mut lines =
            Vec::from_iter(files.iter().flat_map(|(_, file)| facts::of_file(*file, &places)));
        lines.sort();
        return Ok(lines);
    }
    let mut lines = Vec::from_iter(files.iter().filter_map(|(path, _)| {
        let error = sources.first_error(path)?;
        Some(format!(
            "{}: syntax error: {}",
            places.of(path, error.span.start as usize),
            error.message
        ))
    }));
    if lines.is_empty() {
        for (path, file) in files {
            let mut errors = Vec::from_iter(
                file.reported().into_iter().map(|error| (error.range().start, &error.message)),
            );
            errors.sort();
            lines.extend(
                errors.iter().map(|(at, message)| format!("{}: {message}", places.of(path, *at))),
            );
        }
    }
    Ok(lines)
}
