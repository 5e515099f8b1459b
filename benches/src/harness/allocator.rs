//! The system's allocator, with a count that can be switched on.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

/// The result of `work`, and by how many bytes it has made the heap grow.
pub(super) fn growth<T>(work: impl FnOnce() -> T) -> (T, isize) {
    GROWTH.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    let result = work();
    COUNTING.store(false, Relaxed);
    (result, GROWTH.load(Relaxed))
}

/// The result of `work`, and the most by which the heap has grown meanwhile, on any thread.
pub(super) fn peak<T>(work: impl FnOnce() -> T) -> (T, isize) {
    PEAK.store(0, Relaxed);
    let (result, _) = growth(work);
    (result, PEAK.load(Relaxed))
}

/// Makes the allocator tidy up now. glibc puts off merging small freed blocks until a large one is
/// asked for, which would charge a set-up's frees to the timed work.
pub(super) fn settle() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(4096)));
}

/// While this is off, threads only read it, so they do not contend.
static COUNTING: AtomicBool = AtomicBool::new(false);
static GROWTH: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

#[inline]
fn count(bytes: isize) {
    if COUNTING.load(Relaxed) {
        PEAK.fetch_max(GROWTH.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: each method hands its arguments on to `System`, whose contract is the same.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, new_size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}
