//! Compiles a program and runs it on each target.

use std::io::{self, Seek, Write};
use std::process::Command;

use spl::language::*;
use spl::machine::{self, RunError, Screen};
use spl::native::{self, Executable};

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub output: String,
    pub fault: Option<String>,
}

impl Outcome {
    /// Each byte becomes one character, so that none is lost.
    pub fn new(output: &[u8], fault: Option<&str>) -> Self {
        let output = output.iter().copied().map(char::from).collect();
        Outcome { output, fault: fault.map(String::from) }
    }
}

pub fn tree(text: &str) -> Tree {
    Tree::new(spl::parse(text).unwrap())
}

pub fn valid_tree(text: &str) -> Tree {
    let tree = tree(text);
    let program = tree.root();
    for errors in [program.name_errors(), program.type_errors(), program.layout_errors()] {
        assert_eq!(errors, &[], "in\n{text}");
    }
    tree
}

pub fn on_eco32(tree: &Tree, input: &[u8]) -> Outcome {
    let program = machine::Program::assemble(tree.root().eco32()).unwrap();
    let mut output = Vec::new();
    let fault = match program.run(input, &mut output, &mut Screen::new()) {
        Ok(()) => None,
        Err(RunError::Fault(fault)) => Some(fault.to_string()),
        Err(error) => panic!("{error}"),
    };
    Outcome::new(&output, fault.as_deref())
}

/// `None`, with a note, where native programs cannot run.
pub fn on_x86_64(tree: &Tree, input: &[u8]) -> Option<Outcome> {
    let executable = match Executable::build(tree.root().x86_64()) {
        Ok(executable) => executable,
        Err(error @ (native::Error::CompilerMissing | native::Error::UnsupportedPlatform)) => {
            note_skip(&error);
            return None;
        }
        Err(error) => panic!("{error}"),
    };
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let ended = Command::new(executable.path()).stdin(file).output().unwrap();
    let message = String::from_utf8(ended.stderr).unwrap();
    let fault = message.strip_prefix("error: ").map(str::trim_end);
    assert_eq!(ended.status.code(), Some(if fault.is_some() { 3 } else { 0 }), "{message}");
    Some(Outcome::new(&ended.stdout, fault))
}

#[track_caller]
pub fn assert_both_give(text: &str, expected: &Outcome) {
    let tree = valid_tree(text);
    assert_eq!(&on_eco32(&tree, b""), expected, "on ECO32, for\n{text:.20000}");
    if let Some(outcome) = on_x86_64(&tree, b"") {
        assert_eq!(&outcome, expected, "on x86_64, for\n{text:.20000}");
    }
}

#[track_caller]
pub fn assert_both_print(text: &str, output: &str) {
    assert_both_give(text, &Outcome::new(output.as_bytes(), None));
}

/// Once for each test, and to the stream itself, since the harness hides `eprintln!`.
fn note_skip(reason: &native::Error) {
    thread_local!(static NOTED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    if !NOTED.replace(true) {
        let test = std::thread::current();
        let note = format!("skipped x86_64 in {}: {reason}\n", test.name().unwrap_or("a test"));
        io::stderr().write_all(note.as_bytes()).unwrap();
    }
}
