//! Where a user's code tells the engine that one read ends and another begins.

use std::cell::Cell;

use super::frames::{SteppedOut, aside};
use crate::base::error::{Error, ErrorKind, quietly};
use crate::base::stack;
use crate::base::sync::thread_local;
use crate::deps::tracker::Detached;

/// How many jobs of a pool may pile up on one stack, each in its own [`catch`]. Beyond that, equal
/// calls are a cycle through an equation that catches.
const JOBS: u32 = 256;
/// How often [`step_out`] may nest.
const STEPS_OUT: usize = 10_000;

thread_local! {
    static CATCHES: Cell<u32> = const { Cell::new(0) };
}

/// Runs `read`, and returns the engine's errors in place of panicking with them.
///
/// The tree stays usable after an error. An equation's own panic passes through, and with
/// `panic = "abort"` every error ends the program with its message.
///
/// # Errors
/// The first error that an attribute read inside `read` meets.
pub fn catch<T>(read: impl FnOnce() -> T) -> Result<T, Error> {
    let outer = CATCHES.with(|catches| catches.replace(catches.get() + 1));
    let result = quietly(|| if outer < JOBS { aside(read) } else { read() });
    CATCHES.with(|catches| catches.set(outer));
    result.map_err(|payload| match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(other) => std::panic::resume_unwind(other),
    })
}

/// Runs `wait` as if this thread were not evaluating an attribute.
///
/// A thread that waits in a pool such as rayon's takes on other jobs. If those read attributes,
/// the engine cannot tell them from the waiting equation: they may be taken for a cycle, or get a
/// fixpoint's unfinished values. So an equation that uses a pool does that inside `step_out`, and
/// reads no attribute there that may lead back to itself. Those reads are not tracked, so such an
/// equation runs again after each edit.
///
/// ```
/// let sum: u32 = rag_core::step_out(|| (1..=100).sum());
/// assert_eq!(sum, 5050);
/// ```
pub fn step_out<R>(wait: impl FnOnce() -> R) -> R {
    let _detached = Detached::begin(true);
    step_aside(wait)
}

/// Like [`step_out`], for reads on which the running equation does not depend.
pub(crate) fn step_aside<R>(wait: impl FnOnce() -> R) -> R {
    let _detached = Detached::begin(false);
    let (_outer, steps_out) = SteppedOut::begin();
    if steps_out > STEPS_OUT {
        let message = format!("`step_out` nests {STEPS_OUT} deep: there is a cycle through it");
        Error::new(ErrorKind::TooDeep, message).raise();
    }
    stack::deep(wait)
}
