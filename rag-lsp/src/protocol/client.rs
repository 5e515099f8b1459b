//! The other side: what it can do, and the way to it.

use std::io::{self, Write};

use lsp_server::{Message, Request, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

use super::transport;
use super::types::{Encoding, field};
use crate::failure::{Answer, Failure};

/// What the client has said of itself in `initialize`.
#[derive(Clone, Copy)]
pub struct Abilities {
    pub encoding: Encoding,
    /// As the protocol says. For Neovim, a CR alone is a character, unless all lines end so.
    pub ends_lines_at_cr: bool,
    pub applies_edits: bool,
    pub has_action_literals: bool,
    pub has_markdown: bool,
    pub has_nested_symbols: bool,
    pub has_label_offsets: bool,
    pub has_versioned_edits: bool,
    pub prepares_renames: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
    pub shows_progress: bool,
    pub shows_documents: bool,
    pub watches_files: bool,
}

impl Abilities {
    pub fn of(params: &Value) -> Abilities {
        let capabilities = &params["capabilities"];
        let documents = &capabilities["textDocument"];
        let has = |path: &str| field(capabilities, path).unwrap_or(false);
        let list = |path: &str| field::<Vec<&str>>(capabilities, path).unwrap_or_default();
        let encoding = list("/general/positionEncodings").into_iter().find_map(|offered| {
            [Encoding::Utf8, Encoding::Utf16].into_iter().find(|known| known.name() == offered)
        });
        Abilities {
            encoding: encoding.unwrap_or(Encoding::Utf16),
            ends_lines_at_cr: params["clientInfo"]["name"] != "Neovim",
            applies_edits: has("/workspace/applyEdit"),
            // A client that says nothing at all of documents is a script, not an old editor.
            has_action_literals: documents.is_null()
                || documents["codeAction"]["codeActionLiteralSupport"].is_object(),
            has_markdown: list("/textDocument/hover/contentFormat").contains(&"markdown"),
            has_nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            has_label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            shows_progress: has("/window/workDoneProgress"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            shows_documents: has("/window/showDocument/support"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}

pub struct Client<'a> {
    output: &'a mut dyn Write,
    requests_sent: i32,
    /// Set once a write has failed.
    pub has_left: bool,
}

impl<'a> Client<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        Client { output, requests_sent: 0, has_left: false }
    }

    pub fn respond(&mut self, id: RequestId, answer: Answer) {
        self.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
        });
    }

    /// Answers a message whose id is unknown, or is none that a [`Response`] can hold.
    pub fn reject(&mut self, id: &Value, Failure { code, message }: Failure) {
        let error = json!({ "code": code as i32, "message": message });
        let response = json!({ "jsonrpc": "2.0", "id": id, "error": error });
        self.send_bytes(response.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: impl Serialize) {
        self.send_bytes(&notification(method, params));
    }

    /// Takes the JSON of a message.
    pub fn send_bytes(&mut self, body: &[u8]) {
        let written = transport::write(self.output, body);
        self.note(written);
    }

    /// Nothing waits for the response.
    pub fn request(&mut self, method: &str, params: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request { id: self.requests_sent.into(), method: method.to_owned(), params });
    }

    pub fn show(&mut self, message: &str) {
        self.notify("window/showMessage", json!({ "type": 3, "message": message }));
    }

    pub fn log_error(&mut self, message: &str) {
        self.notify("window/logMessage", json!({ "type": 1, "message": message }));
    }

    fn send(&mut self, message: impl Into<Message>) {
        let written = message.into().write(&mut self.output);
        self.note(written);
    }

    fn note(&mut self, written: io::Result<()>) {
        self.has_left |= written.is_err();
    }
}

pub fn notification(method: &str, params: impl Serialize) -> Vec<u8> {
    #[derive(Serialize)]
    struct Notification<'a, T> {
        jsonrpc: &'a str,
        method: &'a str,
        params: T,
    }
    serde_json::to_vec(&Notification { jsonrpc: "2.0", method, params })
        .expect("all keys are strings")
}
