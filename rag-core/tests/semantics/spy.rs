//! A user's type that hands control to the test whenever the engine calls it.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// Where a user's code runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    Equation,
    Eq,
    Hash,
    Clone,
    Drop,
}

/// Says whether the code at that site is to break its law.
type Hook = Box<dyn FnMut(Site) -> bool>;

thread_local! {
    static HOOK: Cell<Option<Hook>> = const { Cell::new(None) };
}

/// Calls `hook` at each site that this thread reaches in `run`, except from inside the hook.
pub fn with_hook<T>(hook: impl FnMut(Site) -> bool + 'static, run: impl FnOnce() -> T) -> T {
    let _restore = Restore(HOOK.replace(Some(Box::new(hook))));
    run()
}

/// Calls the hook, and says whether to misbehave.
pub fn reach(site: Site) -> bool {
    let mut taken = Restore(HOOK.take());
    taken.0.as_mut().is_some_and(|hook| hook(site))
}

struct Restore(Option<Hook>);

impl Drop for Restore {
    fn drop(&mut self) {
        HOOK.set(self.0.take());
    }
}

#[derive(Debug)]
pub struct Spy {
    pub number: u32,
    /// On the heap, where a memory checker sees a use after its drop.
    pub text: String,
}

impl Spy {
    pub fn new(number: u32) -> Spy {
        Spy { number, text: format!("the spy with the number {number}") }
    }
}

impl PartialEq for Spy {
    fn eq(&self, other: &Spy) -> bool {
        // Borrowed across the hook, which must not be able to free them.
        let mine = self.text.as_str();
        let theirs = other.text.as_str();
        reach(Site::Eq) != (mine == theirs)
    }
}

impl Eq for Spy {}

impl Hash for Spy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let text = self.text.as_str();
        (reach(Site::Hash), text).hash(state);
    }
}

impl Clone for Spy {
    fn clone(&self) -> Spy {
        let lies = reach(Site::Clone);
        Spy::new(self.number + u32::from(lies))
    }
}

impl Drop for Spy {
    fn drop(&mut self) {
        reach(Site::Drop);
    }
}

/// Runs a test on a thread of its own, so that a deadlock fails it and no other.
pub fn without_hanging(test: impl FnOnce() + Send + 'static) {
    let (alive, ended) = channel::<()>();
    let thread = std::thread::spawn(move || {
        let _alive = alive;
        test();
    });
    // Long enough for valgrind on a busy machine.
    let waited = ended.recv_timeout(Duration::from_secs(600));
    assert_ne!(waited, Err(RecvTimeoutError::Timeout), "the test hangs");
    thread.join().unwrap_or_else(|panic| resume_unwind(panic));
}
