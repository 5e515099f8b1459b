//! Counts and times for each attribute.

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Kind;
use super::notes::notes;
use super::reflection::{Written, reflection, twin};
use crate::base::id::Id;
use crate::base::options::Options;
use crate::base::sync::{Mutex, lock};
use crate::runtime::cache::Instance;
use crate::runtime::linked::Linked;
use crate::runtime::node::Raw;
use crate::runtime::observer::{Observer, Show};
use crate::runtime::store::Store;
use crate::schema::declaration::{Declaration, Role};

/// What a tree has evaluated so far, from [`Tree::profile`](crate::Tree::profile). It prints as a
/// table, with a note on each place where the language makes the engine take a slower way.
#[derive(Clone, Debug)]
pub struct Profile {
    rows: Vec<ProfileRow>,
    notes: Vec<String>,
}

/// The figures for one attribute, contribution or rewrite rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProfileRow {
    /// The function's name.
    pub name: &'static str,
    /// The type or group on which it is declared.
    pub owner: &'static str,
    /// What it is.
    pub kind: Kind,
    /// How often an equation ran. Each round of a fixpoint counts.
    pub evaluations: u64,
    /// How often a read found the value at hand.
    pub hits: u64,
    /// The time in its equations, without that in the attributes that they read. It is zero
    /// on `wasm32-unknown-unknown`, which has no clock.
    pub time: Duration,
}

impl Profile {
    pub(crate) fn of(root: Raw<'_>) -> Option<Profile> {
        let rows = Profiler::of(root.store())?.rows.as_ref()?;
        let mut rows: Vec<ProfileRow> = lock(rows).values().cloned().collect();
        rows.sort_by_key(|row| (std::cmp::Reverse(row.time), row.name, row.owner));
        let has_run = |declaration: &Declaration| {
            let written = reflection(root).mirror(declaration).written;
            rows.iter().any(|row| (row.name, row.owner) == (written.name, written.owner))
        };
        Some(Profile { notes: notes(root, &has_run), rows })
    }

    /// A row for all that has run or been read, with the slowest first.
    #[must_use]
    pub fn rows(&self) -> &[ProfileRow] {
        &self.rows
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = |row: &ProfileRow| match row.owner {
            "" => row.name.to_owned(),
            owner => format!("{owner}.{}", row.name),
        };
        let width = self.rows.iter().map(|row| label(row).chars().count()).fold(9, usize::max);
        writeln!(f, "{:width$}  {:12}  evaluations         hits     own ms", "attribute", "kind")?;
        let mut line = |label: &str, kind: &str, evaluations: u64, hits: u64, time: Duration| {
            let time = time.as_secs_f64() * 1e3;
            writeln!(f, "{label:width$}  {kind:12}  {evaluations:11}  {hits:11}  {time:9.3}")
        };
        for row in &self.rows {
            line(&label(row), row.kind.word(), row.evaluations, row.hits, row.time)?;
        }
        let sum = |count: fn(&ProfileRow) -> u64| self.rows.iter().map(count).sum();
        let time = self.rows.iter().map(|row| row.time).sum();
        line("total", "", sum(|row| row.evaluations), sum(|row| row.hits), time)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))
    }
}

pub(crate) struct Profiler {
    /// By kind and the address of what is written. Absent if the tree is only traced.
    rows: Option<Mutex<FxHashMap<(Kind, usize), ProfileRow>>>,
    #[cfg(feature = "tracing")]
    traces: bool,
}

/// What has a row.
#[derive(Clone, Copy)]
pub(super) struct Activity {
    pub(super) kind: Kind,
    /// Absent for the engine's own part of rewriting.
    pub(super) written: Option<&'static Written>,
}

/// Runs until it is dropped.
pub(super) struct Timer<'a> {
    profiler: &'a Profiler,
    activity: Activity,
    computes: Option<(usize, u32)>,
    start: Option<Instant>,
    /// What the caller has spent in its earlier reads.
    spent_outside: Duration,
    #[cfg(feature = "tracing")]
    _span: Option<tracing::span::EnteredSpan>,
}

