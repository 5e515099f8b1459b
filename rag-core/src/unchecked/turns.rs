//! A lock that its holder can use again from nested calls, at the cost of a comparison.

use std::cell::RefCell;

use crate::base::sync::{AtomicUsize, Mutex, MutexGuard, Ordering, lock, thread_local};

pub(crate) struct Turns<T> {
    queue: Mutex<()>,
    holder: AtomicUsize,
    value: RefCell<T>,
}

// SAFETY: only the thread that holds `queue` touches `value`.
unsafe impl<T: Send> Sync for Turns<T> {}

/// Ends the turn when dropped.
pub(crate) struct Turn<'a> {
    holder: &'a AtomicUsize,
    _queue: MutexGuard<'a, ()>,
}

const NOBODY: usize = 0;

impl<T> Turns<T> {
    pub(crate) fn new(value: T) -> Self {
        Turns {
            queue: Mutex::new(()),
            holder: AtomicUsize::new(NOBODY),
            value: RefCell::new(value),
        }
    }

    /// Relaxed is enough: only this thread ever stores this thread's number.
    #[inline]
    pub(crate) fn is_mine(&self) -> bool {
        self.holder.load(Ordering::Relaxed) == this_thread()
    }

    pub(crate) fn wait(&self) -> Turn<'_> {
        let queue = lock(&self.queue);
        self.holder.store(this_thread(), Ordering::Relaxed);
        Turn { holder: &self.holder, _queue: queue }
    }

    /// `None` if it is not this thread's turn.
    #[inline(always)]
    pub(crate) fn with<R>(&self, use_value: impl FnOnce(&mut T) -> R) -> Option<R> {
        if self.is_mine() { Some(use_value(&mut self.value.borrow_mut())) } else { None }
    }

    pub(crate) fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.holder.store(NOBODY, Ordering::Relaxed);
    }
}

#[inline]
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    // Unlike `with`, this is always inlined. It cannot fail, as a byte has no destructor.
    MARK.try_with(|mark| std::ptr::from_ref(mark).addr()).unwrap_or(usize::MAX)
}
