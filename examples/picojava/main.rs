//! A checker for PicoJava: classes with inheritance, nested classes and qualified names.
//!
//! `cargo run --example picojava -- FILE` lists the file's errors, and exits with 1 if it has any.
//! Without a file it shows those of `sample.pj`. The syntax is in `grammar.lalrpop`.
//!
//! With `--explore` before the file it prints a web page of the tree and its attributes instead.
//! `check PATH…` shows errors with their lines. With `--lsp` it is a language server.
//!
//! The language is that of JastAdd's example of this name, with these differences:
//!
//! - The braces around a program may be left out, and the body of a `while` may be a block.
//! - The name of a superclass may be qualified.
//! - A name is made of ASCII letters, digits and `_`. The original has any letter, and no `_`.
//! - It is an error to declare a name twice in a block, to extend `boolean`, to use a variable as a
//!   type, or to use a class as a variable.
//! - One mistake gives one error, so what depends on a class in error is not checked.
//! - A program has at most 4 MiB.

mod names;
mod parser;
mod server;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use rag_core::inspect::Explorer;
use rag_lsp::are_editor_arguments;

rag_core::language!(mod picojava = syntax::ast + names::name_analysis + types::type_analysis);

const SAMPLE: &str = include_str!("sample.pj");

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).peekable();
    let explores = arguments.next_if(|first| first == "--explore").is_some();
    let show = if explores { explore } else { report };
    let outcome = match arguments.collect::<Vec<_>>().as_slice() {
        [flag, rest @ ..] if flag == "--lsp" && !explores && are_editor_arguments(rest) => {
            return server::server().run();
        }
        [verb, _, ..] if verb == "check" && !explores => return rag_lsp::main(server::server),
        [] => show(Path::new("sample.pj"), SAMPLE).map(|_| ExitCode::SUCCESS),
        [path] => std::fs::read(path)
            .map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
            .and_then(|bytes| show(Path::new(path), &String::from_utf8_lossy(&bytes))),
        _ => {
            eprintln!(
                "usage: picojava [--explore] [FILE], picojava check PATH..., or picojava --lsp"
            );
            return ExitCode::from(2);
        }
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).unwrap_or(ExitCode::FAILURE)
}

fn explore(path: &Path, text: &str) -> io::Result<ExitCode> {
    use picojava::*;
    let tree = match parser::parse(text) {
        Ok(program) => Tree::new(program),
        Err(error) => {
            eprintln!("{}:{}", path.display(), located(text, vec![error]).concat());
            return Ok(ExitCode::FAILURE);
        }
    };
    let mut explorer = Explorer::new(tree.root(), text).title(path.to_string_lossy());
    for (node, message) in tree.root().errors() {
        explorer = explorer.error(node.source_range().unwrap_or_default(), message);
    }
    io::stdout().write_all(explorer.html().as_bytes()).map(|()| ExitCode::SUCCESS)
}

fn report(path: &Path, text: &str) -> io::Result<ExitCode> {
    let errors = check(text);
    errors.iter().try_for_each(|error| writeln!(io::stdout(), "{}:{error}", path.display()))?;
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn check(text: &str) -> Vec<String> {
    located(text, parser::parse(text).map_or_else(|error| vec![error], semantic_errors))
}

/// The errors in the order of the text, each after its line and column.
fn located(text: &str, mut errors: Vec<(usize, String)>) -> Vec<String> {
    errors.sort();
    let mut line = 1;
    let mut column = 1;
    let mut passed = 0;
    let mut previous = '\n';
    let located = errors.into_iter().map(|(offset, message)| {
        for character in text[std::mem::replace(&mut passed, offset)..offset].chars() {
            (line, column) = match (std::mem::replace(&mut previous, character), character) {
                ('\r', '\n') | (_, '\u{feff}') => (line, column),
                (_, '\r' | '\n') => (line + 1, 1),
                _ => (line, column + 1),
            };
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
