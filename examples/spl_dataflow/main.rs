//! SPL's dataflow analysis, used as a library. Its aspects are `control_flow`, `dataflow` and
//! `warnings` in `spl/src/aspects`.
//!
//! `cargo run --example spl_dataflow -- FILE` warns of variables that may be read before they are
//! set, and of assignments that are never read, one on each line.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use spl::{Code, Position, Report, Source};

const SAMPLE: &str = include_str!("sample.spl");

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
    let source = Source::decode(name, bytes).map_err(plain)?;
    let report = |errors: Vec<spl::Diagnostic>| Report::new(&source, &errors).to_text();
    let tree = spl::linted::Tree::new(spl::parse(source.text()).map_err(report)?);
    let errors = spl::diagnostics(tree.root(), spl::Target::default());
    if !errors.is_empty() {
        return Err(report(errors));
    }
    let of_flow = spl::warnings(&tree).into_iter().filter(|warning| warning.code != Code::Unused);
    let lines = of_flow.map(|warning| {
        let Position { line, column } = source.position(warning.span.start);
        format!("{}:{line}:{column}: warning: {}\n", spl::printable(name), warning.message)
    });
    Ok(lines.collect())
}

fn plain(error: impl std::fmt::Display) -> String {
    format!("error: {error}")
}

#[cfg(test)]
mod tests {
    use super::analyse;

    #[test]
    fn the_sample_has_two_slips() {
        let expected = "s:6:3: warning: `next` is assigned a value that is never read\n\
        s:10:16: warning: `largest` may be read before it is set\n\
        s:13:10: warning: `largest` may be read before it is set\n";
        assert_eq!(analyse("s", super::SAMPLE.as_bytes()).unwrap(), expected);
    }

    #[test]
    fn a_program_with_errors_gets_only_those() {
        let errors = |text: &str| analyse("t", text.as_bytes()).unwrap_err();
        assert!(errors("proc main() { x := ; }").contains("E100"));
        let undefined = errors("proc main() { var y: int; x := y; }");
        assert!(undefined.contains("E101") && !undefined.contains("warning"), "{undefined}");
        assert!(errors("").contains("E125"));
        assert!(errors("\0\0\0\x01\x02\x03\0").contains("binary"));
        assert!(super::analyse_file("no such file".as_ref()).unwrap_err().contains("cannot read"));
    }
}
