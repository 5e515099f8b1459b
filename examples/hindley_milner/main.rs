//! Hindley-Milner type inference: Algorithm W as attributes without side effects.
//!
//! `cargo run --example hindley_milner -- '\f -> \x -> f (f x)'` prints `(a -> a) -> a -> a`.
//! The rules are in `inference.rs`. A term is refused if it takes more than 500,000 types, or
//! 1,000,000 steps of the occurs check.

mod error;
mod inference;
mod notation;
mod parser;
mod substitution;
mod syntax;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use error::Error;
use notation::Notation;

rag_core::language!(mod lambda = syntax::ast + inference::algorithm_w);

const SAMPLE: &str = r"let twice = \f -> \x -> f (f x) in (twice (\n -> n + 1) 0, twice)";
const LONGEST_TYPE: usize = 1 << 20;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let term = match arguments.as_slice() {
        [] => SAMPLE.into(),
        [term] => term.to_string_lossy(),
        _ => {
            eprintln!("usage: hindley_milner ['TERM']");
            return ExitCode::from(2);
        }
    };
    let printed = principal_type(&term)
        .map_err(|error| error.located_in(&term))
        .and_then(|ty| writeln!(io::stdout(), "{ty}").map_err(|error| format!("error: {error}")));
    printed
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn principal_type(term: &str) -> Result<String, Error> {
    use lambda::*;
    let tree = Tree::new(parser::parse(term)?);
    let (substitution, ty) = tree.root().term().typing().clone()?;
    Notation::new(substitution, LONGEST_TYPE).write(ty).map_err(|_| {
        Error::new(0, format!("the term's type is longer than {LONGEST_TYPE} characters"))
    })
}
