//! The main loop, and the protocol's life cycle.

use std::io::{Read, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};

use lsp_server::{ErrorCode, Notification, Request};
use serde_json::{Value, json};

use crate::failure::{Answer, Failure, contained};
use crate::features::{Features, capabilities};
use crate::hooks::{Hooks, Layout};
use crate::project::workspace::Workspace;
use crate::protocol::client::{Abilities, Client};
use crate::protocol::interrupt::{Interrupt, Work};
use crate::protocol::process::Watch;
use crate::protocol::transport::{self, CHANGE, Incoming};
use crate::protocol::types::{Named, field};
use crate::protocol::uri::path_of;

pub struct Session<'a> {
    hooks: &'a Hooks,
    client: Client<'a>,
    interrupt: &'a Arc<Interrupt>,
    phase: Phase<'a>,
    /// The way into the queue of messages.
    sender: Sender<Incoming>,
    watches: Vec<Watch>,
}

enum Phase<'a> {
    New,
    Serving(Box<Features<'a>>),
    ShutDown,
}

impl<'a> Session<'a> {
    pub fn run(
        hooks: &Hooks,
        input: Box<dyn Read + Send>,
        output: &mut dyn Write,
        client_process: Option<u32>,
    ) -> ExitCode {
        let interrupt = Arc::new(Interrupt::default());
        let (sender, messages) = mpsc::channel();
        transport::listen(input, Arc::clone(&interrupt), sender.clone());
        let mut session = Session {
            hooks,
            client: Client::new(output),
            interrupt: &interrupt,
            phase: Phase::New,
            sender,
            watches: Vec::new(),
        };
        session.end_with(client_process);
        while let Some(incoming) = session.next(&messages) {
            interrupt.taken(&incoming);
            match incoming {
                Incoming::Notification(it) if it.method == "exit" => break,
                Incoming::Notification(notification) => session.take(&notification),
                Incoming::Request(request) => session.answer(request),
                Incoming::Faulty(id, failure) => session.client.reject(&id, failure),
            }
        }
        if matches!(session.phase, Phase::ShutDown) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn end_with(&mut self, process: Option<u32>) {
        let Some(process) = process else { return };
        let interrupt = Arc::clone(self.interrupt);
        let sender = self.sender.clone();
        self.watches.extend(Watch::of(process, move || {
            interrupt.abandon_all();
            let _ = sender.send(Incoming::exit());
        }));
    }

    /// Diagnostics are made only while no message waits, so a burst of edits is checked once.
    fn next(&mut self, messages: &Receiver<Incoming>) -> Option<Incoming> {
        let incoming = match messages.try_recv() {
            Err(TryRecvError::Empty) => {
                self.check(Work::Check, Features::publish);
                self.check(Work::CheckOfClosedFiles, Features::check_closed_files);
                if self.client.has_left { None } else { messages.recv().ok() }
            }
            received => received.ok(),
        };
        incoming.filter(|_| !self.client.has_left)
    }

    fn check(&mut self, work: Work, check: fn(&mut Features<'a>, &mut Client<'_>) -> Answer<()>) {
        if let Phase::Serving(features) = &mut self.phase {
            // What a cancelled check has left is done by the next one.
            let _ = self.interrupt.during(work, || check(features, &mut self.client));
            self.log_troubles();
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let invalid = |message: &str| Err(Failure::new(ErrorCode::InvalidRequest, message));
        let answer = match (&mut self.phase, method.as_str()) {
            (Phase::New, "initialize") => self.initialize(&params),
            (Phase::New, _) => {
                Err(Failure::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => invalid("the server has been shut down"),
            (_, "initialize") => invalid("the server is initialized already"),
            (_, "shutdown") => {
                self.check(Work::Check, Features::publish);
                if self.hooks.layout == Layout::Listed {
                    self.check(Work::Check, Features::check_closed_files);
                }
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving(features), _) => {
                self.interrupt.during(Work::Request(id.clone()), || {
                    contained(|| features.answer(&method, &params, &mut self.client))?
                })
            }
        };
        self.log_troubles();
        self.interrupt.answered(&id);
        self.client.respond(id, answer);
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        let abilities = Abilities::of(params);
        let mut folders = uris(params, "/workspaceFolders")?;
        if folders.is_empty() {
            folders.extend(field::<Option<String>>(params, "/rootUri")?);
        }
        let mut workspace = Workspace::new(self.hooks, abilities);
        workspace.change_folders(&[], folders);
        workspace.change_settings(&params["initializationOptions"]);
        let features = Features::new(self.hooks, abilities, self.interrupt, workspace);
        self.phase = Phase::Serving(Box::new(features));
        self.end_with(field(params, "/processId").ok());
        Ok(json!({
            "capabilities": capabilities(self.hooks, abilities),
            "serverInfo": { "name": self.hooks.name },
        }))
    }

    fn take(&mut self, Notification { method, params }: &Notification) {
        let Phase::Serving(features) = &mut self.phase else { return };
        if method == "initialized" && self.hooks.is_project() && features.abilities.watches_files {
            self.client.request("client/registerCapability", watchers(&self.hooks.extension));
        }
        match synchronise(&mut features.workspace, method, params) {
            Ok(true) => features.workspace.suspect_all(),
            Ok(false) => {}
            Err(failure) => self.client.log_error(&format!("{method}: {}", failure.message)),
        }
    }

    fn log_troubles(&mut self) {
        if let Phase::Serving(features) = &mut self.phase {
            features.workspace.take_troubles().iter().for_each(|it| self.client.log_error(it));
        }
    }
}

/// Says whether to look at all files. Not every client watches them, so saving and opening count too.
fn synchronise(workspace: &mut Workspace<'_>, method: &str, params: &Value) -> Answer<bool> {
    let uri = || field::<&str>(params, "/textDocument/uri");
    match method {
        "initialized" | "textDocument/didSave" => {}
        "textDocument/didOpen" => workspace.open(field(params, "/textDocument")?),
        "textDocument/didClose" => workspace.close(uri()?)?,
        CHANGE => {
            let documents = &mut workspace.documents;
            let mut change = || {
                let version = field(params, "/textDocument/version")?;
                documents.change(uri()?, version, field(params, "/contentChanges")?)
            };
            change().inspect_err(|_| documents.lose_change(uri().ok()))?;
            return Ok(false);
        }
        "workspace/didChangeWatchedFiles" => {
            uris(params, "/changes")?.iter().for_each(|uri| workspace.report(path_of(uri)));
            return Ok(false);
        }
        "workspace/didChangeConfiguration" => {
            workspace.change_settings(&params["settings"]);
            return Ok(false);
        }
        "workspace/didChangeWorkspaceFolders" => {
            let removed = uris(params, "/event/removed")?;
            workspace.change_folders(&removed, uris(params, "/event/added")?);
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Of a list of folders or file events, which may be absent.
fn uris(params: &Value, list: &str) -> Answer<Vec<String>> {
    let all: Option<Vec<Named>> = field(params, list)?;
    Ok(all.into_iter().flatten().map(|it| it.uri).collect())
}

/// A folder that is moved or removed is reported without its files.
fn watchers(extension: &str) -> Value {
    const CREATED_OR_DELETED: u8 = 5;
    json!({ "registrations": [{
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [
            { "globPattern": format!("**/*.{extension}") },
            { "globPattern": "**/*", "kind": CREATED_OR_DELETED },
        ] },
    }] })
}
