//! Notices that a fixpoint fills the memory, which growing values do long before the rounds are
//! spent: each approximation may have been lent, so all are kept until the next edit.
//!
//! A `String` or a container says what it weighs. No other type can be looked into, so a fixpoint
//! that takes long also watches the process grow.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::base::memory::{self, Gauge};

/// What a fixpoint may take, and what each node of the tree adds to that.
const ALLOWANCE: usize = 512 << 20;
const ALLOWANCE_PER_NODE: usize = 256;
const LEAST_ALLOWANCE: usize = 16 << 20;

/// How many [`Runaway`]s there are in the process.
static RUNAWAYS: AtomicU32 = AtomicU32::new(0);
/// Whether one has gone since the allocator was last told to give memory back.
static HAS_FREED: AtomicBool = AtomicBool::new(false);

/// The memory that a fixpoint has taken since its first pass, with all fixpoints inside it.
pub(super) struct Growth {
    /// The position of its head among the members.
    pub(super) head: u32,
    weighed: usize,
    gauge: Gauge,
    /// Set once it has taken too much, to what it was allowed.
    exceeded: Option<usize>,
    has_large_stack: bool,
}

/// Stands for the approximations of a fixpoint that took too much, while its tree keeps them.
pub(crate) struct Runaway(());

impl Growth {
    pub(super) fn new(head: u32) -> Growth {
        Growth { head, weighed: 0, gauge: Gauge::new(), exceeded: None, has_large_stack: false }
    }

    /// Notes a further approximation of known weight, or zero. If that is too much, returns the
    /// allowance, and the first time a `Runaway`.
    pub(super) fn add(
        &mut self,
        bytes: usize,
        nodes: impl Fn() -> usize,
    ) -> Option<(usize, Option<Runaway>)> {
        if let Some(allowance) = self.exceeded {
            return Some((allowance, None));
        }
        self.weighed = self.weighed.saturating_add(bytes);
        let taken = self.weighed.max(self.gauge.read(give_back_freed));
        if taken <= LEAST_ALLOWANCE || taken <= allowance(nodes()) {
            return None;
        }
        let allowance = *self.exceeded.insert(allowance(nodes()));
        RUNAWAYS.fetch_add(1, Ordering::Relaxed);
        Some((allowance, Some(Runaway(()))))
    }

    /// Whether its values have had the time to nest deeply. Their `clone` and `==` then recurse,
    /// with no look at the stack.
    pub(super) fn needs_large_stack(&self) -> bool {
        self.gauge.is_running() && !self.has_large_stack
    }

    pub(super) fn note_large_stack(&mut self) {
        self.has_large_stack = true;
    }
}

impl Drop for Runaway {
    fn drop(&mut self) {
        RUNAWAYS.fetch_sub(1, Ordering::Relaxed);
        HAS_FREED.store(true, Ordering::Relaxed);
    }
}

/// Each runaway leaves a quarter to the next, or a few of them would fill the memory together.
fn allowance(nodes: usize) -> usize {
    let whole = ALLOWANCE.saturating_add(nodes.saturating_mul(ALLOWANCE_PER_NODE));
    let halvings = RUNAWAYS.load(Ordering::Relaxed).saturating_mul(2);
    whole.checked_shr(halvings).unwrap_or(0).max(LEAST_ALLOWANCE)
}

/// Or the next runaway would fill the memory of the last unnoticed, and then take as much again.
fn give_back_freed() {
    if HAS_FREED.swap(false, Ordering::Relaxed) {
        memory::give_back();
    }
}
