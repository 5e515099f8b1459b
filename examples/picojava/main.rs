//! A checker for PicoJava: classes with inheritance, nested classes and qualified names.
//!
//! `cargo run --example picojava -- FILE` lists the file's errors, and exits with 1 if it has any.
//! Without a file it shows those of `sample.pj`. The syntax is in `grammar.lalrpop`.

mod names;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

rag_core::language!(mod picojava = syntax::ast + names::name_analysis + types::type_analysis);

const SAMPLE: &str = include_str!("sample.pj");

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [] => report(Path::new("sample.pj"), SAMPLE).map(|_| ExitCode::SUCCESS),
        [path] => std::fs::read(path)
            .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
            .and_then(|bytes| report(Path::new(path), &String::from_utf8_lossy(&bytes))),
        _ => {
            eprintln!("usage: picojava [FILE]");
            return ExitCode::from(2);
        }
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).unwrap_or(ExitCode::FAILURE)
}

fn report(path: &Path, text: &str) -> io::Result<ExitCode> {
    let errors = check(text);
    errors.iter().try_for_each(|error| writeln!(io::stdout(), "{}:{error}", path.display()))?;
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The program's errors in the order of the text, each after its line and column.
fn check(text: &str) -> Vec<String> {
    let mut errors = parser::parse(text).map_or_else(|error| vec![error], semantic_errors);
    errors.sort();
    let (mut line, mut column, mut passed) = (1, 1, 0);
    let located = errors.into_iter().map(|(offset, message)| {
        for character in text[std::mem::replace(&mut passed, offset)..offset].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        format!("{line}:{column}: error: {message}")
    });
    located.collect()
}

fn semantic_errors(program: syntax::ast::Program) -> Vec<(usize, String)> {
    use picojava::*;
    let tree = Tree::new(program);
    let offset = |node: &Node<'_>| node.source_range().map_or(0, |range| range.start);
    tree.root().errors().iter().map(|(node, message)| (offset(node), message.clone())).collect()
}
