//! Lets recursion go to any depth, and tells evaluation when it may skip its bookkeeping.

use std::cell::Cell;

use crate::sync::thread_local;

/// What must be left for one equation and all that it calls outside the engine.
const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 16 * 1024 * 1024;
/// How much stack evaluation may take before it starts to record frames and look for cycles.
const DIRECT_DEPTH: usize = 64 * 1024;

/// A range of stack addresses. Both ends count, since a thread may change stacks.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    low: usize,
    width: usize,
}

impl Window {
    const UNSET: Window = Window { low: 0, width: 0 };
    const SHUT: Window = Window { low: usize::MAX, width: 0 };

    #[inline(always)]
    fn holds(self, address: usize) -> bool {
        address.wrapping_sub(self.low) < self.width
    }

    /// From just above `address` down by at most `depth`, sparing the red zone.
    fn below(address: usize, depth: usize) -> Window {
        const SLACK: usize = 1024;
        // Where the size of the stack is unknown, `grow` moves to a stack of known size.
        let room = stacker::remaining_stack().unwrap_or(0).saturating_sub(RED_ZONE).min(depth);
        Window { low: address - room, width: if room == 0 { 0 } else { room + SLACK } }
    }
}

thread_local! {
    static ROOMY: Cell<Window> = const { Cell::new(Window::UNSET) };
    static DIRECT: Cell<Window> = const { Cell::new(Window::UNSET) };
}

/// Runs one level of a recursion, on a new stack if this one is nearly full.
#[inline(always)]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    if ROOMY.try_with(Cell::get).is_ok_and(|roomy| roomy.holds(here())) {
        level()
    } else {
        measure_or_grow(level)
    }
}

/// Whether an equation may simply be called: no fixpoint is running, and the recursion is too
/// shallow to be a cycle or to fill the stack.
#[inline(always)]
pub(crate) fn is_direct() -> bool {
    // Unlike `with`, this is always inlined.
    DIRECT.try_with(Cell::get).is_ok_and(|direct| direct.holds(here()))
}

/// Like [`is_direct`], but moves the window if the thread has come from above it.
#[inline]
pub(crate) fn try_direct() -> bool {
    is_direct() || reopen()
}

/// Shuts the window until [`restore_direct`].
pub(crate) fn shut_direct() -> Window {
    DIRECT.with(|direct| direct.replace(Window::SHUT))
}

pub(crate) fn restore_direct(window: Window) {
    DIRECT.with(|direct| direct.set(window));
}

fn reopen() -> bool {
    let address = here();
    if address < DIRECT.with(Cell::get).low {
        return false;
    }
    let window = Window::below(address, DIRECT_DEPTH);
    restore_direct(window);
    window.width > 0
}

#[cold]
#[inline(never)]
fn measure_or_grow<R>(level: impl FnOnce() -> R) -> R {
    /// The windows must not outlive the stack that they describe.
    struct Restore(Window, Window);
    impl Drop for Restore {
        fn drop(&mut self) {
            ROOMY.with(|roomy| roomy.set(self.0));
            restore_direct(self.1);
        }
    }
    if measure() {
        return level();
    }
    let _restore = Restore(ROOMY.with(Cell::get), DIRECT.with(Cell::get));
    stacker::grow(SEGMENT, level)
}

fn measure() -> bool {
    let window = Window::below(here(), usize::MAX);
    if window.width > 0 {
        ROOMY.with(|roomy| roomy.set(window));
    }
    window.width > 0
}

#[inline(always)]
fn here() -> usize {
    let mark = std::mem::MaybeUninit::<u8>::uninit();
    mark.as_ptr().expose_provenance()
}
