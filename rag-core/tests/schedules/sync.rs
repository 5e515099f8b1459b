//! The engine's `sync` module, on loom's primitives.
//!
//! A language is linked once for the process, and loom's objects last for one schedule. So those
//! that a thread named "linker" makes are real ones. Nothing writes to them afterwards.

use std::ops::{Deref, DerefMut};

pub(crate) use loom::cell::UnsafeCell;
pub(crate) use loom::sync::atomic::{AtomicBool, Ordering};
pub(crate) use loom::thread::{LocalKey, yield_now};

pub(crate) enum Either<Real, Modelled> {
    Real(Real),
    Modelled(Modelled),
}

pub(crate) type AtomicU32 = Either<std::sync::atomic::AtomicU32, loom::sync::atomic::AtomicU32>;
pub(crate) type AtomicPtr<T> =
    Either<std::sync::atomic::AtomicPtr<T>, loom::sync::atomic::AtomicPtr<T>>;
pub(crate) type Mutex<T> = Either<std::sync::Mutex<T>, loom::sync::Mutex<T>>;
pub(crate) type MutexGuard<'a, T> =
    Either<std::sync::MutexGuard<'a, T>, loom::sync::MutexGuard<'a, T>>;

macro_rules! either {
    ($value:expr, $inner:ident => $result:expr) => {
        match $value {
            Either::Real($inner) => $result,
            Either::Modelled($inner) => $result,
        }
    };
}

impl<Real, Modelled> Either<Real, Modelled> {
    fn of<T>(value: T, real: fn(T) -> Real, modelled: fn(T) -> Modelled) -> Self {
        std::thread_local!(static IS_LINKER: bool = std::thread::current().name() == Some("linker"));
        match IS_LINKER.with(|is_linker| *is_linker) {
            true => Either::Real(real(value)),
            false => Either::Modelled(modelled(value)),
        }
    }
}

impl<Real: Default, Modelled: Default> Default for Either<Real, Modelled> {
    fn default() -> Self {
        Either::of((), |()| Real::default(), |()| Modelled::default())
    }
}

macro_rules! atomic {
    ($name:ident $(<$target:ident>)?, $value:ty) => {
        impl$(<$target>)? $name$(<$target>)? {
            pub(crate) fn new(value: $value) -> Self {
                Either::of(value, std::sync::atomic::$name::new, loom::sync::atomic::$name::new)
            }

            pub(crate) fn load(&self, order: Ordering) -> $value {
                either!(self, atomic => atomic.load(order))
            }

            pub(crate) fn store(&self, value: $value, order: Ordering) {
                either!(self, atomic => atomic.store(value, order))
            }

            pub(crate) fn compare_exchange(
                &self,
                old: $value,
                new: $value,
                success: Ordering,
                failure: Ordering,
            ) -> Result<$value, $value> {
                either!(self, atomic => atomic.compare_exchange(old, new, success, failure))
            }
        }
    };
}
atomic!(AtomicU32, u32);
atomic!(AtomicPtr<T>, *mut T);

impl<T> Mutex<T> {
    pub(crate) fn new(value: T) -> Self {
        Either::of(value, std::sync::Mutex::new, loom::sync::Mutex::new)
    }
}

impl<T> Deref for MutexGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        either!(self, guard => guard)
    }
}

impl<T> DerefMut for MutexGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        either!(self, guard => guard)
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    match mutex {
        Either::Real(mutex) => Either::Real(mutex.lock().expect("no scenario panics")),
        Either::Modelled(mutex) => Either::Modelled(mutex.lock().expect("no scenario panics")),
    }
}

pub(crate) fn unlocked<T>(mutex: &mut Mutex<T>) -> &mut T {
    either!(mutex, mutex => mutex.get_mut().expect("no scenario panics"))
}

/// Fills a place that no other thread has been given.
pub(crate) fn set_once<T>(place: &OnceLock<T>, value: T) {
    assert!(place.set(value).is_ok(), "a place is handed out once");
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
    is_set: AtomicU32,
    writer: Mutex<()>,
    value: std::sync::OnceLock<T>,
}

impl<T> OnceLock<T> {
    pub(crate) fn new() -> Self {
        let value = std::sync::OnceLock::new();
        OnceLock { is_set: AtomicU32::new(0), writer: Mutex::new(()), value }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        if self.is_set.load(Ordering::Acquire) == 1 { self.value.get() } else { None }
    }

    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            let _writer = lock(&self.writer);
            self.value.get().unwrap_or_else(|| {
                let value = self.value.get_or_init(make);
                self.is_set.store(1, Ordering::Release);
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
