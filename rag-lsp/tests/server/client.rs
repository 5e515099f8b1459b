//! A client for tests, with framing and positions of its own. `spl` and the examples use it too.
#![allow(dead_code, reason = "each user takes a part")]

use std::collections::HashMap;
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    output: Option<Box<dyn Write>>,
    messages: Receiver<Value>,
    /// What has arrived while something else was awaited.
    pub unread: Vec<Value>,
    pub server: Option<JoinHandle<ExitCode>>,
    pub capabilities: Value,
    pub texts: HashMap<String, String>,
    version: i64,
    requests: i64,
}

impl Client {
    pub fn over(input: impl Read + Send + 'static, output: impl Write + 'static) -> Client {
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut input = BufReader::new(input);
            loop {
                let mut header = String::new();
                if input.read_line(&mut header).unwrap() + input.read_line(&mut header).unwrap()
                    == 0
                {
                    return;
                }
                let length = header.strip_prefix("Content-Length: ").expect("only the protocol");
                let mut body = vec![0; length.trim().parse().unwrap()];
                input.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
            }
        });
        Client {
            output: Some(Box::new(output)),
            messages,
            unread: Vec::new(),
            server: None,
            capabilities: Value::Null,
            texts: HashMap::new(),
            version: 0,
            requests: 0,
        }
    }

    pub fn in_memory(
        serve: impl FnOnce(PipeReader, PipeWriter) -> ExitCode + Send + 'static,
    ) -> Client {
        let requests = std::io::pipe().unwrap();
        let answers = std::io::pipe().unwrap();
        let server = Some(thread::spawn(move || serve(requests.0, answers.1)));
        Client { server, ..Client::over(answers.0, requests.1) }
    }

    pub fn initialized(mut self, params: Value) -> Client {
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// Closes the server's input, and waits for its status.
    pub fn leave(mut self) -> ExitCode {
        self.output = None;
        self.server.unwrap().join().unwrap()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.output.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        self.send_bytes(body.to_string().as_bytes());
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Gives the request's id.
    pub fn start(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        let id = self.requests;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        id
    }

    /// The result, or the error's code and message.
    pub fn finish(&mut self, id: impl Into<Value>) -> Result<Value, (i64, String)> {
        let id = id.into();
        let response = self.wait_for(|it| it.get("id") == Some(&id) && it.get("method").is_none());
        match (response.get("result"), &response["error"]) {
            (Some(result), _) => Ok(result.clone()),
            (_, error) => Err((error["code"].as_i64().unwrap(), string(&error["message"]))),
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i64, String)> {
        let id = self.start(method, params);
        self.finish(id)
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index);
        }
        loop {
            let message = self.messages.recv_timeout(PATIENCE);
            match message.unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread)) {
                message if is_wanted(&message) => return message,
                other => self.unread.push(other),
            }
        }
    }

    /// The parameters of the next message of the server's with this method.
    pub fn next(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.version += 1;
        self.texts.insert(uri.to_owned(), text.to_owned());
        let document =
            json!({ "uri": uri, "languageId": "", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    pub fn change(&mut self, uri: &str, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn splice(&mut self, uri: &str, range: std::ops::Range<usize>, text: &str) {
        let start = self.position(uri, range.start);
        let end = self.position(uri, range.end);
        self.texts.get_mut(uri).unwrap().replace_range(range, text);
        self.change(uri, json!([{ "range": { "start": start, "end": end }, "text": text }]));
    }

    /// Replaces the first `old`.
    pub fn replace(&mut self, uri: &str, old: &str, new: &str) {
        let start = self.texts[uri].find(old).unwrap();
        self.splice(uri, start..start + old.len(), new);
    }

    /// The diagnostics for the latest change, which was to this document.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.version;
        let published =
            self.wait_for(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        self.unread.retain(|it| it["params"]["uri"] != uri);
        list(&published["params"]["diagnostics"])
    }

    /// The same, each as `LINE:COLUMN message`.
    pub fn messages(&mut self, uri: &str) -> Vec<String> {
        let line = |it: &Value| format!("{} {}", start(&it["range"]), string(&it["message"]));
        self.diagnostics(uri).iter().map(line).collect()
    }

    pub fn position(&self, uri: &str, offset: usize) -> Value {
        let before = self.texts[uri][..offset].replace("\r\n", "\n").replace('\r', "\n");
        let last = before.rsplit('\n').next().unwrap();
        let is_utf8 = self.capabilities["positionEncoding"] == "utf-8";
        let character = if is_utf8 { last.len() } else { last.encode_utf16().count() };
        json!({ "line": before.matches('\n').count(), "character": character })
    }

    /// The parameters for the place of the `|` in `context`, where that first stands.
    pub fn at(&self, uri: &str, context: &str) -> Value {
        let found = self.texts[uri].find(&context.replace('|', "")).expect(context);
        let position = self.position(uri, found + context.find('|').unwrap());
        json!({ "textDocument": { "uri": uri }, "position": position })
    }

    pub fn ask(&mut self, feature: &str, uri: &str, context: &str) -> Value {
        let mut params = self.at(uri, context);
        params["context"] = json!({ "includeDeclaration": true });
        self.request(&format!("textDocument/{feature}"), params).unwrap()
    }

    pub fn ask_of_file(&mut self, feature: &str, uri: &str) -> Value {
        let params = json!({ "textDocument": { "uri": uri } });
        self.request(&format!("textDocument/{feature}"), params).unwrap()
    }

    /// Where the definition starts, or an empty string.
    pub fn definition(&mut self, uri: &str, context: &str) -> String {
        self.ask("definition", uri, context).get("range").map(start).unwrap_or_default()
    }

    /// The names that are offered, without keywords.
    pub fn completions(&mut self, uri: &str, context: &str) -> Vec<String> {
        let items = list(&self.ask("completion", uri, context));
        items.iter().filter(|item| item["kind"] != 14).map(|item| string(&item["label"])).collect()
    }

    pub fn actions(&mut self, uri: &str, context: &str) -> Vec<Value> {
        let mut params = self.at(uri, context);
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        params["context"] = json!({ "diagnostics": [] });
        list(&self.request("textDocument/codeAction", params).unwrap())
    }

    /// The workspace edit, or the reason of the refusal.
    pub fn rename(&mut self, uri: &str, context: &str, name: &str) -> Result<Value, String> {
        let mut params = self.at(uri, context);
        params["newName"] = name.into();
        self.request("textDocument/rename", params).map_err(|(code, reason)| {
            assert_eq!(code, -32803, "{reason}");
            reason
        })
    }

    /// A document's text after a workspace edit.
    pub fn edited(&self, uri: &str, edit: &Value) -> String {
        let mut text = self.texts[uri].clone();
        let offset = |position: &Value| {
            let old = &self.texts[uri];
            let mut offsets = (0..=old.len()).filter(|&at| old.is_char_boundary(at));
            offsets.rfind(|&at| self.position(uri, at) == *position).unwrap()
        };
        for edit in list(&edit["changes"][uri]).iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            text.replace_range(range, &string(&edit["newText"]));
        }
        text
    }
}

/// Spelt as the server spells it.
pub fn uri_of(path: &Path) -> String {
    let path = path.to_str().unwrap().replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = path.trim_start_matches('/').bytes().map(|byte| {
        let is_plain = byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
    });
    format!("file:///{}", escaped.collect::<String>())
}

pub fn path_of(uri: &str) -> PathBuf {
    let root = if cfg!(windows) { "file:///" } else { "file://" };
    let mut pieces = uri.strip_prefix(root).unwrap().split('%');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).unwrap().into()
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().unwrap_or_else(|| panic!("no list: {value}")).clone()
}

pub fn string(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("no string: {value}")).to_owned()
}

/// `LINE:COLUMN`, from 0.
pub fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

/// The start of each item's `range`.
pub fn starts(items: &Value) -> Vec<String> {
    list(items).iter().map(|item| start(&item["range"])).collect()
}
