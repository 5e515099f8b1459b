//! Least fixpoints, one strongly connected component at a time.
//!
//! A first pass runs each [member](mod@members) once, depth first, and notes who reads whom. The
//! head then sweeps its component in the order in which the members ended, and runs only those
//! whose inputs have changed. Nothing reaches a cache before all is stable, so an error leaves no
//! trace.
//!
//! A sweep may run a member that its readers would no longer ask for, and that may fail. So after a
//! failure the head goes on in rounds, each of which starts from the head and runs only what is read.

pub(crate) mod cycles;
pub(super) mod growth;
pub(super) mod members;

use self::cycles::Storing;
use self::growth::Growth;
use self::members::{ComponentStart, Member, MemberState, Members, NO_RANKS, NONE};
use crate::base::error::{Error, ErrorKind, quietly};
use crate::base::stack::{self, Window};
use crate::base::sync::lock;
use crate::deps::instance::Recording;
use crate::runtime::cache::slow::{ErasedInstance, compute};
use crate::runtime::cache::{Instance, Pending};
use crate::runtime::frames::{Frame, with};
use crate::runtime::node::Raw;
use crate::unchecked::arena::Provisional;

/// The rounds that any fixpoint may take, unless the options say otherwise.
const ROUNDS: usize = 25_000;
/// A fixpoint is watched at every so many rounds, even if they keep no approximation.
const WATCHED_ROUND: usize = 4;

/// What a reader finds of an instance among the members.
enum MemberLookup {
    Absent,
    Value(Provisional),
    Stale(u32),
    /// It is running, and has no approximation yet.
    Unstarted(u32),
}

/// Reads a circular instance that is not cached. `None` if it is by now.
#[inline(never)]
pub(crate) fn read(instance: &Instance<'_>, recording: Recording) -> Option<Provisional> {
    match look_up(instance) {
        MemberLookup::Value(value) => Some(value),
        MemberLookup::Absent => stack::deep(|| solve(instance, recording)),
        MemberLookup::Stale(position) => Some(run_stale(instance, position)),
        MemberLookup::Unstarted(position) => Some(start(*instance, position)),
    }
}

/// Reads an instance that is not circular, in a fixpoint or a deep recursion. Returns an
/// approximation if it has read one, and else `None`, as it is then cached.
#[inline(never)]
pub(crate) fn read_plain(erased: &ErasedInstance<'_>, recording: Recording) -> Option<Provisional> {
    let instance = erased.instance;
    if let MemberLookup::Value(value) = look_up(&instance) {
        return Some(value);
    }
    let mut approximation = None;
    erased.attribute.with_pending(instance, &mut |value| {
        let frame = Frame::open(instance);
        let run = PlainRun::begin();
        stack::deep(|| compute(instance, value));
        if members(|members| members.low == NONE) {
            drop((run, frame));
            erased.store(value, recording);
        } else {
            approximation = Some(run.join(instance, value.make_provisional()));
        }
    });
    approximation
}

/// Runs the equation of the circular member at this position.
fn run(instance: Instance<'_>, position: u32) {
    instance.attribute().with_pending(instance, &mut |room| run_in(room, instance, position));
}

fn run_in(new: &mut dyn Pending, instance: Instance<'_>, position: u32) {
    let first_read = members(|members| members.base().read);
    compute(instance, new);
    let (old, state) = members(|members| {
        let member = &members.stack[position as usize];
        (member.value, member.state)
    });
    if instance.declaration.has_cycle_value {
        // One that has a value has been read while it ran, or runs again: it lies on a cycle.
        let value = old.unwrap_or_else(|| cycles::first_value(new, instance, position));
        return members(|members| members.end_run(position, first_read, value, false));
    }
    let changed = old.is_some_and(|old| !new.is_stable(old));
    // Each provisional value stays until the next edit, so an equal one is not kept again.
    let value = match old {
        _ if new.is_small() => new.make_provisional(),
        Some(old) if !changed && state != MemberState::Starting => old,
        _ => {
            if changed {
                weigh(instance, new.weight());
            }
            new.make_provisional()
        }
    };
    members(|members| members.end_run(position, first_read, value, changed));
}

