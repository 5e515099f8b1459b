//! The checker, as its users meet it.

mod bad_input;
#[path = "../../../../rag-lsp/tests/server/client.rs"]
mod client;
mod command;
mod server;

use std::fs;

use rag_go::Toolchain;
use rag_go::command::{Run, Verb};
use tempfile::TempDir;

/// A folder with these files. Go is installed in its `root`, and has `path` and `cache` too.
struct Disk(TempDir);

impl Disk {
    fn new<Bytes: AsRef<[u8]>>(files: &[(&str, Bytes)]) -> Disk {
        let folder = TempDir::with_prefix("go").unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        Disk(folder)
    }

    fn toolchain(&self) -> Toolchain {
        let [goroot, gopath, cache] = ["root", "path", "cache"].map(|it| self.0.path().join(it));
        Toolchain { goroot: Some(goroot), gopath: vec![gopath], module_cache: Some(cache) }
    }

    /// The lines and then the complaints of a command in the folder `work`, with short paths.
    fn run(&self, verb: Verb, patterns: &[&str]) -> Vec<String> {
        let patterns = Vec::from_iter(patterns.iter().map(|it| it.to_string()));
        let report =
            Run::new(&patterns, &self.0.path().join("work"), &self.toolchain(), false).report(verb);
        let top = format!("{}/", self.0.path().display());
        report.lines.iter().chain(&report.complaints).map(|it| it.replace(&top, "")).collect()
    }
}

fn check(text: impl AsRef<[u8]>) -> Vec<String> {
    Disk::new(&[("work/a.go", text)]).run(Verb::Check, &["."])
}
