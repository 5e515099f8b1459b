//! How long each phase took.

use std::time::{Duration, Instant};

use super::terminal;

#[derive(Default)]
pub struct Timings(Vec<(&'static str, Duration)>);

impl Timings {
    pub fn time<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.0.push((phase, start.elapsed()));
        result
    }

    pub fn show(&self) {
        let total = ("total", self.0.iter().map(|&(_, time)| time).sum());
        for (phase, time) in self.0.iter().chain([&total]) {
            terminal::say(format_args!("{phase:<8} {:>10.3} ms", time.as_secs_f64() * 1e3));
        }
    }
}
