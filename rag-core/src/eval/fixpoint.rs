//! Least fixpoints, one strongly connected component at a time.
//!
//! Components are found while evaluating, as in Tarjan's algorithm: an instance that has read an
//! approximation stays on a stack, and the lowest one that is read iterates all above it. Nothing
//! reaches a cache before its component is stable, so an error leaves no trace.

use std::any::Any;

use rustc_hash::FxHashMap;

use super::cache::{Cache, Instance};
use super::frames::{EXACT, Frame, with};
use super::keys::Key;
use crate::error::{Error, ErrorKind};
use crate::stack;
use crate::tracking::Reads;
use crate::unchecked::cell::Cell;
use crate::unchecked::{lend, restore_mut};

/// The rounds that any fixpoint may take, unless the options say otherwise.
const ROUNDS: usize = 25_000;

/// The approximations of this thread.
pub(super) struct Fixpoints {
    /// The lowest position on `stack` that the running equation has read, or [`EXACT`].
    pub(super) low: u32,
    /// Whether, in this round, an approximation was read that then changed.
    unstable: bool,
    /// The members of all unfinished components, in this round.
    stack: Vec<u32>,
    /// The members that have a value from an earlier round. The circular ones start from it.
    carried: Vec<u32>,
    members: Vec<Member>,
    numbers: FxHashMap<(usize, u64), u32>,
}

struct Member {
    instance: Instance,
    /// Boxed, because readers borrow it while the lists above grow.
    value: Option<Box<dyn Any>>,
    /// On the stack, or [`EXACT`] while the value is from an earlier round.
    position: u32,
    /// The position of the head from whose earlier round the value is, or [`EXACT`].
    carrier: u32,
    was_read: bool,
}

impl Default for Fixpoints {
    fn default() -> Self {
        Fixpoints {
            low: EXACT,
            unstable: false,
            stack: Vec::new(),
            carried: Vec::new(),
            members: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }
}

/// This round's value of an instance, if it has one or is running.
pub(super) fn approximation(instance: Instance) -> Option<&'static dyn Any> {
    with(|evaluation| {
        let fixpoints = &mut evaluation.fixpoints;
        if fixpoints.stack.is_empty() {
            return None;
        }
        fixpoints.approximation(*fixpoints.numbers.get(&key(instance))? as usize)
    })
}

/// Keeps the value of a plain attribute that lies on a cycle, until the next round.
pub(super) fn keep_for_round<V: 'static>(instance: Instance, value: V) -> &'static dyn Any {
    let (member, head) = with(|evaluation| {
        let fixpoints = &mut evaluation.fixpoints;
        (fixpoints.member(instance), fixpoints.lowest_read())
    });
    demand_one_tree(instance, head);
    // It may have been entered again under a circular attribute, and be finished there.
    if with(|evaluation| evaluation.fixpoints.members[member].position == EXACT) {
        set_value(member, value);
        with(|evaluation| evaluation.fixpoints.push(member));
    }
    value_of(member)
}

/// Reads a circular instance that is not cached.
#[inline(never)]
pub(super) fn read<K: Key, C: Cell>(
    cache: &'static Cache<K, C>,
    instance: Instance,
    cell: &'static C,
    reads: Reads,
) -> C::Read {
    let (member, approximation) = with(|evaluation| {
        let member = evaluation.fixpoints.member(instance);
        (member, evaluation.fixpoints.approximation(member))
    });
    match approximation {
        Some(approximation) => Cache::<K, C>::approximate(approximation),
        None => stack::deep(|| solve(cache, instance, member, cell, reads)),
    }
}

