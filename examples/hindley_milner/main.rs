//! Hindley-Milner type inference, stated as rules. They are in `inference.rs`.
//!
//! | `cargo run --example hindley_milner --` | Effect |
//! |---|---|
//! | `'\f -> \x -> f (f x)'` | Prints the term's type, `(a -> a) -> a -> a`, or its first error. |
//! | `check FILE` | Prints the type of each definition, and all errors. Try `sample.hm`. |
//! | `--lsp` | Serves such files to an editor. |

mod error;
mod inference;
mod names;
mod parser;
mod server;
mod syntax;
#[cfg(test)]
mod tests;
mod ty;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use rag_core::{Handle, Options};

use self::error::{Error, Lines};
use self::lambda::*;

rag_core::language!(mod lambda = syntax::ast + names::scoping + inference::typing);

const SAMPLE: &str = r"let twice = \f -> \x -> f (f x) in (twice (\n -> n + 1) 0, twice)";
const LONGEST_TYPE: usize = 1 << 20;

/// What a command prints.
#[derive(Debug, Default, PartialEq)]
struct Report {
    types: Vec<String>,
    errors: Vec<String>,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let report = match arguments.as_slice() {
        [] => infer(SAMPLE),
        [flag, rest @ ..] if flag == "--lsp" && rag_lsp::are_editor_arguments(rest) => {
            return server::server().run();
        }
        [term] => infer(&term.to_string_lossy()),
        [command, path] if command == "check" => check_file(Path::new(path)),
        _ => {
            eprintln!("usage: hindley_milner ['TERM' | check FILE | --lsp]");
            return ExitCode::from(2);
        }
    };
    let printed = report.types.iter().try_for_each(|ty| writeln!(io::stdout(), "{ty}"));
    let printed = printed.inspect_err(|error| eprintln!("error: {error}"));
    report.errors.iter().for_each(|error| eprintln!("{error}"));
    if printed.is_ok() && report.errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn infer(term: &str) -> Report {
    match principal_type(term) {
        Ok(ty) => Report { types: vec![ty], errors: Vec::new() },
        Err(error) => Report { types: Vec::new(), errors: vec![Lines::of(term).located(&error)] },
    }
}

fn principal_type(term: &str) -> Result<String, Error> {
    let tree = Tree::new(parser::parse_term(term)?);
    if let Some(first) = errors(tree.root()).next() {
        return Err(first);
    }
    let ty: String =
        tree.root().definitions().iter().map(|it| it.ty().text(LONGEST_TYPE)).collect();
    if ty.len() > LONGEST_TYPE {
        let message = format!("the term's type is longer than {LONGEST_TYPE} characters");
        return Err(Error::new(0..0, message));
    }
    Ok(ty)
}

fn check_file(path: &Path) -> Report {
    let name = path.display();
    match std::fs::read_to_string(path) {
        Ok(text) => {
            let mut report = check(&text);
            report.errors.iter_mut().for_each(|error| *error = format!("{name}:{error}"));
            report
        }
        Err(error) => Report {
            types: Vec::new(),
            errors: vec![format!("error: cannot read {name}: {error}")],
        },
    }
}

fn check(text: &str) -> Report {
    let (program, mut mistakes) = parser::parse_file(text);
    let tree = Tree::with_options(program, Options::new().parallel(true));
    mistakes.extend(errors(tree.root()));
    mistakes.sort_by_key(|mistake| mistake.span.start);
    let lines = Lines::of(text);
    let definitions = tree.root().definitions().iter();
    Report {
        types: definitions.map(|it| format!("{} : {}", it.name(), it.ty())).collect(),
        errors: mistakes.iter().map(|mistake| lines.located(mistake)).collect(),
    }
}

fn errors(program: Program<'_>) -> impl Iterator<Item = Error> {
    let errors = program.errors().iter();
    errors.map(|(node, message)| Error::new(node.source_range().unwrap_or_default(), message))
}
