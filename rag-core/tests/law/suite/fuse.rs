//! Cancels a read in the middle, at a point that a seed decides.

use std::cell::RefCell;

use rag_core::{Canceller, ErrorKind, catch};

thread_local! {
    static FUSE: RefCell<Option<(usize, Canceller)>> = const { RefCell::new(None) };
}

/// Equations call this now and then.
pub fn burn() {
    FUSE.with_borrow_mut(|fuse| match fuse {
        Some((0, canceller)) => canceller.cancel(),
        Some((left, _)) => *left -= 1,
        None => {}
    });
}

/// Runs `read`, and says whether it was cut short after `length` calls of [`burn`].
pub fn cuts_short(canceller: Canceller, length: usize, read: impl FnOnce()) -> bool {
    FUSE.set(Some((length, canceller.clone())));
    let outcome = catch(read);
    FUSE.set(None);
    canceller.resume();
    outcome.is_err_and(|error| error.kind() == ErrorKind::Cancelled)
}
