//! What a row has measured.

use std::fmt;

#[derive(Debug)]
pub(super) struct Outcome {
    pub(super) name: String,
    pub(super) rival_name: &'static str,
    pub(super) ours: Amount,
    pub(super) rival: Amount,
}

impl Outcome {
    /// Ours over the rival's, so less is better.
    pub(super) fn ratio(&self) -> f64 {
        self.ours.value / self.rival.value
    }

    /// A small ratio reads better as a fraction.
    pub(super) fn ratio_text(&self) -> String {
        let ratio = self.ratio();
        if ratio < 0.5 { format!("1/{}", three_digits(ratio.recip())) } else { three_digits(ratio) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Amount {
    pub(super) value: f64,
    pub(super) unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Seconds,
    Bytes,
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scales = match self.unit {
            Unit::Seconds => [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")],
            Unit::Bytes => [(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")],
        };
        let (scale, symbol) =
            scales.into_iter().find(|&(scale, _)| self.value >= scale).unwrap_or(scales[3]);
        write!(formatter, "{} {symbol}", three_digits(self.value / scale))
    }
}

fn three_digits(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
