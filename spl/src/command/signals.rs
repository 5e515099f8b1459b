//! Holds Ctrl-C and its like back until a running program's results are written.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::{flag, low_level};

pub struct Signals {
    pub is_caught: Arc<AtomicBool>,
    caught: Arc<AtomicUsize>,
    is_released: Arc<AtomicBool>,
}

#[cfg(unix)]
const ENDING: [i32; 3] = {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    [SIGHUP, SIGINT, SIGTERM]
};
#[cfg(not(unix))]
const ENDING: [i32; 2] = [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM];

impl Signals {
    pub fn catch() -> io::Result<Self> {
        let signals =
            Self { is_caught: Arc::default(), caught: Arc::default(), is_released: Arc::default() };
        // Where that is not known, a hang-up is left alone, lest `nohup` be undone.
        let ignored = ignored().unwrap_or(1);
        for signal in ENDING.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0) {
            flag::register_conditional_default(signal, signals.is_released.clone())?;
            flag::register_usize(signal, signals.caught.clone(), signal as usize)?;
            flag::register(signal, signals.is_caught.clone())?;
        }
        Ok(signals)
    }

    /// From now on a signal ends the process at once.
    pub fn release(&self) {
        self.is_released.store(true, Ordering::SeqCst);
    }

    /// Ends the process by the signal that was caught, if any, so that a shell sees it.
    pub fn pass_on(self) {
        self.release();
        if let signal @ 1.. = self.caught.load(Ordering::SeqCst) as i32 {
            let _ = low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    }
}

/// The signals that the process was started with ignored, signal 1 as the lowest bit.
fn ignored() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