#[inline]
fn members<R>(use_members: impl FnOnce(&mut Members) -> R) -> R {
    with(|evaluation| use_members(&mut evaluation.members))
}

#[inline]
fn look_up(instance: &Instance<'_>) -> MemberLookup {
    let found = members(|members| {
        let Some(position) = members.find(instance) else { return Some(MemberLookup::Absent) };
        if position < members.out_of_reach {
            return None;
        }
        Some(match members.stack[position as usize] {
            Member { state: MemberState::Stale, .. } => MemberLookup::Stale(position),
            Member { value: None, .. } => MemberLookup::Unstarted(position),
            Member { value: Some(value), .. } => {
                members.note_read(position);
                MemberLookup::Value(value)
            }
        })
    });
    found.unwrap_or_else(|| cycles::end_speculation(*instance))
}

/// Evaluates a circular instance: once if a caller iterates it, else until its component is stable
/// and cached. In the first case it returns the approximation.
#[inline]
fn solve(instance: &Instance<'_>, recording: Recording) -> Option<Provisional> {
    let mut head = Head::begin(instance);
    run(*instance, head.base.position);
    head.end(recording)
}

#[cold]
fn run_stale(instance: &Instance<'_>, position: u32) -> Provisional {
    let (_frame, ()) = Frame::open_circular(*instance, |evaluation| {
        evaluation.members.stack[position as usize].state = MemberState::Running;
    });
    stack::deep(|| run(*instance, position));
    members(|members| {
        members.note_read(position);
        members.stack[position as usize].value.expect("it has run")
    })
}

/// A start value is made only for a member that is read while it runs.
#[inline(never)]
fn start(instance: Instance<'_>, position: u32) -> Provisional {
    // A start value may read attributes, and so lead back here.
    let _frame = (!stack::is_direct_uncached()).then(|| Frame::open(instance));
    let mut start = None;
    instance.attribute().with_pending(instance, &mut |value| {
        stack::deep(|| value.start());
        start = Some(value.make_provisional());
    });
    let start = start.expect("it has been made");
    members(|members| {
        members.note_read(position);
        *members.stack[position as usize].value.get_or_insert(start)
    })
}

/// One run of a plain instance, which finds out whether it reads a member.
struct PlainRun {
    outer_low: u32,
    first_read: u32,
}

impl PlainRun {
    fn begin() -> PlainRun {
        members(|members| PlainRun {
            outer_low: std::mem::replace(&mut members.low, NONE),
            first_read: members.base().read,
        })
    }

    /// Makes the instance a member, and returns the value that counts.
    fn join(self, instance: Instance<'_>, value: Provisional) -> Provisional {
        demand_one_tree(instance);
        members(|members| {
            let position = members.find(&instance).unwrap_or_else(|| members.push(&instance));
            let member = &members.stack[position as usize];
            // It may have been entered again under a circular attribute, and have ended there.
            let value =
                member.value.filter(|_| member.state == MemberState::Fresh).unwrap_or(value);
            members.end_run(position, self.first_read, value, false);
            members.note_read(position);
            value
        })
    }
}

impl Drop for PlainRun {
    fn drop(&mut self) {
        members(|members| members.low = members.low.min(self.outer_low));
    }
}

/// A circular instance, for as long as it may turn out to head a component.
struct Head<'t> {
    instance: &'t Instance<'t>,
    base: ComponentStart,
    outer_low: u32,
    outer_window: Option<Window>,
    /// Whether its members have been cached, or now belong to a caller's component.
    has_ended: bool,
    _frame: Frame<'t>,
}

impl<'t> Head<'t> {
    #[inline]
    fn begin(instance: &'t Instance<'t>) -> Self {
        let (frame, (base, outer_low, is_explained)) =
            Frame::open_circular(*instance, |evaluation| {
                let members = &mut evaluation.members;
                let is_explained = evaluation.is_explained;
                (members.base(), std::mem::replace(&mut members.low, NONE), is_explained)
            });
        members(|members| members.push(instance));
        let outer_window = (!is_explained).then(stack::open_uncached);
        Head { instance, base, outer_low, outer_window, has_ended: false, _frame: frame }
    }