/// Evaluates a circular instance: once if a caller iterates it, else until its component is stable.
#[inline]
fn solve<K: Key, C: Cell>(
    cache: &'static Cache<K, C>,
    instance: Instance,
    member: usize,
    cell: &'static C,
    reads: Reads,
) -> C::Read {
    let frame = Frame::open(instance);
    if with(|evaluation| evaluation.fixpoints.members[member].value.is_none()) {
        let start = cache.recipe.start(instance.node, cache.arguments(instance));
        set_value(member, start);
    }
    let mut iteration = Iteration::start(member, frame);
    loop {
        let value = cache.compute(instance);
        let (old, new, was_read) = with(|evaluation| {
            let member = &mut evaluation.fixpoints.members[member];
            let kept = restore_mut(member.value.as_deref_mut().expect("a started member"));
            // No reader holds the old value: all calls that could have read it have ended.
            (std::mem::replace(kept, value), lend(kept), member.was_read)
        });
        let changed = was_read && !cache.recipe.same(&old, new);
        drop(old);
        match iteration.end_round(changed) {
            Outcome::Again => iteration.count_round(instance),
            Outcome::UpToCaller(head) => {
                demand_one_tree(instance, head);
                iteration.handed_over = true;
                return C::read(new);
            }
            Outcome::Stable => {
                iteration.settle(instance, reads);
                return cell.get().expect("just settled");
            }
        }
    }
}

enum Outcome {
    Again,
    UpToCaller(Instance),
    Stable,
}

/// The rounds of one circular instance.
struct Iteration {
    member: usize,
    position: u32,
    rounds: usize,
    outer_unstable: bool,
    outer_carried: usize,
    /// Whether the members from `position` on now belong to a caller's component.
    handed_over: bool,
    _frame: Frame,
}

impl Iteration {
    #[inline]
    fn start(member: usize, frame: Frame) -> Iteration {
        with(|evaluation| {
            evaluation.make_circular();
            let fixpoints = &mut evaluation.fixpoints;
            let position = fixpoints.push(member);
            // A carried value rests on all that its component has read, so it stays a member.
            fixpoints.low = fixpoints.low.min(fixpoints.members[member].carrier);
            let outer_unstable = std::mem::take(&mut fixpoints.unstable);
            Iteration {
                member,
                position,
                rounds: 0,
                outer_unstable,
                outer_carried: fixpoints.carried.len(),
                handed_over: false,
                _frame: frame,
            }
        })
    }

    #[inline]
    fn end_round(&mut self, changed: bool) -> Outcome {
        with(|evaluation| {
            let fixpoints = &mut evaluation.fixpoints;
            fixpoints.unstable |= changed;
            if fixpoints.low < self.position {
                fixpoints.unstable |= self.outer_unstable;
                return Outcome::UpToCaller(fixpoints.lowest_read());
            }
            fixpoints.low = EXACT;
            if !std::mem::take(&mut fixpoints.unstable) {
                return Outcome::Stable;
            }
            fixpoints.members[self.member].was_read = false;
            fixpoints.carry_over(self.position, self.outer_carried);
            Outcome::Again
        })
    }

    fn count_round(&mut self, instance: Instance) {
        self.rounds += 1;
        let store = instance.node.store();
        let is_spent = match store.options.round_limit {
            Some(limit) => self.rounds >= limit,
            // A fact may need a round to pass each node.
            None => self.rounds >= ROUNDS && self.rounds >= ROUNDS + store.nodes.size(),
        };
        if is_spent {
            let limit = self.rounds;
            let message = format!(
                "no fixpoint after {limit} rounds: an equation on the cycle is not monotone, or its values grow without end (if more rounds are meant, raise `Options::round_limit`):"
            );
            let path = vec![instance.declaration.step(instance.node)];
            Error::new(ErrorKind::Divergence, message).along(path).raise();
        }
    }

    /// Moves a stable component into the caches. `reads` holds all that it read, in any round.
    fn settle(&self, head: Instance, reads: Reads) {
        let component = with(|evaluation| evaluation.fixpoints.take_values(self.position));
        let tracker = head.node.store().tracker.as_ref().filter(|_| component.len() > 1);
        let shared = tracker.map(|tracker| (tracker, tracker.share_reads(reads)));
        for (instance, value) in component {
            let reads =
                shared.map_or(reads, |(tracker, shared)| tracker.member_reads(instance, shared));
            instance.cache().settle(instance, value, reads);
        }
    }

    /// Forgets the approximations that were not settled.
    fn clear_away(&self) {
        let abandoned = with(|evaluation| {
            let fixpoints = &mut evaluation.fixpoints;
            fixpoints.unstable = self.outer_unstable;
            if fixpoints.low >= self.position {
                fixpoints.low = EXACT;
            }
            let mut values = fixpoints.take_values(self.position);
            for member in fixpoints.carried.drain(self.outer_carried..) {
                let member = &mut fixpoints.members[member as usize];
                member.carrier = EXACT;
                values.extend(member.value.take().map(|value| (member.instance, value)));
            }
            values
        });
        drop(abandoned);
    }
}

