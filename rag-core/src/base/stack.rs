//! Lets recursion go to any depth, and tells evaluation when it may skip its bookkeeping.
//!
//! The first read on a thread opens a *window*: the next 64 KiB of the stack. A call inside it is
//! too shallow to fill the stack, so the equation is simply called. A recursion that leaves the
//! window is recorded from there on, checked for cycles, and given new stack as it needs it.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::sync::thread_local;

/// What is left for one equation and all that it calls outside the engine, if the stack is large.
const RED_ZONE: usize = 256 * 1024;
/// With less than this, even a small stack is given up for a new one.
const LEAST_RED_ZONE: usize = 32 * 1024;
/// Taken for the size of a stack that the platform tells nothing about.
const ASSUMED_SIZE: usize = 128 * 1024;
/// WebAssembly has no memory that is reserved but unused.
const SEGMENT: usize = if cfg!(target_family = "wasm") { 1 << 20 } else { 16 << 20 };
/// For a recursion in the user's code that may go tens of thousands of levels deep.
const LARGE_SEGMENT: usize = 4 * SEGMENT;
/// An unoptimized build has up to this many copies of a value on the stack, for one read.
const COPIES: usize = 32;
/// How much stack evaluation may take before it starts to record frames and look for cycles. Nor is
/// a measure of the stack trusted any further: by then another stack may have these addresses.
const WINDOW: usize = 64 * 1024;
/// A window reaches this far above the place that opens it, to take in that place's callers.
const SLACK: usize = 1024;

/// The size of the largest value or node of any language in use.
static LARGEST_VALUE: AtomicUsize = AtomicUsize::new(0);

/// The lowest of [`WINDOW`] stack addresses. Both ends count, since a thread may change stacks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Window(usize);

/// Where an equation may simply be called, with no record of it.
#[derive(Clone, Copy)]
pub(crate) struct Windows {
    cached: Window,
    /// This one is open in a fixpoint too, since nothing keeps an uncached value.
    uncached: Window,
}

#[derive(Clone, Copy)]
struct Room {
    /// The addresses from which a recursion may go one level further, as the lowest and a count.
    roomy: (usize, usize),
    red_zone: usize,
    highest: usize,
}

struct Stack {
    cached: Cell<Window>,
    uncached: Cell<Window>,
    room: Cell<Room>,
}

thread_local! {
    static STACK: Stack = const {
        Stack {
            cached: Cell::new(Window::UNSET),
            uncached: Cell::new(Window::UNSET),
            room: Cell::new(Room { roomy: (0, 0), red_zone: LEAST_RED_ZONE, highest: 0 }),
        }
    };
}

impl Window {
    const UNSET: Window = Window(usize::MAX - WINDOW - 1);
    const SHUT: Window = Window(usize::MAX - WINDOW);

    #[inline]
    fn holds_here(self) -> bool {
        here().wrapping_sub(self.0) < WINDOW
    }
}

impl Windows {
    /// They open at the next read.
    pub(crate) const UNSET: Windows = Windows { cached: Window::UNSET, uncached: Window::UNSET };
    pub(crate) const SHUT: Windows = Windows { cached: Window::SHUT, uncached: Window::SHUT };

    /// Makes these the thread's windows, and returns the former ones.
    pub(crate) fn install(self) -> Windows {
        with(|stack| Windows {
            cached: stack.cached.replace(self.cached),
            uncached: stack.uncached.replace(self.uncached),
        })
    }
}

/// Leaves room on each stack for a level of a recursion that passes values of this size.
pub(crate) fn allow_for(size: usize) {
    if size > LARGEST_VALUE.load(Ordering::Relaxed) {
        LARGEST_VALUE.fetch_max(size, Ordering::Relaxed);
    }
}

fn room_for_values() -> usize {
    LARGEST_VALUE.load(Ordering::Relaxed).saturating_mul(COPIES)
}

/// Runs one level of a recursion, on a new stack if this one is nearly full.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    if has_room() { level() } else { with_more_room(level) }
}

/// Whether one more level of a recursion is known to fit on this stack.
#[inline]
pub fn has_room() -> bool {
    let (low, width) = with(|stack| stack.room.get().roomy);
    here().wrapping_sub(low) < width
}

