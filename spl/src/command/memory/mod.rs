//! Ends the command with E097 when memory runs out.
//!
//! No estimate could tell beforehand without refusing some program that fits. So the work is simply
//! tried, and each way of running out leads here.

mod allocator;
#[cfg(target_os = "linux")]
mod watchdog;

use std::io::{self, Write};
use std::panic;
use std::sync::{Mutex, PoisonError};

use super::failure::past_limit;
#[cfg(target_os = "linux")]
pub use watchdog::watch_if_scarce;

#[cfg(not(target_os = "linux"))]
pub fn watch_if_scarce(_source_bytes: usize) {}

pub const LACKING: &str = "the program needs more memory than this process may have";

/// Runs `work` so that a lack of memory for its stack is reported too.
pub fn guarded<T>(work: impl FnOnce() -> T) -> T {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        // `stacker` and a new thread tell in no other way that the system has refused a stack.
        let is_refusal = |text: &str| text.contains("mmap") || text.contains("alternative stack");
        if panic.payload_as_str().is_some_and(is_refusal) { give_up() } else { usual(panic) }
    }));
    // The main thread's own stack is mapped as it grows, and a refusal of that is a crash.
    stacker::grow(8 << 20, work)
}

/// Sets the line for standard error, in case memory runs out.
pub fn blame(name: &str, cause: &str) {
    prepare(LastWords { text: past_limit(name, cause) + "\n", is_for_output: false });
}

/// Sets a report for standard output instead.
pub fn report_on_output(text: String) {
    // Its buffer is allocated on first use.
    let _ = io::stdout();
    prepare(LastWords { text, is_for_output: true });
}

/// Worded in advance, since there will be no memory to do that with.
struct LastWords {
    text: String,
    is_for_output: bool,
}

/// Nothing is allocated while this is locked.
static LAST_WORDS: Mutex<LastWords> =
    Mutex::new(LastWords { text: String::new(), is_for_output: false });

fn prepare(words: LastWords) {
    *LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner) = words;
}

fn give_up() -> ! {
    // The lock is kept, so that only one thread speaks.
    let words = LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner);
    let _ = match words.is_for_output {
        true => io::stdout().write_all(words.text.as_bytes()),
        false => io::stderr().write_all(words.text.as_bytes()),
    };
    // At once: the other threads may hold any lock that tidying up would need.
    signal_hook::low_level::exit(1)
}
