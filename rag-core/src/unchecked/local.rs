//! A thread-local, with no call around the code that uses it.

use crate::base::sync::LocalKey;

/// Like [`LocalKey::with`], which is not inlined around a large closure.
#[inline]
pub(crate) fn with<T, R>(key: &'static LocalKey<T>, use_value: impl FnOnce(&T) -> R) -> R {
    let value = key.try_with(std::ptr::from_ref).expect("the thread-local is still there");
    // SAFETY: it is destroyed only once this thread has left this call.
    use_value(unsafe { &*value })
}
