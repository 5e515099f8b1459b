//! Asks the processor for memory that will soon be read.
//!
//! A large tree is far from any cache, and a walk along its links waits for one line at a time.

const LINE: usize = 64;

/// Any address will do, since nothing is read.
#[cfg_attr(not(debug_assertions), inline(always))]
fn line(address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(miri)))]
    // SAFETY: it is a hint, which never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}

#[inline]
pub(super) fn bytes(start: *const u8, len: usize) {
    for step in 0..len.div_ceil(4 * LINE) {
        (0..4).for_each(|index| line(start.wrapping_add((4 * step + index) * LINE)));
    }
}

/// For a walk that goes on to higher addresses, though not in order. A parser allocates so.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn beyond<T>(value: &T) {
    const DISTANCE: usize = 2048;
    let start = std::ptr::from_ref(value).cast::<u8>().wrapping_add(DISTANCE);
    (0..size_of::<T>().div_ceil(LINE).min(4))
        .for_each(|index| line(start.wrapping_add(index * LINE)));
}
