//! A pointer that may cross threads.

use std::ptr::NonNull;

/// It gives no access in safe code. Whoever reads through it holds a `PhantomData` beside it, which
/// says whether the whole may cross threads.
pub(super) struct Address<T>(pub(super) NonNull<T>);

// SAFETY: moving an address to another thread reads nothing.
unsafe impl<T> Send for Address<T> {}
// SAFETY: sharing an address reads nothing.
unsafe impl<T> Sync for Address<T> {}

impl<T> Clone for Address<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Address<T> {}
