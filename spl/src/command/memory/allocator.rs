//! The system's allocator, but a refusal is reported where Rust would abort.
#![allow(unsafe_code, reason = "stable Rust has no other way to learn of a failed allocation")]

use std::alloc::{GlobalAlloc, Layout, System};

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// Not inlined, which would widen the frames of the recursion that builds a deep tree.
// SAFETY: Each call goes to `System` unchanged, under the caller's own promises, and gives its
// result or ends the process. Nothing unwinds.
unsafe impl GlobalAlloc for Reporting {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { refused() } else { block }
}

/// A panic cannot leave an `extern "C"` function.
#[cold]
extern "C" fn refused() -> ! {
    super::give_up()
}
