//! Messages from a stream of bytes.
//!
//! The reader of `lsp-server` allocates whatever length a header claims, and cannot tell a
//! faulty message from a broken stream.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::{Arc, mpsc};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

use super::interrupt::Interrupt;
use super::unicode::mended;
use crate::failure::Failure;

pub const CHANGE: &str = "textDocument/didChange";

pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// With its id, or `null`.
    Faulty(Value, Failure),
}

impl Incoming {
    /// What the client has failed to say, if it is gone.
    pub fn exit() -> Incoming {
        Incoming::bare("exit")
    }

    fn bare(method: &str) -> Incoming {
        Incoming::Notification(Notification { method: method.to_owned(), params: Value::Null })
    }
}

/// Reads on a thread of its own, so that a message can cancel the work on an earlier one. The last
/// message is always `exit`.
pub fn listen(
    input: impl Read + Send + 'static,
    interrupt: Arc<Interrupt>,
    sender: mpsc::Sender<Incoming>,
) {
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        let mut is_shutting_down = false;
        while let Ok(Some(body)) = read_body(&mut input) {
            let Some(incoming) = decode(&body) else { continue };
            if matches!(incoming, Incoming::Faulty(..)) && mended(&body).contains("didChange\"") {
                // The session learns from its missing parameters that a change is lost.
                let change = Incoming::bare(CHANGE);
                interrupt.arrived(&change);
                let _ = sender.send(change);
            }
            interrupt.arrived(&incoming);
            is_shutting_down |=
                matches!(&incoming, Incoming::Request(it) if it.method == "shutdown");
            let is_last = matches!(&incoming, Incoming::Notification(it) if it.method == "exit");
            if sender.send(incoming).is_err() || is_last {
                break;
            }
        }
        if !is_shutting_down {
            interrupt.abandon_checks();
        }
        let _ = sender.send(Incoming::exit());
    });
}

pub fn write(output: &mut dyn Write, body: &[u8]) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
    output.write_all(body)?;
    output.flush()
}

/// Standard output, which from now on nothing else in the process reaches.
#[cfg(unix)]
pub fn take_standard_output() -> io::Result<impl Write> {
    use std::os::fd::AsFd;
    let output = std::fs::File::from(io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(io::BufWriter::new(output))
}

#[cfg(not(unix))]
pub fn take_standard_output() -> io::Result<impl Write> {
    Ok(io::stdout())
}

/// `None` at the end of the input. Whatever comes before a header with a length is passed over.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    const HEADER: &str = "content-length:";
    const LONGEST_LINE: u64 = 4096;
    let mut length = None;
    let mut bytes = Vec::new();
    loop {
        bytes.clear();
        if input.take(LONGEST_LINE).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once(HEADER) {
            length = value.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            bytes.clear();
            let read = input.take(length).read_to_end(&mut bytes)?;
            return Ok((read as u64 == length).then_some(bytes));
        }
    }
}

/// `None` for a response, for which nothing waits.
fn decode(body: &[u8]) -> Option<Incoming> {
    let faulty = |id, code, message| Some(Incoming::Faulty(id, Failure::new(code, message)));
    let read = serde_json::from_slice(body).or_else(|_| serde_json::from_str(&mended(body)));
    let value: Value = match read {
        Ok(value) => value,
        Err(error) => {
            return faulty(Value::Null, ErrorCode::ParseError, format!("not JSON: {error}"));
        }
    };
    if value.get("method").is_none() && value.get("result").or(value.get("error")).is_some() {
        return None;
    }
    let id = value["id"].clone();
    match serde_json::from_value(value) {
        Ok(Message::Request(request)) => Some(Incoming::Request(request)),
        Ok(Message::Notification(it)) if id.is_null() => Some(Incoming::Notification(it)),
        _ => {
            let message = "expected a `method`, and as `id` a string or an integer of 32 bits";
            faulty(id, ErrorCode::InvalidRequest, message.to_owned())
        }
    }
}
