//! Notices the end of the client's process, whose children may hold the server's input open.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(500);

/// Watches until it is dropped.
pub struct Watch {
    _alive: mpsc::Sender<()>,
}

impl Watch {
    /// `None` if the process is not to be seen: a server in a container is told the host's number.
    pub fn of(process: u32, on_end: impl FnOnce() + Send + 'static) -> Option<Watch> {
        if !exists(process) {
            return None;
        }
        let (alive, dropped) = mpsc::channel();
        thread::spawn(move || {
            while dropped.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                if !exists(process) {
                    return on_end();
                }
            }
        });
        Some(Watch { _alive: alive })
    }
}

#[cfg(unix)]
fn exists(process: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = i32::try_from(process).ok().and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) != Err(rustix::io::Errno::SRCH))
}

#[cfg(not(unix))]
fn exists(_: u32) -> bool {
    false
}
