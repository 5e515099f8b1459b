//! SPL's name and type analysis once more, stated as binders and inference rules. It shares the
//! parser and the AST with the `spl` crate, and none of its aspects.
//!
//! `cargo run --example spl_by_rules [FILE]` lists the errors in an SPL file, or in a sample.

mod names;
#[cfg(test)]
mod tests;
mod types;

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use rag_core::Handle;
use spl::{Report, Source, printable};

use self::by_rules::*;

rag_core::language!(mod by_rules = spl::ast + names::name_rules + types::type_rules);

const SAMPLE: &str = "\
type row = array [3] of int;

proc main() {
  var r: row;
  var n: int;
  r[0] := n[r];
  printi(missing[1] + 1);
  readi(n < 1);
}
";

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let (path, None) = (arguments.next(), arguments.next()) else {
        eprintln!("usage: spl_by_rules [FILE]");
        return ExitCode::from(2);
    };
    let name = path.as_ref().map_or("sample".into(), |path| path.to_string_lossy());
    let mut bytes = Vec::new();
    let read = match &path {
        Some(path) => File::open(path)
            .and_then(|file| file.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)),
        None => SAMPLE.as_bytes().read_to_end(&mut bytes),
    };
    match read.map_err(Into::into).and_then(|_| check(&name, &bytes, &mut io::stdout().lock())) {
        // The sample is there to show errors.
        Ok(is_correct) if is_correct || path.is_none() => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{}: {error}", printable(&name));
            ExitCode::from(2)
        }
    }
}

/// Writes a line for each error, and says whether there were none.
fn check(name: &str, bytes: &[u8], out: &mut impl Write) -> Result<bool, Box<dyn Error>> {
    let source = Source::decode(name, bytes)?;
    let tree = match spl::parse(source.text()) {
        Ok(program) => Tree::new(program),
        Err(errors) => {
            write!(out, "{}", Report::new(&source, &errors).to_text())?;
            return Ok(false);
        }
    };
    let program = tree.root();
    let errors = program.name_errors().iter().chain(program.type_errors());
    let mut errors: Vec<_> = errors
        .map(|error| (error.node.source_range().unwrap_or_default().start, error.code))
        .collect();
    errors.sort_unstable();
    for &(start, code) in &errors {
        let at = source.position(u32::try_from(start)?);
        writeln!(out, "{}:{}:{}: {code} {code:?}", printable(name), at.line, at.column)?;
    }
    Ok(errors.is_empty())
}
