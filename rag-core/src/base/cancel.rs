//! Stops a tree's evaluation from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::error::{Error, ErrorKind};

/// Stops the reads of one tree, from any thread. [`Tree::canceller`](crate::Tree::canceller) gives
/// one, which borrows nothing.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Until [`resume`](Canceller::resume), a read that has work to do fails with
    /// [`ErrorKind::Cancelled`]. Values that were finished stay cached, and edits go on working.
    pub fn cancel(&self) {
        // The flag guards no other memory, so all accesses are relaxed.
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets reads run again.
    pub fn resume(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn new() -> Canceller {
        Canceller(Arc::default())
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn check(&self) {
        #[cold]
        fn cancelled() -> ! {
            Error::new(ErrorKind::Cancelled, "the read was cancelled").raise()
        }
        if self.is_cancelled() {
            cancelled();
        }
    }
}