    /// After the first run.
    #[inline]
    fn end(&mut self, recording: Recording) -> Option<Provisional> {
        // A further run would take it for a member of a cycle.
        if self.instance.declaration.has_cycle_value && members(|members| members.low == NONE) {
            self.settle(recording);
            return None;
        }
        self.hand_over().or_else(|| self.iterate(recording, 0))
    }

    /// If a member has read below the head, leaves them all to the caller.
    #[inline]
    fn hand_over(&mut self) -> Option<Provisional> {
        let position = self.base.position;
        let tree = self.instance.node.tree();
        let (value, is_of_one_tree) = members(|members| {
            let lowest = members.stack[..position as usize].get(members.low as usize)?;
            let is_of_one_tree = lowest.tree == tree;
            if is_of_one_tree {
                members.note_read(position);
                members.low = members.low.min(self.outer_low);
            }
            Some((members.stack[position as usize].value, is_of_one_tree))
        })?;
        if !is_of_one_tree {
            demand_one_tree(*self.instance);
        }
        self.has_ended = true;
        value
    }

    #[inline(never)]
    fn iterate(&mut self, recording: Recording, mut rounds: usize) -> Option<Provisional> {
        let base = self.base;
        while members(|members| members.is_unstable(base)) {
            if self.needs_large_stack() {
                return self.iterate_on_large_stack(recording, rounds);
            }
            if members(|members| members.by_rounds) {
                self.count_round(&mut rounds);
                members(|members| {
                    members.begin_round(base);
                    members.stack[base.position as usize].state = MemberState::Running;
                });
                run(*self.instance, base.position);
            } else if quietly(|| self.sweep(&mut rounds)).is_err() {
                members(|members| {
                    members.fall_back_to_rounds();
                    members.drop_reads(base);
                });
            }
            if let Some(approximation) = self.hand_over() {
                return Some(approximation);
            }
        }
        self.settle(recording);
        None
    }

    fn needs_large_stack(&self) -> bool {
        members(|members| {
            let own = members.growth.as_ref().filter(|growth| growth.head >= self.base.position);
            own.is_some_and(Growth::needs_large_stack)
        })
    }

    #[cold]
    fn iterate_on_large_stack(
        &mut self,
        recording: Recording,
        rounds: usize,
    ) -> Option<Provisional> {
        members(|members| members.growth.as_mut().map(Growth::note_large_stack));
        stack::on_large_stack(|| {
            if self.outer_window.is_some() {
                stack::open_uncached();
            }
            self.iterate(recording, rounds)
        })
    }

    /// Runs the waiting members until there are none, or the component proves to be larger.
    fn sweep(&self, rounds: &mut usize) {
        let base = self.base;
        let tree = self.instance.node;
        let outer = members(Members::take_woken);
        let mut behind = base.rank..outer.end;
        'sweeps: while !behind.is_empty() {
            if self.needs_large_stack() {
                members(|members| members.add_woken(behind));
                break;
            }
            self.count_round(rounds);
            let mut ahead = std::mem::replace(&mut behind, NO_RANKS);
            // Members that join during a sweep wait for the next, so that each sweep ends.
            let known = members(|members| members.base().rank);
            loop {
                let next = members(|members| {
                    if members.low < base.position || members.by_rounds {
                        members.add_woken(base.rank..members.base().rank);
                        return Err(());
                    }
                    let woken = members.take_woken();
                    ahead.end = ahead.end.max(woken.end.min(known));
                    if woken.start < ahead.start || woken.end > known {
                        behind = behind.start.min(woken.start)..behind.end.max(woken.end);
                    }
                    let position = members.next_waiting(&mut ahead);
                    Ok(position.map(|at| (at, members.stack[at as usize].instance(tree))))
                });
                let Ok(next) = next else { break 'sweeps };
                let Some((position, instance)) = next else { break };
                run(instance, position);
            }
        }
        members(|members| members.add_woken(outer.start..outer.end.min(base.rank)));
    }

