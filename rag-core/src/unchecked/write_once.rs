//! A place that one thread fills while others may look.

use crate::base::sync::{AtomicU32, Ordering, UnsafeCell};

/// Unlike in a `OnceLock` nobody waits for the writer, which makes a write several times as cheap.
pub(crate) struct WriteOnce<T> {
    state: AtomicU32,
    value: UnsafeCell<Option<T>>,
}

const EMPTY: u32 = 0;
const WRITING: u32 = 1;
const WRITTEN: u32 = 2;

// SAFETY: any thread may put the value in or read it, and `state` orders those accesses.
unsafe impl<T: Send + Sync> Sync for WriteOnce<T> {}

impl<T> Default for WriteOnce<T> {
    #[inline]
    fn default() -> Self {
        WriteOnce { state: AtomicU32::new(EMPTY), value: UnsafeCell::new(None) }
    }
}

impl<T> WriteOnce<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self) -> Option<&T> {
        if self.state.load(Ordering::Acquire) != WRITTEN {
            return None;
        }
        // SAFETY: the only write through a shared reference is over.
        self.value.with(|value| unsafe { (*value).as_ref() })
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: nobody else has a reference.
        self.value.with_mut(|value| unsafe { (*value).as_mut() })
    }

    /// Panics if it has been set before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&self, new: T) {
        let won = self.state.compare_exchange(EMPTY, WRITING, Ordering::Acquire, Ordering::Relaxed);
        assert!(won.is_ok(), "a place is handed out once");
        // SAFETY: this thread alone has set `WRITING`, and nobody reads before `WRITTEN`.
        self.value.with_mut(|value| unsafe { value.write(Some(new)) });
        self.state.store(WRITTEN, Ordering::Release);
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        self.state = AtomicU32::new(EMPTY);
        // SAFETY: nobody else has a reference.
        self.value.with_mut(|value| unsafe { (*value).take() })
    }
}