/// Without an operating system, `Instant::now` panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

thread_local! {
    /// What the running equation has spent in other equations.
    static SPENT: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    /// The cached instance whose equation has ended last.
    static COMPUTED: Cell<Option<(usize, u32)>> = const { Cell::new(None) };
}

/// The language and the observer for a tree whose options ask for a profile or a trace.
pub(crate) fn profiled(
    language: &'static Linked,
    options: &Options,
) -> Option<(&'static Linked, Option<Box<dyn Observer>>)> {
    let profiler = Profiler {
        rows: options.profile.then(Mutex::default),
        #[cfg(feature = "tracing")]
        traces: options.trace,
    };
    let is_wanted = options.profile;
    #[cfg(feature = "tracing")]
    let is_wanted = is_wanted || options.trace;
    is_wanted.then(|| (twin(language), Some(Box::new(profiler) as Box<dyn Observer>)))
}

impl Observer for Profiler {
    fn explains(&self) -> bool {
        false
    }

    fn asked(&self, _: Id) {}

    fn field(&self, _: Raw<'_>, _: usize) {}

    fn read(&self, instance: Instance<'_>, read: &mut dyn FnMut() -> bool, _: Show<'_>) {
        COMPUTED.set(None);
        read();
        let is_hit = COMPUTED.take() != Some((instance.declaration.number(), instance.number));
        if is_hit && instance.declaration.role != Role::Sharing {
            self.count(Activity::of(instance.declaration, instance.node), |row| row.hits += 1);
        }
    }

    fn compute(&self, instance: Instance<'_>, compute: &mut dyn FnMut(), _: Show<'_>) {
        if instance.declaration.role == Role::Sharing {
            return compute();
        }
        let mut timer = self.time(Activity::of(instance.declaration, instance.node), instance.node);
        timer.computes = Some((instance.declaration.number(), instance.number));
        compute();
    }

    fn adopt(&self, _: Instance<'_>, _: u32, new: Id) -> Id {
        new
    }
}

impl Profiler {
    pub(super) fn of(store: &Store) -> Option<&Profiler> {
        (store.observer()? as &dyn Any).downcast_ref()
    }

    #[cfg_attr(not(feature = "tracing"), expect(unused_variables))]
    pub(super) fn time(&self, activity: Activity, node: Raw<'_>) -> Timer<'_> {
        Timer {
            profiler: self,
            activity,
            computes: None,
            #[cfg(feature = "tracing")]
            _span: self.traces.then(|| {
                let attribute = activity.name();
                let kind = activity.kind.word();
                tracing::trace_span!(target: "rag_core", "evaluate", attribute, kind, ?node)
                    .entered()
            }),
            spent_outside: SPENT.take(),
            start: HAS_CLOCK.then(Instant::now),
        }
    }

    fn count(&self, activity: Activity, change: impl FnOnce(&mut ProfileRow)) {
        let (Some(rows), Activity { kind, written }) = (&self.rows, activity) else { return };
        let address = written.map_or(0, |written| std::ptr::from_ref(written).addr());
        change(lock(rows).entry((kind, address)).or_insert_with(|| ProfileRow {
            name: activity.name(),
            owner: written.map_or("", |written| written.owner),
            kind,
            evaluations: 0,
            hits: 0,
            time: Duration::ZERO,
        }));
    }
}

impl Activity {
    pub(super) fn of(declaration: &Declaration, tree: Raw<'_>) -> Activity {
        let written =
            (!declaration.is_rewrite()).then(|| reflection(tree).mirror(declaration).written);
        Activity { kind: Kind::of(declaration), written }
    }

    fn name(self) -> &'static str {
        self.written.map_or("rewrite", |written| written.name)
    }
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        let elapsed = || self.start.map_or(Duration::ZERO, |start| start.elapsed());
        let own = elapsed().saturating_sub(SPENT.get());
        self.profiler.count(self.activity, |row| {
            row.evaluations += 1;
            row.time += own;
        });
        COMPUTED.set(self.computes);
        // Taken again, so that the caller is not charged for the counting.
        SPENT.set(self.spent_outside + elapsed());
    }
}