/// Whether a cached attribute's equation may simply be called: no fixpoint is running, and the
/// recursion is too shallow to be a cycle or to fill the stack.
#[inline]
pub(crate) fn is_direct() -> bool {
    with(|stack| stack.cached.get()).holds_here()
}

/// Whether an uncached attribute's equation may simply be called. That may be so in a fixpoint too.
#[inline]
pub(crate) fn is_direct_uncached() -> bool {
    with(|stack| stack.uncached.get()).holds_here()
}

/// Like [`is_direct`], but moves the windows if the thread has come from above them.
#[inline]
pub(crate) fn try_direct() -> bool {
    is_direct() || reopen()
}

/// Opens the window for uncached attributes from here down, and returns the former one. The caller
/// is inside [`deep`].
#[inline]
pub(crate) fn open_uncached() -> Window {
    let low = (here() + SLACK).saturating_sub(WINDOW);
    with(|stack| stack.uncached.replace(Window(low.max(stack.room.get().roomy.0))))
}

/// Has each uncached call recorded from here on. Says whether they were not.
pub(crate) fn shut_uncached() -> bool {
    with(|stack| stack.uncached.replace(Window::SHUT)) != Window::SHUT
}

#[inline]
pub(crate) fn restore_uncached(window: Window) {
    with(|stack| stack.uncached.set(window));
}

#[inline]
fn with<R>(use_stack: impl FnOnce(&Stack) -> R) -> R {
    // Unlike `with`, this is always inlined.
    STACK.try_with(use_stack).expect("a thread-local without a destructor is always there")
}

fn reopen() -> bool {
    let address = here();
    let window = with(|stack| stack.cached.get());
    if window != Window::UNSET && address < window.0 {
        return false;
    }
    let room = measure(address).min(WINDOW - SLACK);
    if room > 0 {
        let window = Window(address - room);
        Windows { cached: window, uncached: window }.install();
    }
    room > 0
}

/// Calls `level` where there is [room](has_room), or further down.
#[cold]
#[inline(never)]
pub fn with_more_room<R>(level: impl FnOnce() -> R) -> R {
    let mut level = Some(level);
    let mut result = None;
    measure_or_grow(&mut || result = Some(level.take().expect("it is called once")()));
    result.expect("it has been called")
}

/// Calls code of the user's that may recurse deeply.
#[cold]
pub(crate) fn on_large_stack<R>(call: impl FnOnce() -> R) -> R {
    let mut call = Some(call);
    let mut result = None;
    grow(LARGE_SEGMENT, &mut || result = Some(call.take().expect("it is called once")()));
    result.expect("it has been called")
}

fn measure_or_grow(level: &mut dyn FnMut()) {
    if measure(here()) > 0 { level() } else { grow(SEGMENT, level) }
}

fn grow(size: usize, level: &mut dyn FnMut()) {
    /// What is known of a stack must not outlive it.
    struct Restore(Room, Windows);
    impl Drop for Restore {
        fn drop(&mut self) {
            with(|stack| stack.room.set(self.0));
            self.1.install();
        }
    }
    let _restore = with(|stack| {
        let windows = Windows { cached: stack.cached.get(), uncached: stack.uncached.get() };
        Restore(stack.room.get(), windows)
    });
    stacker::grow(size.max(room_for_values().saturating_mul(4)), || {
        if measure(here()) == 0 {
            // This platform cannot change stacks, so asking again would not help.
            with(|stack| stack.room.set(Room { roomy: (0, usize::MAX), ..stack.room.get() }));
        }
        level();
    });
}

/// How much further a recursion may go from `address`.
fn measure(address: usize) -> usize {
    let known = with(|stack| stack.room.get());
    let highest = known.highest.max(address);
    let left = stacker::remaining_stack()
        .unwrap_or_else(|| ASSUMED_SIZE.saturating_sub(highest - address))
        .min(address);
    // A small stack spares less, or each read from outside would have to map a new one.
    let red_zone = known.red_zone.max(RED_ZONE.min(left / 4 * 3));
    let room = left.saturating_sub(red_zone.saturating_add(room_for_values())).min(WINDOW);
    let roomy = if room == 0 { known.roomy } else { (address - room, room + SLACK) };
    with(|stack| stack.room.set(Room { roomy, red_zone, highest }));
    room
}

/// About where the stack ends.
#[inline]
fn here() -> usize {
    let mark = std::mem::MaybeUninit::<u8>::uninit();
    mark.as_ptr().addr()
}
