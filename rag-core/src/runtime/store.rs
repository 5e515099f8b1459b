//! Everything that one tree owns.

use std::sync::Arc;

use super::VALUES;
use super::budget::Budget;
use super::cache::arguments::ArgumentTable;
use super::cache::foreign::ForeignHandles;
use super::computed::Computed;
use super::fixpoint::cycles::Cycles;
use super::fixpoint::growth::Runaway;
use super::frames::Evaluation;
use super::inputs::Inputs;
use super::linked::{Linked, NameHashes};
use super::observer::{OBSERVABLE, Observer};
use crate::base::cancel::Canceller;
use crate::base::id::Id;
use crate::base::options::Options;
use crate::base::serial;
use crate::base::sync::{AtomicBool, Mutex, OnceLock, unlocked};
use crate::deps::tracker::Tracker;
use crate::nodes::Nodes;
use crate::unchecked::arena::EarlyDrop;
use crate::unchecked::blocks::Blocks;
use crate::unchecked::grid::Grid;
use crate::unchecked::owner::SelfReferential;

pub(crate) struct Store {
    pub(crate) nodes: Blocks<Nodes>,
    pub(crate) values: Grid<VALUES>,
    /// By id, modulo 64: whether a node may have rewrite rules.
    pub(crate) may_have_rules: u64,
    /// The attributes that must not call their default equations themselves.
    pub(crate) dispatched: NameHashes,
    /// `kind_bits`, `root` and `has_regions` are copies from `nodes`, which save a load on each
    /// read.
    pub(crate) kind_bits: u32,
    pub(crate) root: Id,
    pub(crate) has_regions: bool,
    pub(crate) tracker: Option<Tracker>,
    pub(crate) language: &'static Linked,
    pub(crate) canceller: Canceller,
    pub(crate) foreign: ForeignHandles,
    pub(crate) computed: Arc<Mutex<Computed>>,
    pub(crate) inputs: Arc<Inputs>,
    pub(crate) budget: Option<Box<Budget>>,
    /// Whether any computed node may stand in the place of a rewritten one.
    pub(crate) has_stand_ins: AtomicBool,
    /// The emptied records of threads that have evaluated, kept for their allocations.
    pub(super) spare_evaluations: Mutex<Vec<Evaluation>>,
    /// One for each fixpoint that has filled its share of the memory since the last edit.
    pub(super) runaways: Mutex<Vec<Runaway>>,
    pub(crate) cycles: Cycles,
    /// The names that scope markers have computed since the last edit.
    names: OnceLock<Box<ArgumentTable<String, ()>>>,
    pub(crate) options: Options,
    /// Tells this tree from every other of the process.
    pub(crate) serial: u64,
    /// Whether the tree was never edited, so that its initial rows are exactly the written nodes.
    pub(crate) as_built: bool,
    observer: Option<Box<dyn Observer>>,
}

impl Store {
    pub(crate) fn new(
        language: &'static Linked,
        nodes: Arc<Nodes>,
        options: Options,
        observer: Option<Box<dyn Observer>>,
    ) -> Store {
        let notes_fields = options.tracking || observer.as_ref().is_some_and(|one| one.explains());
        Store {
            values: Grid::new(grid_size(language, &nodes)),
            may_have_rules: language.may_have_rules,
            dispatched: language.dispatched,
            kind_bits: nodes.grammar.kind_bits,
            root: nodes.root,
            has_regions: nodes.regions.is_some(),
            nodes: Blocks::new(nodes, !notes_fields),
            tracker: options.tracking.then(|| Tracker::new(&language.schema)),
            language,
            canceller: Canceller::new(),
            foreign: ForeignHandles::default(),
            computed: Arc::default(),
            inputs: Arc::new(Inputs::new(&options)),
            budget: options.budget.map(|limit| Box::new(Budget::new(limit))),
            has_stand_ins: AtomicBool::new(false),
            spare_evaluations: Mutex::default(),
            runaways: Mutex::default(),
            cycles: Cycles::new(),
            names: OnceLock::new(),
            options,
            serial: serial::next(),
            as_built: true,
            observer,
        }
    }

    #[inline]
    pub(crate) fn observer(&self) -> Option<&dyn Observer> {
        if OBSERVABLE { self.observer.as_deref() } else { None }
    }

    pub(crate) fn is_explained(&self) -> bool {
        self.observer().is_some_and(Observer::explains)
    }

    /// Whether a value may be taken from its cell with no word to anyone.
    #[inline]
    pub(crate) fn reads_quickly(&self) -> bool {
        self.tracker.is_none() && self.observer().is_none()
    }

    /// Whether each written node's header has its preorder number.
    #[inline]
    pub(crate) fn has_preorder(&self) -> bool {
        self.as_built && !self.has_regions
    }

    /// Renews what is copied from `nodes`, and grows the grid with them.
    pub(crate) fn end_edit(&mut self) {
        self.nodes.refresh();
        self.root = self.nodes.root;
        if self.values.slots() < self.language.value_slots {
            self.values.grow(grid_size(self.language, &self.nodes));
        }
    }

    pub(crate) fn is_over_budget(&self) -> bool {
        self.budget.as_ref().is_some_and(|budget| budget.is_exceeded(&self.nodes))
    }

    /// Keeps a name until the next edit.
    pub(crate) fn intern(&self, name: String) -> &str {
        let names = self.names.get_or_init(|| Box::new(ArgumentTable::new()));
        &names.entry(names.number(Id::NONE, name, 0)).key().1
    }

    /// For an edit, which ends all loans and drops all approximations.
    pub(crate) fn forget_loans(&mut self) {
        self.names = OnceLock::new();
        unlocked(&mut self.runaways).clear();
    }

    /// Forgets every value, and leaves it to the caller to drop them.
    pub(crate) fn take_values(&mut self) -> Option<(Vec<EarlyDrop>, Grid<VALUES>)> {
        if self.values.is_empty() {
            return None;
        }
        self.cycles.clear();
        if let Some(tracker) = &mut self.tracker {
            tracker.forget_all();
            self.inputs.forget_memos();
        }
        let empty = Grid::new(grid_size(self.language, &self.nodes));
        let values = std::mem::replace(&mut self.values, empty);
        Some((self.foreign.take(), values))
    }
}

/// A node opens only a few of the language's columns, so a small tree does with fewer slots.
fn grid_size(language: &Linked, nodes: &Nodes) -> usize {
    const LEAST: usize = 128;
    const PER_NODE: usize = 8;
    nodes.size().saturating_mul(PER_NODE).max(LEAST).min(language.value_slots)
}

impl SelfReferential for Store {
    fn take_borrowers(&mut self) -> Option<impl Sized + use<>> {
        self.take_values()
    }
}
