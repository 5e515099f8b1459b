//! How the thread that reads messages stops the thread that works.
//!
//! An edit cancels a check for diagnostics. It cancels no request: the specification leaves that
//! to the client, for which an older answer may still be useful. Any message cancels a check of
//! closed files.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use lsp_server::RequestId;
use rag_core::Canceller;
use rustc_hash::FxHashMap;

use super::transport::{CHANGE, Incoming};
use super::types::field;
use crate::failure::{Answer, Failure};

#[derive(Default)]
pub struct Interrupt {
    state: Mutex<State>,
    is_cancelled: AtomicBool,
}

#[derive(Default)]
struct State {
    /// The requests without an answer, and whether each is cancelled.
    requests: FxHashMap<RequestId, bool>,
    /// The edits that have arrived and are not yet applied.
    edits: usize,
    /// All messages that have arrived and are not yet taken.
    messages: usize,
    has_ended: bool,
    is_client_gone: bool,
    running: Option<Work>,
    /// Of the trees that the running work reads.
    cancellers: Vec<Canceller>,
}

#[derive(Clone, PartialEq)]
pub enum Work {
    /// Of the open files.
    Check,
    CheckOfClosedFiles,
    Request(RequestId),
}

impl Interrupt {
    /// Called by the reader, before the message is queued.
    pub fn arrived(&self, incoming: &Incoming) {
        let mut state = self.state();
        state.messages += 1;
        match incoming {
            Incoming::Request(request) => drop(state.requests.insert(request.id.clone(), false)),
            Incoming::Notification(it) if it.method == "$/cancelRequest" => {
                if let Ok(id) = field::<RequestId>(&it.params, "/id") {
                    state.requests.entry(id).and_modify(|is_cancelled| *is_cancelled = true);
                }
            }
            _ => state.edits += usize::from(is_edit(incoming)),
        }
        self.settle(&mut state);
    }

    /// Called by the worker, when it takes the message from the queue.
    pub fn taken(&self, incoming: &Incoming) {
        let mut state = self.state();
        // The `exit` of a client that is gone has not arrived.
        state.messages = state.messages.saturating_sub(1);
        state.edits -= usize::from(is_edit(incoming));
    }

    pub fn answered(&self, id: &RequestId) {
        self.state().requests.remove(id);
    }

    /// Nobody will read diagnostics any more.
    pub fn abandon_checks(&self) {
        let mut state = self.state();
        state.has_ended = true;
        self.settle(&mut state);
    }

    /// Nobody will read anything any more.
    pub fn abandon_all(&self) {
        let mut state = self.state();
        state.is_client_gone = true;
        self.settle(&mut state);
    }

    /// Runs `body`, which must not unwind, as the work that a message may cancel.
    pub fn during<T>(&self, work: Work, body: impl FnOnce() -> Answer<T>) -> Answer<T> {
        self.set_running(Some(work));
        let answer = self.check().and_then(|()| body());
        // The language may have caught the cancellation, and gone on to a wrong answer.
        let answer = self.check().and(answer);
        self.set_running(None);
        answer
    }

    /// Has the reads of a tree end with the running work, which must not edit that tree before it
    /// calls [`Self::uncover`].
    pub fn cover(&self, canceller: Canceller) {
        let mut state = self.state();
        state.cancellers.push(canceller);
        self.settle(&mut state);
    }

    /// Lets the running work edit its trees again, unless it is cancelled.
    pub fn uncover(&self) -> Answer<()> {
        self.state().cancellers.drain(..).for_each(|canceller| canceller.resume());
        self.check()
    }

    /// Whether the editor's texts are ahead of the server's.
    pub fn has_waiting_edits(&self) -> bool {
        self.state().edits > 0
    }

    pub fn check(&self) -> Answer<()> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Failure::cancelled()) } else { Ok(()) }
    }

    fn set_running(&self, work: Option<Work>) {
        let mut state = self.state();
        state.running = work;
        state.cancellers.drain(..).for_each(|canceller| canceller.resume());
        self.settle(&mut state);
    }

    fn settle(&self, state: &mut State) {
        let is_cancelled = match &state.running {
            None => false,
            Some(_) if state.is_client_gone => true,
            Some(Work::Check) => state.edits > 0 || state.has_ended,
            Some(Work::CheckOfClosedFiles) => state.messages > 0 || state.has_ended,
            Some(Work::Request(id)) => state.requests.get(id) == Some(&true),
        };
        self.is_cancelled.store(is_cancelled, Ordering::Relaxed);
        if is_cancelled {
            state.cancellers.iter().for_each(Canceller::cancel);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn is_edit(incoming: &Incoming) -> bool {
    matches!(incoming, Incoming::Notification(it) if it.method == CHANGE)
}
