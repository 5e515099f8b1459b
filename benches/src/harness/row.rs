//! One comparison.

use std::fmt::Debug;
use std::time::{Duration, Instant};

use super::allocator;
use super::meter::Meter;
use super::outcome::{Amount, Outcome};

/// One round of one contestant: it sets up, calls the [`Meter`], and asserts the answer.
pub type Side = Box<dyn FnMut(&mut Meter)>;

/// A line of the table. Its sides are made only if it is run.
pub struct Row {
    pub(super) name: String,
    pub(super) is_large: bool,
    pub(super) obstacle: fn() -> Option<String>,
    pub(super) ours: Box<dyn FnOnce() -> Side>,
    pub(super) rival: Box<dyn FnOnce() -> Side>,
    rival_name: &'static str,
}

impl Row {
    /// Compares `ours` with `rival`. Filters match `name`.
    pub fn new(
        name: impl Into<String>,
        ours: impl FnOnce() -> Side + 'static,
        rival_name: &'static str,
        rival: impl FnOnce() -> Side + 'static,
    ) -> Self {
        let ours = Box::new(ours);
        let rival = Box::new(rival);
        Row { name: name.into(), is_large: false, obstacle: || None, ours, rival, rival_name }
    }

    /// Compares two rounds that return their answers. Each must give that of the other.
    pub fn agreeing<A: PartialEq + Debug + 'static>(
        name: impl Into<String>,
        ours: impl Fn(&mut Meter) -> A + Copy + 'static,
        rival_name: &'static str,
        rival: impl Fn(&mut Meter) -> A + Copy + 'static,
    ) -> Self {
        Row::new(name, move || agreeing(ours, rival), rival_name, move || agreeing(rival, ours))
    }

    /// A large row gets fewer rounds, and none in a quick run.
    pub fn large(self, is_large: bool) -> Self {
        Row { is_large, ..self }
    }

    /// Leaves the row out if `obstacle` gives a reason why this machine cannot run it.
    pub fn unless(self, obstacle: fn() -> Option<String>) -> Self {
        Row { obstacle, ..self }
    }

    /// Runs at least `rounds` rounds, and more until `patience` is used up.
    pub(super) fn measure(self, rounds: usize, patience: Duration) -> [Amount; 2] {
        let mut sides = [self.ours, self.rival].map(|make| (make(), Meter::default()));
        let start = Instant::now();
        for round in 0..MOST_ROUNDS {
            // Each side goes first as often as the other.
            for turn in [round % 2, 1 - round % 2] {
                let (side, meter) = &mut sides[turn];
                // Or the set-up would scatter its nodes over what the last round has freed.
                allocator::settle();
                side(meter);
            }
            if sides[0].1.is_exact() || (round + 1 >= rounds && start.elapsed() >= patience) {
                break;
            }
        }
        let [ours, rival] = sides.map(|(_, meter)| meter.median());
        assert_eq!(ours.unit, rival.unit, "the sides of {} measure different things", self.name);
        [ours, rival]
    }

    pub(super) fn outcome(self, [ours, rival]: [Amount; 2]) -> Outcome {
        Outcome { name: self.name, rival_name: self.rival_name, ours, rival }
    }
}

const MOST_ROUNDS: usize = 200;

fn agreeing<A: PartialEq + Debug + 'static>(
    side: impl Fn(&mut Meter) -> A + 'static,
    other: impl Fn(&mut Meter) -> A,
) -> Side {
    let expected = other(&mut Meter::off());
    Box::new(move |meter: &mut Meter| assert_eq!(side(meter), expected))
}
