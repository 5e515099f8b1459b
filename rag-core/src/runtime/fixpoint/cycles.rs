//! Attributes that have a value for cycles.
//!
//! Their instances are members, as those of a fixpoint are. One that reads itself or a member below
//! it lies on a cycle. Its readers get the value for cycles from the start, so no rounds are needed.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::members;
use super::members::{ComponentStart, MemberState, NONE};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::stack;
use crate::base::sync::{AtomicBool, Mutex, MutexGuard, Ordering, lock, unlocked};
use crate::deps::cycle::CycleGroup;
use crate::deps::instance::Recording;
use crate::deps::tracker::Tracker;
use crate::runtime::cache::slow::ErasedInstance;
use crate::runtime::cache::{Instance, Pending};
use crate::runtime::node::Raw;
use crate::unchecked::arena::Provisional;

/// The nodes of a cycle's members, in the order of the tree.
pub type CycleNodes = Arc<[Id]>;

/// The cycles that have been found in one tree.
pub(crate) struct Cycles {
    has_any: AtomicBool,
    /// Held while a cycle's members are stored. A thread that has read one of them may have missed
    /// the cycle, and must not store another member first.
    storing: Mutex<()>,
    /// By the numbers of the attribute and of the instance, as of its last run.
    of_members: Mutex<FxHashMap<(usize, u32), Cycle>>,
}

#[derive(Clone)]
struct Cycle {
    nodes: CycleNodes,
    /// In a tracked tree, if it has several members.
    group: Option<CycleGroup>,
}

/// The right to store a component that has members with a value for cycles.
pub(super) struct Storing<'t> {
    cycles: &'t Cycles,
    cycle: Option<Cycle>,
    _turn: MutexGuard<'t, ()>,
}

impl Cycles {
    pub(crate) fn new() -> Self {
        Cycles {
            has_any: AtomicBool::new(false),
            storing: Mutex::default(),
            of_members: Mutex::default(),
        }
    }

    /// The cycle of an instance whose value is final.
    pub(crate) fn of(&self, instance: Instance<'_>) -> Option<CycleNodes> {
        self.last_of(instance).map(|cycle| cycle.nodes)
    }

    /// For when all values are forgotten.
    pub(crate) fn clear(&mut self) {
        unlocked(&mut self.of_members).clear();
    }

    /// For right after a sweep, which may have dropped some members of a cycle and kept others.
    pub(crate) fn dissolve(&mut self, tracker: &Tracker) {
        let groups = unlocked(&mut self.of_members).values_mut().filter_map(|it| it.group.take());
        groups.for_each(|group| tracker.dissolve(group));
    }

    fn last_of(&self, instance: Instance<'_>) -> Option<Cycle> {
        if !self.has_any.load(Ordering::Acquire) {
            return None;
        }
        lock(&self.of_members).get(&key(instance)).cloned()
    }
}

/// The cycle of an instance's last run, if nothing has changed that it has read. A member may run
/// again all the same, say because two threads have checked it at once. It then finds the others
/// cached, and cannot see the cycle for itself.
fn lasting_cycle(instance: Instance<'_>) -> Option<Cycle> {
    let store = instance.node.store();
    let tracker = store.tracker.as_ref()?;
    let cycle = store.cycles.last_of(instance)?;
    tracker.note_cycle(cycle.group?).then_some(cycle)
}

/// After a member's first run: what its equation has given, or its value for cycles.
#[inline(never)]
pub(super) fn first_value(
    new: &mut dyn Pending,
    instance: Instance<'_>,
    position: u32,
) -> Provisional {
    if members(|members| members.low <= position) || lasting_cycle(instance).is_some() {
        stack::deep(|| new.start());
    }
    new.make_provisional()
}

