//! SPL's x86_64 code against the same programs in C, with bounds checks.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;

use spl::language::*;
use spl::native::{Error, Executable};
use tempfile::TempDir;

use crate::harness::{Meter, Row, Side};

pub(super) fn rows() -> Vec<Row> {
    vec![
        row("sieve", include_str!("../../../spl/programs/sieve.spl")),
        row("queens", include_str!("../../../spl/programs/queens.spl")),
        row("matrix", include_str!("../../../spl/programs/matrix.spl")),
    ]
}

fn missing_toolchain() -> Option<String> {
    let error = build_spl("proc main() {}").err()?;
    matches!(error, Error::CompilerMissing | Error::UnsupportedPlatform).then(|| error.to_string())
}

/// Both builds of one program, and what they must print.
struct Builds {
    spl: Executable,
    c: PathBuf,
    output: String,
    _c_folder: TempDir,
}

fn row(name: &'static str, text: &'static str) -> Row {
    let builds = Rc::new(LazyCell::new(move || build_both(name, text)));
    let side = |program: fn(&Builds) -> &Path| {
        let builds = Rc::clone(&builds);
        move || -> Side {
            Box::new(move |meter: &mut Meter| {
                let path = program(&builds);
                assert_eq!(meter.time(|| output_of(&mut Command::new(path))), builds.output);
            })
        }
    };
    let ours = side(|builds| builds.spl.path());
    let rival = side(|builds| &builds.c);
    Row::new(format!("native/{name}"), ours, "C by cc -O0", rival).unless(missing_toolchain)
}

fn build_both(name: &str, text: &str) -> Builds {
    let folder = TempDir::new().expect("a temporary folder can be made");
    let c = folder.path().join(name);
    let source = format!("{}/native/{name}.c", env!("CARGO_MANIFEST_DIR"));
    output_of(Command::new("cc").args(["-O0", "-fwrapv", &source, "-o"]).arg(&c));
    let spl = build_spl(text).unwrap_or_else(|error| panic!("{error}"));
    Builds { spl, output: output_of(&mut Command::new(&c)), c, _c_folder: folder }
}

fn build_spl(text: &str) -> Result<Executable, Error> {
    let tree = Tree::new(spl::parse(text).expect("the program is valid"));
    Executable::build(tree.root().x86_64())
}

fn output_of(command: &mut Command) -> String {
    let ended = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(ended.status.success(), "{command:?}: {}", String::from_utf8_lossy(&ended.stderr));
    String::from_utf8_lossy(&ended.stdout).into_owned()
}
