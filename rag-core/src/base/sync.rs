//! The synchronisation primitives that evaluation uses, named in one place.
//!
//! `.ci/schedules` swaps this module for a model, and explores only what is taken from here.

use std::sync::PoisonError;
pub(crate) use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, Ordering};
pub(crate) use std::sync::{Mutex, MutexGuard, OnceLock};
pub(crate) use std::thread::{LocalKey, yield_now};
pub(crate) use std::thread_local;

/// Locks in spite of poison: an equation may panic, and no lock guards half-made state.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The contents of a mutex that nobody else can see.
pub(crate) fn unlocked<T>(mutex: &mut Mutex<T>) -> &mut T {
    mutex.get_mut().unwrap_or_else(PoisonError::into_inner)
}

/// Fills a place that no other thread has been given.
pub(crate) fn set_once<T>(place: &OnceLock<T>, value: T) {
    assert!(place.set(value).is_ok(), "a place is handed out once");
}

/// The standard cell behind the methods of loom's, which must know when each access happens.
pub(crate) struct UnsafeCell<T>(std::cell::UnsafeCell<T>);

impl<T> UnsafeCell<T> {
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        UnsafeCell(std::cell::UnsafeCell::new(value))
    }

    #[inline]
    pub(crate) fn with<R>(&self, read: impl FnOnce(*const T) -> R) -> R {
        read(self.0.get())
    }

    #[inline]
    pub(crate) fn with_mut<R>(&self, write: impl FnOnce(*mut T) -> R) -> R {
        write(self.0.get())
    }
}