    #[inline]
    fn count_round(&self, rounds: &mut usize) {
        *rounds += 1;
        let store = self.instance.node.store();
        let is_spent = match store.options.round_limit {
            Some(limit) => *rounds >= limit,
            // A fact may need a round to pass each node.
            None => *rounds >= ROUNDS && *rounds >= ROUNDS + store.nodes.size(),
        };
        if is_spent {
            let limit = store.options.round_limit.unwrap_or(*rounds);
            diverges(*self.instance, &format!("no fixpoint after {limit} rounds"));
        }
        if *rounds == 1 && store.options.round_limit.is_none_or(|limit| limit <= ROUNDS) {
            let head = self.base.position;
            members(|members| {
                let growth = members.growth.get_or_insert_with(|| Growth::new(head));
                growth.head = growth.head.min(head);
            });
        }
        if rounds.is_multiple_of(WATCHED_ROUND) {
            weigh(*self.instance, 0);
        }
    }

    /// Moves a stable component into the caches. `recording` holds all that it has read, in any run.
    fn settle(&mut self, recording: Recording) {
        let tree = self.instance.node;
        let base = self.base;
        let end = members(|members| members.base().position);
        let is_group = recording == Recording::Own && end - base.position > 1;
        let of_members = if is_group { Recording::InGroup } else { recording };
        let storing = Storing::begin(tree, base, of_members);
        for position in base.position..end {
            let fresh = members(|members| {
                let member = &members.stack[position as usize];
                Some((
                    member.instance(tree),
                    member.value.filter(|_| member.state == MemberState::Fresh)?,
                ))
            });
            let Some((instance, value)) = fresh else { continue };
            match &storing {
                Some(storing) => storing.settle(instance, value, of_members),
                None => ErasedInstance::of(instance).settle(value, of_members),
            }
        }
        if let Some(tracker) = tree.store().tracker.as_ref().filter(|_| is_group) {
            tracker.end_component();
        }
        drop(storing);
        members(|members| {
            members.remove(base);
            members.low = self.outer_low;
        });
        self.has_ended = true;
    }

    #[cold]
    fn abandon(&self) {
        members(|members| {
            members.remove(self.base);
            let low = if members.low < self.base.position { members.low } else { NONE };
            members.low = low.min(self.outer_low);
            members.fall_back_to_rounds();
        });
    }
}

impl Drop for Head<'_> {
    #[inline]
    fn drop(&mut self) {
        if !self.has_ended {
            self.abandon();
        }
        if let Some(window) = self.outer_window {
            stack::restore_uncached(window);
        }
    }
}

impl Member {
    /// `tree` is a node of the member's own tree.
    #[inline]
    fn instance<'t>(&self, tree: Raw<'t>) -> Instance<'t> {
        Instance { declaration: self.declaration, node: tree.to(self.node), number: self.number }
    }
}

/// A member stays until its head is stable. Another tree may be edited or dropped before that.
fn demand_one_tree(Instance { declaration, node, .. }: Instance<'_>) {
    let (tree, head_node, head) = members(|members| {
        let lowest = &members.stack[members.low as usize];
        (lowest.tree, lowest.node, lowest.declaration)
    });
    if tree != node.tree() {
        let path = vec![node.step(declaration), node.step_in(tree, head_node, head)];
        let message = "a fixpoint cannot span two trees, but these depend on each other:";
        Error::new(ErrorKind::ForeignNode, message).along(path).raise();
    }
}

/// Ends a fixpoint that has taken too much memory, counting these further bytes.
fn weigh(instance: Instance<'_>, bytes: usize) {
    let store = instance.node.store();
    let excess = members(|members| members.growth.as_mut()?.add(bytes, || store.nodes.size()));
    if let Some((allowance, runaway)) = excess {
        lock(&store.runaways).extend(runaway);
        let mib = allowance >> 20;
        diverges(instance, &format!("no fixpoint after {mib} MiB of ever larger values"));
    }
}

#[cold]
fn diverges(Instance { declaration, node, .. }: Instance<'_>, finding: &str) -> ! {
    let message = format!(
        "{finding}: an equation on the cycle is not monotone, or its values grow without end (if more rounds are meant, raise `Options::round_limit`):"
    );
    Error::new(ErrorKind::Divergence, message).along(vec![node.step(declaration)]).raise()
}
