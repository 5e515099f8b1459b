use std::fs;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const PRINTS_42: &str = "proc main() { printi(42); }\n";

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn outcome(status: i32, out: &str, err: &str) -> Outcome {
    Outcome { status, out: out.to_owned(), err: err.to_owned() }
}

pub fn spl(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spl"));
    command.args(args).current_dir(env!("CARGO_MANIFEST_DIR")).stdin(Stdio::null());
    command
}

pub fn finish(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let out = text(&output.stdout);
    let err = text(&output.stderr);
    let status = output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status));
    Outcome { status, out, err }
}

pub fn with_input(args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_ref()).unwrap();
    file.rewind().unwrap();
    finish(spl(args).stdin(file))
}

pub fn json_diagnostics(text: &str) -> Vec<Value> {
    let checked = with_input(&["check", "--format", "json", "-"], text);
    let report: Value = serde_json::from_str(&checked.out).unwrap();
    let diagnostics = report["diagnostics"].as_array().unwrap().clone();
    assert_eq!((checked.status, &*checked.err), (i32::from(!diagnostics.is_empty()), ""));
    diagnostics
}

/// The targets that can run here.
pub fn targets() -> &'static [&'static str] {
    let has_cc = Command::new("cc").arg("--version").output().is_ok();
    if has_cc && cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        return &["eco32", "x86_64"];
    }
    // Written to the stream itself, since the harness hides `eprintln!`.
    io::stderr().write_all(b"skipped the x86_64 target: it needs x86_64 Linux and `cc`\n").unwrap();
    &["eco32"]
}

pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension() == Some("spl".as_ref())).collect();
    assert!(paths.len() >= 5, "{folder}");
    paths
}

/// A scratch folder in which the command runs.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = spl(args);
        command.current_dir(self.0.path());
        command
    }

    pub fn spl(&self, args: &[&str]) -> Outcome {
        finish(&mut self.command(args))
    }
}
