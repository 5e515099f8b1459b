//! Turns an equation's panic into an error, with nothing written to standard error.

use std::cell::{Cell, RefCell};
use std::panic;
use std::sync::Once;

use crate::base::error::{Error, ErrorKind, quietly};

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    /// Where the last contained panic was.
    static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

pub(super) fn contained<R>(read: impl FnOnce() -> R) -> Result<R, Error> {
    static HOOK: Once = Once::new();
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        HOOK.call_once(wrap_hook);
    }
    let before = IS_CONTAINED.replace(true);
    let result = quietly(read);
    IS_CONTAINED.set(before);
    result.map_err(|payload| match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref().copied()).unwrap_or("no message");
            Error::new(ErrorKind::Panic, format!("panicked{}: {text}", PLACE.take()))
        }
    })
}

/// All other panics go to the hook that was there.
fn wrap_hook() {
    let outer = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(at) if IS_CONTAINED.get() => PLACE.set(format!(" at {}:{}", at.file(), at.line())),
        _ => outer(panic),
    }));
}
