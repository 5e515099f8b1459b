//! Dataflow analysis for SPL, added from outside its compiler.
//!
//! `cargo run --example spl_dataflow -- FILE` warns of variables that may be read before they are
//! set, and of assignments that are never read. Conditions are not evaluated, so each branch counts
//! as possible, and only `exit()` itself is known not to return.

mod control_flow;
mod flow;
#[cfg(test)]
mod tests;
mod warnings;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use spl::{Report, Source};

rag_core::language! {
    mod analysed = spl::language + control_flow::graph + flow::dataflow + warnings::lints
}

const SAMPLE: &str = include_str!("sample.spl");
/// Each loop around another costs the fixpoints one more round.
const DEEPEST_LOOP: usize = 100;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let warnings = match arguments.as_slice() {
        [] => analyse("sample.spl", SAMPLE.as_bytes()),
        [path] => analyse_file(Path::new(path)),
        _ => {
            eprintln!("usage: spl_dataflow [FILE]");
            return ExitCode::from(2);
        }
    };
    match warnings.and_then(|text| write!(io::stdout(), "{text}").map_err(plain)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(errors) => {
            eprintln!("{}", errors.trim_end());
            ExitCode::FAILURE
        }
    }
}

fn analyse_file(path: &Path) -> Result<String, String> {
    let name = path.display().to_string();
    let bytes =
        std::fs::read(path).map_err(|error| plain(format!("cannot read {name}: {error}")))?;
    analyse(&name, &bytes)
}

/// The warnings, one on each line, or else the program's errors.
fn analyse(name: &str, bytes: &[u8]) -> Result<String, String> {
    use analysed::*;
    let source = Source::decode(name, bytes).map_err(plain)?;
    let report = |errors: Vec<spl::Diagnostic>| Report::new(&source, &errors).to_text();
    let tree = Tree::new(spl::parse(source.text()).map_err(report)?);
    let errors = spl::diagnostics(tree.root(), spl::Target::default());
    if !errors.is_empty() {
        return Err(report(errors));
    }
    let line = |node: Node<'_>, message: String| {
        let at = source.position(node.source_range().map_or(0, |range| range.start as u32));
        format!("{}:{}:{}: {message}\n", spl::printable(name), at.line, at.column)
    };
    let mut statements = tree.root().descendants().filter_map(|node| node.cast::<Stmt>());
    if let Some(stmt) = statements.find(|stmt| stmt.loop_depth() > DEEPEST_LOOP) {
        return Err(line(stmt.into(), format!("error: loops nest more than {DEEPEST_LOOP} deep")));
    }
    let warnings = rag_core::catch(|| tree.root().warnings()).map_err(plain)?.iter();
    Ok(warnings
        .map(|&(var, problem)| line(var.into(), format!("warning: `{}` {problem}", var.name())))
        .collect())
}

fn plain(error: impl std::fmt::Display) -> String {
    format!("error: {error}")
}
