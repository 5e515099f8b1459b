//! The samples of one side.

use std::hint::black_box;
use std::time::{Duration, Instant};

use super::allocator;
use super::outcome::{Amount, Unit};

/// Takes a sample at each call. What a side does between the calls is not measured.
#[derive(Debug, Default)]
pub struct Meter {
    samples: Vec<Amount>,
    is_off: bool,
}

impl Meter {
    /// A meter for warming up: neither the clock nor a profiler sees the work.
    pub fn off() -> Self {
        Meter { samples: Vec::new(), is_off: true }
    }

    /// Times `work`. Its result is returned, to be checked and dropped off the clock.
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.time_each(1, work)
    }

    /// Like [`time`](Meter::time), for work that does one thing `count` times.
    pub fn time_each<T>(&mut self, count: usize, work: impl FnOnce() -> T) -> T {
        if self.is_off {
            return work();
        }
        allocator::settle();
        let start = Instant::now();
        let result = on_the_clock(work);
        let value = start.elapsed().as_secs_f64() / count as f64;
        self.samples.push(Amount { value, unit: Unit::Seconds });
        result
    }

    /// Counts the heap bytes that `work` leaves allocated, divided by `count`. It must free
    /// nothing that it has not allocated.
    pub fn bytes_each<T>(&mut self, count: usize, work: impl FnOnce() -> T) -> T {
        let (result, bytes) = allocator::growth(work);
        self.samples.push(Amount { value: bytes as f64 / count as f64, unit: Unit::Bytes });
        result
    }

    /// Counts the most heap bytes that `work` has allocated at any time.
    pub fn peak<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let (result, bytes) = allocator::peak(work);
        self.samples.push(Amount { value: bytes as f64, unit: Unit::Bytes });
        result
    }

    /// Takes a time that was measured elsewhere, as that of another process is.
    pub fn add_time(&mut self, time: Duration) {
        self.samples.push(Amount { value: time.as_secs_f64(), unit: Unit::Seconds });
    }

    /// Takes an amount of memory that was measured elsewhere.
    pub fn add_bytes(&mut self, bytes: usize) {
        self.samples.push(Amount { value: bytes as f64, unit: Unit::Bytes });
    }

    /// Bytes are the same in every round, and time is not.
    pub(super) fn is_exact(&self) -> bool {
        self.samples.first().is_some_and(|sample| sample.unit == Unit::Bytes)
    }

    pub(super) fn median(mut self) -> Amount {
        assert!(!self.samples.is_empty(), "a side must take a sample");
        self.samples.sort_by(|a, b| a.value.total_cmp(&b.value));
        let low = self.samples[(self.samples.len() - 1) / 2];
        let high = self.samples[self.samples.len() / 2];
        Amount { value: low.value.midpoint(high.value), unit: low.unit }
    }
}

/// A frame of its own, which a profiler can select by name.
#[inline(never)]
fn on_the_clock<T>(work: impl FnOnce() -> T) -> T {
    black_box(black_box(work)())
}