impl<'t> Storing<'t> {
    /// `None` if the component can be stored like any other. `recording` is that of its members.
    pub(super) fn begin(tree: Raw<'t>, base: ComponentStart, recording: Recording) -> Option<Self> {
        let store = tree.store();
        if !store.language.has_cycle_values {
            return None;
        }
        let cycles = &store.cycles;
        let is_cycle = members(|members| members.low != NONE);
        if !is_cycle && !cycles.has_any.load(Ordering::Acquire) {
            return None;
        }
        let valued: Vec<Instance<'t>> = members(|members| {
            let component = members.stack[base.position as usize..].iter();
            let fresh = component.filter(|member| member.state == MemberState::Fresh);
            let valued = fresh.filter(|member| member.declaration.has_cycle_value);
            valued.map(|member| member.instance(tree)).collect()
        });
        let found = || {
            let mut nodes: Vec<Raw<'t>> = valued.iter().map(|member| member.node).collect();
            nodes.sort_by_cached_key(|node| node.address());
            nodes.dedup();
            let tracker = store.tracker.as_ref().filter(|_| recording == Recording::InGroup);
            Cycle {
                nodes: nodes.iter().map(|node| node.id).collect(),
                group: tracker.map(Tracker::cycle_group),
            }
        };
        let cycle = lasting_cycle(*valued.first()?).or_else(|| is_cycle.then(found));
        let turn = lock(&cycles.storing);
        cycles.has_any.store(true, Ordering::Release);
        Some(Storing { cycles, cycle, _turn: turn })
    }

    /// Stores a member. If it has a cycle or had one, its readers may have asked for that, and so
    /// they run again even if its value is the same.
    pub(super) fn settle(&self, instance: Instance<'_>, value: Provisional, recording: Recording) {
        let member = ErasedInstance::of(instance);
        let is_on_cycle = self.cycle.is_some() && instance.declaration.has_cycle_value;
        if !is_on_cycle && self.cycles.last_of(instance).is_none() {
            return member.settle(value, recording);
        }
        member.settle_anew(value, recording, || {
            let mut of_members = lock(&self.cycles.of_members);
            match &self.cycle {
                Some(cycle) => of_members.insert(key(instance), cycle.clone()),
                None => of_members.remove(&key(instance)),
            };
        });
    }
}

/// The cycle of an instance that has just been read.
pub(crate) fn cycle_of(instance: Instance<'_>) -> Option<CycleNodes> {
    let Instance { declaration, node, .. } = instance;
    if members(|members| members.find(&instance).is_some()) {
        let message = "an equation on a cycle cannot ask for its members, as one does on that of:";
        Error::new(ErrorKind::Cycle, message).along(vec![node.step(declaration)]).raise();
    }
    node.store().cycles.of(instance)
}

/// Whether the running equation may read what it does not need. Among members, such a read could
/// close a cycle that the equations do not have.
#[inline]
pub(crate) fn may_read_ahead(tree: Raw<'_>) -> bool {
    !tree.store().language.has_cycle_values || members(|members| members.stack.is_empty())
}

/// Runs reads that the running equation may not need. They fail if they reach one of the members
/// that exist now.
pub(crate) fn speculate(tree: Raw<'_>, reads: &mut dyn FnMut()) {
    struct Restore(u32);
    impl Drop for Restore {
        fn drop(&mut self) {
            members(|members| members.out_of_reach = self.0);
        }
    }
    let _restore = tree.store().language.has_cycle_values.then(|| {
        members(|members| {
            let existing = members.base().position;
            Restore(std::mem::replace(&mut members.out_of_reach, existing))
        })
    });
    reads();
}

/// Whoever speculates catches this.
#[cold]
pub(super) fn end_speculation(Instance { declaration, node, .. }: Instance<'_>) -> ! {
    let message = "a value that may not be needed reads one that is being computed:";
    Error::new(ErrorKind::Cycle, message).along(vec![node.step(declaration)]).raise()
}

fn key(instance: Instance<'_>) -> (usize, u32) {
    (instance.declaration.number(), instance.number)
}