impl Drop for Iteration {
    #[inline]
    fn drop(&mut self) {
        if !self.handed_over {
            self.clear_away();
        }
    }
}

impl Fixpoints {
    /// Forgets everything, and returns what must be dropped.
    pub(super) fn clear(&mut self) -> impl Sized + use<> {
        const KEPT_CAPACITY: usize = 64;
        self.low = EXACT;
        self.numbers.clear();
        self.numbers.shrink_to(KEPT_CAPACITY);
        let values: Vec<Box<dyn Any>> =
            self.members.drain(..).filter_map(|member| member.value).collect();
        self.members.shrink_to(KEPT_CAPACITY);
        values
    }

    #[inline]
    fn approximation(&mut self, member: usize) -> Option<&'static dyn Any> {
        let member = &mut self.members[member];
        let value = member.value.as_deref().filter(|_| member.position != EXACT)?;
        member.was_read = true;
        self.low = self.low.min(member.position);
        Some(lend(value))
    }

    /// The running equation must have read an approximation.
    #[inline]
    fn lowest_read(&self) -> Instance {
        self.members[self.stack[self.low as usize] as usize].instance
    }

    #[inline]
    fn member(&mut self, instance: Instance) -> usize {
        let number = self.numbers.entry(key(instance)).or_insert_with(|| {
            self.members.push(Member {
                instance,
                value: None,
                position: EXACT,
                carrier: EXACT,
                was_read: false,
            });
            self.members.len() as u32 - 1
        });
        *number as usize
    }

    #[inline]
    fn push(&mut self, member: usize) -> u32 {
        let position = self.stack.len() as u32;
        self.stack.push(member as u32);
        self.members[member].position = position;
        self.members[member].was_read = false;
        position
    }

    /// Takes the members above a head off the stack, for its next round.
    fn carry_over(&mut self, head: u32, outer_carried: usize) {
        for number in self.stack.drain(head as usize + 1..) {
            let member = &mut self.members[number as usize];
            member.position = EXACT;
            if member.carrier == EXACT {
                self.carried.push(number);
            }
        }
        for &number in &self.carried[outer_carried..] {
            self.members[number as usize].carrier = head;
        }
    }

    fn take_values(&mut self, position: u32) -> Vec<(Instance, Box<dyn Any>)> {
        let take = |member: u32| {
            let member = &mut self.members[member as usize];
            member.position = EXACT;
            Some((member.instance, member.value.take()?))
        };
        self.stack.drain(position as usize..).filter_map(take).collect()
    }
}

/// A member stays until its head is stable. Another tree may be edited or dropped before that.
#[inline]
fn demand_one_tree(member: Instance, head: Instance) {
    #[cold]
    fn refuse(instances: [Instance; 2]) -> ! {
        let path = instances.map(|instance| instance.declaration.step(instance.node));
        let message = "a fixpoint cannot span two trees, but these depend on each other:";
        Error::new(ErrorKind::ForeignNode, message).along(path.into()).raise()
    }
    if !member.node.shares_tree_with(head.node) {
        refuse([member, head]);
    }
}

#[inline]
fn key(instance: Instance) -> (usize, u64) {
    let attribute = instance.declaration.number() as u64;
    (std::ptr::from_ref(instance.node.store()).addr(), attribute << 32 | u64::from(instance.number))
}

fn value_of(member: usize) -> &'static dyn Any {
    with(|evaluation| {
        lend(evaluation.fixpoints.members[member].value.as_deref().expect("a started member"))
    })
}

/// No reader holds the old value: all calls that could have read it have ended.
fn set_value<V: 'static>(member: usize, value: V) {
    let old = with(|evaluation| match &mut evaluation.fixpoints.members[member].value {
        Some(old) => Some(std::mem::replace(restore_mut(&mut **old), value)),
        vacant => {
            *vacant = Some(Box::new(value));
            None
        }
    });
    drop(old);
}
