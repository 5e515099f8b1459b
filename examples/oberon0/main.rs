//! A checker for Oberon-0 in five levels. Each of `l0` to `l4` is a crate that extends the earlier.
//!
//! `cargo run --example oberon0 -- FILE` lists the file's errors, and exits with 1 if it has any.
//! Without a file it shows those of `sample.ob`. `check PATH…` shows errors with their lines.
//! With `--lsp` it is a language server.

mod parser;
mod server;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use oberon_l4::language::*;

use self::server::server;

const SAMPLE: &str = include_str!("sample.ob");

fn main() -> ExitCode {
    let outcome = match std::env::args_os().skip(1).collect::<Vec<_>>().as_slice() {
        [flag, rest @ ..] if flag == "--lsp" && rag_lsp::are_editor_arguments(rest) => {
            return server().run();
        }
        [verb, _, ..] if verb == "check" => return rag_lsp::main(server),
        [] => report(SAMPLE).map(|_| ExitCode::SUCCESS),
        [path] => std::fs::read(path)
            .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
            .and_then(|bytes| report(&String::from_utf8_lossy(&bytes))),
        _ => {
            eprintln!("usage: oberon0 [FILE], oberon0 check PATH..., or oberon0 --lsp");
            return ExitCode::from(2);
        }
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).unwrap_or(ExitCode::from(2))
}

fn report(text: &str) -> io::Result<ExitCode> {
    let errors = check(text);
    let mut out = io::stdout().lock();
    errors.iter().try_for_each(|error| writeln!(out, "{error}"))?;
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Each error as `LINE:COLUMN: message`, in the order of the text.
fn check(text: &str) -> Vec<String> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let text = &text.replace("\r\n", "\n").replace('\r', "\n");
    let mut errors = match parser::parse(text) {
        Ok(program) => {
            let place = |node: &Node<'_>| node.source_range().unwrap_or_default().start;
            let tree = Tree::new(program);
            tree.root()
                .errors()
                .iter()
                .map(|(node, message)| (place(node), message.clone()))
                .collect()
        }
        Err(error) => vec![error],
    };
    errors.sort_by_key(|&(offset, _)| offset);
    let mut passed = 0;
    let mut line = 1;
    let mut column = 1;
    let located = |(offset, message): (usize, String)| {
        for letter in text[std::mem::replace(&mut passed, offset)..offset].chars() {
            (line, column) = if letter == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        format!("{line}:{column}: {message}")
    };
    errors.into_iter().map(located).collect()
}
