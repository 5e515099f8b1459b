//! Asks the operating system how much memory a thread takes.

use std::time::{Duration, Instant};

/// Asking takes tens of microseconds, and in this time a thread fills a few MiB.
const INTERVAL: Duration = Duration::from_millis(2);
/// WebAssembly has no clock, and Miri no system to ask.
const CAN_ASK: bool = cfg!(not(any(target_family = "wasm", miri)));

/// Adds up by how much this thread makes the process grow.
pub(crate) struct Gauge {
    next_look: Option<Instant>,
    last: Option<Sample>,
    grown: usize,
}

#[derive(Clone, Copy)]
struct Sample {
    resident: usize,
    /// The page faults of this thread and of the process, or zeros where they are not told.
    own_faults: u64,
    all_faults: u64,
}

impl Gauge {
    pub(crate) fn new() -> Gauge {
        Gauge { next_look: None, last: None, grown: 0 }
    }

    /// The growth in bytes. It starts to count an interval after the first call, after `prepare`.
    pub(crate) fn read(&mut self, prepare: fn()) -> usize {
        if CAN_ASK {
            let now = Instant::now();
            if now >= *self.next_look.get_or_insert(now + INTERVAL) {
                self.look(prepare);
                self.next_look = Some(Instant::now() + INTERVAL);
            }
        }
        self.grown
    }

    pub(crate) fn is_running(&self) -> bool {
        self.last.is_some()
    }

    #[cold]
    fn look(&mut self, prepare: fn()) {
        if self.last.is_none() {
            prepare();
        }
        let Some(new) = Sample::take() else { return };
        let Some(old) = self.last.replace(new) else { return };
        let own = new.own_faults.saturating_sub(old.own_faults);
        let all = new.all_faults.saturating_sub(old.all_faults);
        let share = if own >= all { 1.0 } else { own as f64 / all as f64 };
        let change = (new.resident as f64 - old.resident as f64) * share;
        self.grown = self.grown.saturating_add_signed(change as isize);
    }
}

impl Sample {
    fn take() -> Option<Sample> {
        let resident = memory_stats::memory_stats()?.physical_mem;
        let faults = page_faults("/proc/thread-self/stat").zip(page_faults("/proc/self/stat"));
        let (own_faults, all_faults) = faults.unwrap_or_default();
        Some(Sample { resident, own_faults, all_faults })
    }
}

/// The field `minflt` of Linux's `proc_pid_stat(5)`, which is the eighth after the name.
fn page_faults(path: &str) -> Option<u64> {
    let status = cfg!(target_os = "linux").then(|| std::fs::read(path))?.ok()?;
    let after_name = status.rsplit(|&byte| byte == b')').next()?;
    str::from_utf8(after_name).ok()?.split_whitespace().nth(7)?.parse().ok()
}

/// Returns freed memory to the system. Unlike other allocators, glibc's waits to be asked.
#[allow(unsafe_code)]
pub(crate) fn give_back() {
    // SAFETY: it has no preconditions, and touches only memory that is free.
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    unsafe {
        libc::malloc_trim(0);
    }
}
