//! The engine's `sync` module, on loom's primitives.

pub(crate) use loom::cell::UnsafeCell;
pub(crate) use loom::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, Ordering};
pub(crate) use loom::sync::{Mutex, MutexGuard};
pub(crate) use loom::thread::{LocalKey, yield_now};

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no scenario panics")
}

pub(crate) fn unlocked<T>(mutex: &mut Mutex<T>) -> &mut T {
    mutex.get_mut().expect("no scenario panics")
}

/// Loom's macro does not know `const` initialisers.
macro_rules! modelled_thread_local {
    ($($(#[$doc:meta])* static $name:ident: $type:ty = $(const)? $start:block);+ $(;)?) => {
        $(loom::thread_local!(static $name: $type = $start);)+
    };
    ($($other:tt)*) => { loom::thread_local!($($other)*); };
}
pub(crate) use modelled_thread_local as thread_local;

/// Loom has none. This one promises what the standard one does, and no more: a reader may miss a
/// value that it is not ordered after, and writers wait for each other.
pub(crate) struct OnceLock<T> {
    is_set: AtomicBool,
    writer: Mutex<()>,
    value: std::sync::OnceLock<T>,
}

impl<T> OnceLock<T> {
    pub(crate) fn new() -> Self {
        let value = std::sync::OnceLock::new();
        OnceLock { is_set: AtomicBool::new(false), writer: Mutex::new(()), value }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        if self.is_set.load(Ordering::Acquire) { self.value.get() } else { None }
    }

    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            let _writer = lock(&self.writer);
            self.value.get().unwrap_or_else(|| {
                let value = self.value.get_or_init(make);
                self.is_set.store(true, Ordering::Release);
                value
            })
        })
    }

    pub(crate) fn set(&self, value: T) -> Result<(), T> {
        let mut value = Some(value);
        self.get_or_init(|| value.take().expect("called once"));
        value.map_or(Ok(()), Err)
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut()
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        std::mem::take(self).into_inner()
    }

    pub(crate) fn into_inner(self) -> Option<T> {
        self.value.into_inner()
    }
}

impl<T> Default for OnceLock<T> {
    fn default() -> Self {
        OnceLock::new()
    }
}
