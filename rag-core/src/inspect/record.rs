//! The finished steps of evaluation, as a graph without cycles.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Kind;
use super::print::Printed;
use super::reflection::{Written, reflection};
use super::shadow::Original;
use crate::base::id::Id;
use crate::nodes::header::Origin;
use crate::runtime::node::Raw;
use crate::schema::declaration::Declaration;

/// One step. All that it has read has lower numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Record {
    pub(super) kind: Kind,
    pub(super) name: &'static str,
    /// For an inherited attribute, the node that was asked.
    pub(super) node: Id,
    pub(super) arguments: Printed,
    /// Absent where it failed, and in a collection's rounds.
    pub(super) value: Option<Printed>,
    pub(super) failed: bool,
    /// Whether the value is the attribute's value for cycles.
    pub(super) is_on_cycle: bool,
    pub(super) equation: Option<Equation>,
    /// A round's number, or how many contributions a collection has looked at.
    pub(super) count: u32,
    /// Where a contribution has sent its items.
    pub(super) targets: Vec<Id>,
    pub(super) reads: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    /// The equation, then its refinements.
    pub(super) chain: &'static [Written],
    /// Its `self`.
    pub(super) node: Id,
    /// The child field of an inherited equation, or the collection of a contribution.
    pub(super) serves: Option<&'static str>,
}

/// Equal steps are kept once.
#[derive(Default)]
pub(super) struct Records {
    all: IndexSet<Record, FxBuildHasher>,
    /// For each survey or round of one, its contributions by target.
    sorted: FxHashMap<usize, Sorted>,
}

#[derive(Default)]
struct Sorted {
    by_target: FxHashMap<Id, Vec<usize>>,
    /// Rounds, and what has failed.
    for_all: Vec<usize>,
    contributions: u32,
}

impl Record {
    pub(super) fn new(kind: Kind, name: &'static str, node: Id) -> Record {
        Record {
            kind,
            name,
            node,
            arguments: Printed::default(),
            value: None,
            failed: false,
            is_on_cycle: false,
            equation: None,
            count: 0,
            targets: Vec::new(),
            reads: Vec::new(),
        }
    }

    pub(super) fn of(declaration: &Declaration, node: Raw<'_>) -> Record {
        let record = Record::new(Kind::of(declaration), declaration.name, node.id);
        if record.kind != Kind::Collection {
            return record;
        }
        let written = reflection(node).mirror(declaration).written;
        let equation =
            Equation { chain: std::slice::from_ref(written), node: node.id, serves: None };
        Record { equation: Some(equation), ..record }
    }
}

impl Records {
    pub(super) fn add(&mut self, record: Record) -> usize {
        self.all.insert_full(record).0
    }

    /// One survey serves all targets. Returns the part of it that concerns one, and how many
    /// contributions ran.
    pub(super) fn narrow(
        &mut self,
        tree: &Original,
        survey: usize,
        target: Id,
    ) -> (Vec<usize>, u32) {
        if self[survey].kind == Kind::Approximation {
            return (Vec::new(), 0);
        }
        let sorted = self.sorted.entry(survey).or_insert_with(|| sort(&self.all, survey));
        let mut reads = sorted.by_target.get(&target).cloned().unwrap_or_default();
        let for_all = sorted.for_all.clone();
        let mut count = sorted.contributions;
        // A survey may go kind by kind, and put the items in document order afterwards.
        if tree.as_built && tree.nodes.regions.is_none() {
            let header = |read: usize| tree.nodes.header(self.all[read].node).expect("a live node");
            if reads.iter().all(|&read| header(read).origin == Origin::Written) {
                reads.sort_by_key(|&read| header(read).preorder());
            }
        }
        for read in for_all {
            if self[read].kind == Kind::Round {
                let narrowed;
                (narrowed, count) = self.narrow(tree, read, target);
                let round = Record { node: target, reads: narrowed, ..self[read].clone() };
                reads.push(self.add(round));
            } else {
                reads.push(read);
            }
        }
        (reads, count)
    }
}

impl Index<usize> for Records {
    type Output = Record;

    fn index(&self, number: usize) -> &Record {
        &self.all[number]
    }
}

fn sort(all: &IndexSet<Record, FxBuildHasher>, survey: usize) -> Sorted {
    let mut sorted = Sorted::default();
    for &read in &all[survey].reads {
        let record = &all[read];
        sorted.contributions += u32::from(record.kind == Kind::Contribution);
        if record.failed || matches!(record.kind, Kind::Round | Kind::Fixpoint) {
            sorted.for_all.push(read);
        }
        for &target in &record.targets {
            sorted.by_target.entry(target).or_default().push(read);
        }
    }
    sorted
}
