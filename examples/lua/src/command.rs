//! The command line.

use std::ffi::OsString;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use rag_tree_sitter::Parser;
use rayon::prelude::*;
use walkdir::WalkDir;

use crate::finding::{ERROR, label};
use crate::language::*;
use crate::source::{Locator, decode};
use crate::{ast, parser, server};

const USAGE: &str = "\
usage: lua check PATH...   lint these files, and the .lua files in these folders
       lua lsp             serve an editor on standard input and output";

const FINDINGS: u8 = 1;
const TROUBLE: u8 = 2;

/// Runs the command that the process's arguments name.
#[must_use]
pub fn main() -> ExitCode {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    match &arguments[..] {
        [verb, paths @ ..] if verb == "check" && !paths.is_empty() => {
            let status = check(paths, &mut io::stdout().lock(), &mut io::stderr().lock());
            ExitCode::from(status.unwrap_or_else(|error| {
                if error.kind() != io::ErrorKind::BrokenPipe {
                    eprintln!("error: cannot write the report: {error}");
                }
                TROUBLE
            }))
        }
        [verb, rest @ ..] if verb == "lsp" && rag_lsp::are_editor_arguments(rest) => server().run(),
        [flag] if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            ExitCode::SUCCESS
        }
        _ => {
            eprintln!("{USAGE}");
            ExitCode::from(TROUBLE)
        }
    }
}

/// Lints files and folders in parallel, prints the reports in order, and gives the exit status.
///
/// # Errors
/// If a stream cannot be written to.
pub fn check(
    paths: &[impl AsRef<Path>],
    output: &mut impl Write,
    errors: &mut impl Write,
) -> io::Result<u8> {
    let files: Vec<_> = paths.iter().flat_map(|path| files(path.as_ref())).collect();
    let parser = parser();
    // One file at a time, since a few large ones may stand together.
    let files = files.into_par_iter().with_max_len(1);
    let reports: Vec<_> = files.map(|file| check_file(&mut parser.clone(), &file?)).collect();
    let mut status = 0;
    for report in reports {
        match report {
            Ok(lines) if lines.is_empty() => {}
            Ok(lines) => {
                status = status.max(FINDINGS);
                output.write_all(lines.as_bytes())?;
            }
            Err(problem) => {
                status = TROUBLE;
                writeln!(errors, "error: {problem}")?;
            }
        }
    }
    Ok(status)
}

/// A file counts whatever its name. In a folder only those of Lua do.
fn files(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let entries = WalkDir::new(path)
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| error.to_string()));
    // A broken link is reported, but a pipe would block.
    let is_lua = |path: &PathBuf| {
        path.extension().is_some_and(|it| it == "lua") && (path.is_file() || !path.exists())
    };
    entries.filter(|entry| entry.as_ref().map_or(true, is_lua)).collect()
}

fn check_file(parser: &mut Parser<ast::Chunk>, path: &Path) -> Result<String, String> {
    let name = path.display();
    let text = decode(&fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?);
    if text.len() >= u32::MAX as usize {
        return Err(format!("cannot check {name}: it has 4 GiB or more"));
    }
    let mut findings = rag_core::catch(|| findings(parser, &text))
        .map_err(|error| format!("cannot check {name}: {error}"))?;
    findings.sort();
    // Syntax errors may nest.
    findings.dedup();
    let mut locator = Locator::new(&text);
    let mut lines = String::new();
    for (offset, code, message) in findings {
        let (line, column) = locator.locate(offset);
        let code = label(code);
        writeln!(lines, "{name}:{line}:{column}: ({code}) {message}").expect("a string takes all");
    }
    Ok(lines)
}

/// A file with syntax errors gets only those, since the parser's guesses would cause others.
fn findings(parser: &mut Parser<ast::Chunk>, text: &str) -> Vec<(usize, u16, String)> {
    let tree = Tree::new(parser.parse(text));
    match parser.faults() {
        [] => tree
            .root()
            .report()
            .iter()
            .map(|it| (it.range().start, it.code, it.message.clone()))
            .collect(),
        faults => faults.iter().map(|it| (it.range.start, ERROR, it.to_string())).collect(),
    }
}
