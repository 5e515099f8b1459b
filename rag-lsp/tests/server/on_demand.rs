//! When a server that loads on demand parses a file, and on which threads.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use rag_lsp::{Diagnostic, Parsed, Server, Source};
use serde_json::json;
use tempfile::TempDir;

use self::language::*;
use crate::client::{Client, list, uri_of};

const FILES: usize = 300;

/// A file is a row of words, each of which names a file beside it.
#[rag_core::ast(regions(File))]
mod ast {
    pub struct Project {
        pub files: Vec<File>,
    }
    pub struct File {
        pub name: String,
        pub words: Vec<Word>,
    }
    pub struct Word {
        pub name: String,
        #[span]
        pub span: std::ops::Range<usize>,
    }
}

#[rag_core::aspect(ast)]
mod imports {
    impl Word {
        #[syn]
        fn file(self) -> Option<File> {
            let path = rag_core::path_of(self)?.with_file_name(format!("{}.row", self.name()));
            rag_core::load(self, path).ok()
        }
    }
}

rag_core::language!(mod language = ast + imports);

type Parses = Arc<Mutex<Vec<(String, ThreadId)>>>;

/// File `f7` names `f8`, and so on. The last one names one that is missing.
fn start(checks_all: bool, pause: Duration) -> (Client, String, Parses, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..FILES {
        std::fs::write(folder.path().join(format!("f{number}.row")), format!("f{}", number + 1))
            .unwrap();
    }
    let parses = Parses::default();
    let log = Arc::clone(&parses);
    let parse = move |source: Source<'_>| {
        let name = source.path.file_stem().unwrap().to_str().unwrap().to_owned();
        log.lock().unwrap().push((name.clone(), thread::current().id()));
        thread::sleep(pause);
        let word = ast::Word { name: source.text.into(), span: 0..source.text.len() };
        Parsed::from(Ok(ast::File { name, words: vec![word] }))
    };
    let client = Client::in_memory(move |input, output| {
        let server = Server::<Language>::on_demand("rows", "row", parse, || ast::Project {
            files: Vec::new(),
        })
        .declarations::<File>(|file| file.name().clone())
        .uses::<Word, File>(|word| word.name().clone(), |word| word.file());
        let server = match checks_all {
            true => server.workspace_diagnostics::<File>(|file, _| errors(file)),
            false => server.diagnostics::<File>(|file, _| errors(file)),
        };
        server.serve(input, output)
    });
    let root = uri_of(folder.path());
    let capabilities = json!({ "window": { "workDoneProgress": true } });
    (
        client.initialized(json!({ "rootUri": root, "capabilities": capabilities })),
        root,
        parses,
        folder,
    )
}

fn errors(file: File<'_>) -> Vec<Diagnostic> {
    let missing = file.words().iter().filter(|word| word.file().is_none());
    missing.map(|word| Diagnostic::error(word.span().clone(), "missing")).collect()
}

fn names(parses: &Parses) -> Vec<String> {
    parses.lock().unwrap().drain(..).map(|(name, _)| name).collect()
}

#[test]
fn a_file_is_parsed_only_if_an_equation_or_a_search_needs_it() {
    let (mut client, root, parses, _folder) = start(false, Duration::ZERO);
    let uri = format!("{root}/main.row");
    client.open(&uri, "f20");
    assert_eq!(client.messages(&uri), [""; 0]);
    assert_eq!(names(&parses), ["main", "f20"]);
    let uses = list(&client.ask("references", &uri, "|f20"));
    assert_eq!(
        Vec::from_iter(uses.iter().map(|it| &it["uri"])),
        [&format!("{root}/f19.row"), &uri]
    );
    assert_eq!(names(&parses), ["f19"]);
    client.replace(&uri, "20", "19");
    assert_eq!(client.messages(&uri), [""; 0]);
    assert_eq!(names(&parses), ["main"]);
}

#[test]
fn a_later_search_finds_the_files_that_have_changed_or_appeared() {
    let (mut client, root, _, folder) = start(false, Duration::ZERO);
    let uri = format!("{root}/main.row");
    client.open(&uri, "f20");
    let mut uses = || list(&client.ask("references", &uri, "|f20")).len();
    assert_eq!(uses(), 2);
    for (count, file) in [(3, "f3.row"), (4, "new.row")] {
        std::fs::write(folder.path().join(file), "f20").unwrap();
        assert_eq!(uses(), count);
    }
}

#[test]
fn a_later_search_reads_no_file_that_has_lacked_the_name() {
    let (mut client, root, _, folder) = start(false, Duration::ZERO);
    let uri = format!("{root}/main.row");
    client.open(&uri, "f20");
    let mut uses = || list(&client.ask("references", &uri, "|f20")).len();
    assert_eq!(uses(), 2);
    // Only reading the file would show a change that keeps its length and its time.
    let path = folder.path().join("f50.row");
    let time = path.metadata().unwrap().modified().unwrap();
    std::fs::write(&path, "f20").unwrap();
    let set_time = |time| std::fs::File::options().write(true).open(&path)?.set_modified(time);
    set_time(time).unwrap();
    assert_eq!(uses(), 2);
    set_time(time + Duration::from_secs(2)).unwrap();
    assert_eq!(uses(), 3);
}

#[test]
fn a_long_check_shows_progress_uses_the_cores_and_lets_requests_pass() {
    let (mut client, root, parses, _folder) = start(true, Duration::from_millis(5));
    let uri = format!("{root}/main.row");
    assert_eq!(client.next("$/progress")["value"]["kind"], "begin");
    // The parsers now wait for this lock, so the check cannot end before the request is there.
    let gate = parses.lock().unwrap();
    let is_early = gate.len() < FILES - 50;
    client.open(&uri, "f0");
    let request = client.start("textDocument/definition", client.at(&uri, "|f0"));
    client.notify("padding", " ".repeat(2 << 20).into());
    drop(gate);
    assert_eq!(client.finish(request).unwrap()["uri"], format!("{root}/f0.row"));
    assert!(!is_early || client.unread.iter().all(|it| it["params"]["value"]["kind"] != "end"));

    client.wait_for(|it| it["params"]["value"]["kind"] == "end");
    client.wait_for(|it| it["params"]["uri"] == format!("{root}/f{}.row", FILES - 1));
    let threads = HashSet::<ThreadId>::from_iter(parses.lock().unwrap().iter().map(|it| it.1));
    assert_eq!(threads.len() > 1, thread::available_parallelism().unwrap().get() > 1);
    assert_eq!(names(&parses).len(), FILES + 1);
}
