//! The instances that one thread's unfinished fixpoints consist of, and who has read whom.
//!
//! They lie on a stack, as in Tarjan's algorithm. A circular instance joins it when it starts, and
//! a plain one when it ends having read a member. A *head* is a member that, with all above it,
//! has read nothing below it. Those are its *component*.

use std::ops::Range;

use super::growth::Growth;
use crate::base::id::Id;
use crate::runtime::cache::Instance;
use crate::schema::declaration::Declaration;
use crate::unchecked::arena::Provisional;

/// No position, and no dependency.
pub(super) const NONE: u32 = u32::MAX;
pub(super) const NO_RANKS: Range<u32> = Range { start: NONE, end: 0 };

pub(crate) struct Members {
    /// The lowest position that the running equation has read, or [`NONE`].
    pub(super) low: u32,
    /// Whether heads run all of their components again, and not only what has changed.
    pub(super) by_rounds: bool,
    /// Heads below this position need a round, as a failure may have hidden what they have read.
    doubtful_below: u32,
    /// Members below this position must not be read: see [`speculate`](super::cycles::speculate).
    pub(super) out_of_reach: u32,
    pub(super) stack: Vec<Member>,
    /// By slot and row: the last member of that address.
    positions: Vec<Vec<u32>>,
    /// What the running equations have read so far, the outermost first.
    reads: Vec<u32>,
    dependencies: Vec<MemberRead>,
    /// The members in the order in which they first ended. An index into this is a *rank*.
    ranked: Vec<u32>,
    /// A bit for each rank: whether that circular member must run again.
    waiting: Vec<u64>,
    /// Covers the ranks that were set waiting since a head last looked.
    woken: Range<u32>,
    /// Plain members whose readers are yet to be woken.
    turned_stale: Vec<u32>,
    /// Of the outermost fixpoint that is past its first pass.
    pub(super) growth: Option<Growth>,
}

pub(super) struct Member {
    pub(super) declaration: &'static Declaration,
    pub(super) tree: usize,
    pub(super) node: Id,
    pub(super) number: u32,
    /// Absent until its first run ends, unless its start value is asked for before.
    pub(super) value: Option<Provisional>,
    pub(super) state: MemberState,
    is_circular: bool,
    kind_bits: u8,
    rank: u32,
    first_reader: u32,
    /// Where the dependencies of its last run start.
    first_input: u32,
    /// The member of another tree that has the same address.
    same_address: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MemberState {
    /// In its first run. If it has a value, that is its start value.
    Starting,
    Running,
    Fresh,
    /// It runs again when it is read, and is not cached unless it is.
    Stale,
}

/// One member's read of another. Those of one input are chained.
struct MemberRead {
    input: u32,
    reader: u32,
    next: u32,
}

/// Where a component starts, in each of the lists.
#[derive(Clone, Copy)]
pub(super) struct ComponentStart {
    pub(super) position: u32,
    pub(super) read: u32,
    dependency: u32,
    pub(super) rank: u32,
}

impl Members {
    pub(crate) const fn new() -> Self {
        Members {
            low: NONE,
            by_rounds: false,
            doubtful_below: 0,
            out_of_reach: 0,
            stack: Vec::new(),
            positions: Vec::new(),
            reads: Vec::new(),
            dependencies: Vec::new(),
            ranked: Vec::new(),
            waiting: Vec::new(),
            woken: NO_RANKS,
            turned_stale: Vec::new(),
            growth: None,
        }
    }

    pub(crate) fn reset(&mut self, by_rounds: bool) {
        self.low = NONE;
        self.by_rounds = by_rounds;
        self.woken = NO_RANKS;
    }

    /// Keeps the allocations.
    pub(crate) fn clear(&mut self) {
        debug_assert!(self.stack.is_empty(), "each head removes its component");
        self.reads.clear();
    }

    #[inline]
    pub(super) fn base(&self) -> ComponentStart {
        ComponentStart {
            position: self.stack.len() as u32,
            read: self.reads.len() as u32,
            dependency: self.dependencies.len() as u32,
            rank: self.ranked.len() as u32,
        }
    }

    #[inline]
    pub(super) fn find(&self, instance: &Instance<'_>) -> Option<u32> {
        let (slot, row) = address(instance);
        let mut position = *self.positions.get(slot)?.get(row)?;
        loop {
            let member = self.stack.get(position as usize)?;
            if member.tree == instance.node.tree() {
                return Some(position);
            }
            position = member.same_address;
        }
    }

    #[inline]
    pub(super) fn push(&mut self, instance: &Instance<'_>) -> u32 {
        let position = self.stack.len() as u32;
        let (slot, row) = address(instance);
        let entry = match self.positions.get_mut(slot).and_then(|rows| rows.get_mut(row)) {
            Some(entry) => entry,
            None => self.grow(slot, row),
        };
        let same_address = std::mem::replace(entry, position);
        self.stack.push(Member {
            declaration: instance.declaration,
            tree: instance.node.tree(),
            node: instance.node.id,
            number: instance.number,
            value: None,
            state: MemberState::Starting,
            is_circular: instance.declaration.circular,
            kind_bits: instance.node.store().kind_bits as u8,
            rank: NONE,
            first_reader: NONE,
            first_input: NONE,
            same_address,
        });
        position
    }

    /// The running equation has read this member.
    #[inline]
    pub(super) fn note_read(&mut self, position: u32) {
        self.reads.push(position);
        self.low = self.low.min(position);
    }

    /// Ends a member's run, which has made the reads from `first_read` on. If it has `changed`,
    /// its readers must run again.
    #[inline]
    pub(super) fn end_run(
        &mut self,
        position: u32,
        first_read: u32,
        value: Provisional,
        changed: bool,
    ) {
        let member = &mut self.stack[position as usize];
        member.value = Some(value);
        member.state = MemberState::Fresh;
        let reads = &self.reads[first_read as usize..];
        let first_input = member.first_input as usize;
        let known = self.dependencies.get(first_input..first_input.wrapping_add(reads.len()));
        let is_known = |(dependency, &input): (&MemberRead, _)| {
            (dependency.input, dependency.reader) == (input, position)
        };
        if !known.is_some_and(|known| known.iter().zip(reads).all(is_known)) {
            self.add_dependencies(position, first_read);
        }
        self.reads.truncate(first_read as usize);
        if changed {
            self.wake_readers(position);
        }
    }

    /// At the end of its first run, and of any that has read others than the last.
    #[inline(never)]
    fn add_dependencies(&mut self, position: u32, first_read: u32) {
        let member = &mut self.stack[position as usize];
        member.first_input = self.dependencies.len() as u32;
        if member.rank == NONE {
            member.rank = self.ranked.len() as u32;
            if self.waiting.len() <= self.ranked.len() / 64 {
                self.waiting.push(0);
            }
            self.ranked.push(position);
        }
        for &input in &self.reads[first_read as usize..] {
            let first = &mut self.stack[input as usize].first_reader;
            let next = std::mem::replace(first, self.dependencies.len() as u32);
            self.dependencies.push(MemberRead { input, reader: position, next });
        }
    }

    /// Whether a member of this component may be waiting.
    #[inline]
    pub(super) fn is_unstable(&self, base: ComponentStart) -> bool {
        self.woken.end > base.rank || base.position < self.doubtful_below
    }

    /// The ranks that were woken since the last call.
    #[inline]
    pub(super) fn take_woken(&mut self) -> Range<u32> {
        std::mem::replace(&mut self.woken, NO_RANKS)
    }

    #[inline]
    pub(super) fn add_woken(&mut self, ranks: Range<u32>) {
        if !ranks.is_empty() {
            self.woken = self.woken.start.min(ranks.start)..self.woken.end.max(ranks.end);
        }
    }

    /// Takes the first waiting member among these ranks, and drops all up to it from them.
    #[inline]
    pub(super) fn next_waiting(&mut self, ranks: &mut Range<u32>) -> Option<u32> {
        while ranks.start < ranks.end {
            let word = self.waiting.get_mut(ranks.start as usize / 64)?;
            let ahead = *word >> (ranks.start % 64);
            if ahead == 0 {
                ranks.start = (ranks.start | 63) + 1;
                continue;
            }
            let rank = ranks.start + ahead.trailing_zeros();
            if rank >= ranks.end {
                break;
            }
            *word &= !(1 << (rank % 64));
            ranks.start = rank + 1;
            return Some(self.ranked[rank as usize]);
        }
        None
    }

    /// Makes all of a component run again when it is read.
    pub(super) fn begin_round(&mut self, base: ComponentStart) {
        self.forget_reads(base);
        self.stack[base.position as usize..]
            .iter_mut()
            .for_each(|one| one.state = MemberState::Stale);
    }

    /// Takes a component off the stack.
    #[inline]
    pub(super) fn remove(&mut self, base: ComponentStart) {
        self.growth.take_if(|growth| growth.head >= base.position);
        self.forget_reads(base);
        self.ranked.truncate(base.rank as usize);
        for member in self.stack.drain(base.position as usize..).rev() {
            let (slot, row) = member.declaration.address(member.number, member.kind_bits.into());
            self.positions[slot][row] = member.same_address;
        }
    }

    /// For after a failure. Within rounds that changes nothing, as each starts afresh.
    pub(super) fn fall_back_to_rounds(&mut self) {
        if !std::mem::replace(&mut self.by_rounds, true) {
            self.doubtful_below = self.stack.len() as u32;
        }
    }

    /// Forgets what the runs that have failed had read.
    pub(super) fn drop_reads(&mut self, base: ComponentStart) {
        self.reads.truncate(base.read as usize);
    }

    #[inline]
    fn forget_reads(&mut self, base: ComponentStart) {
        self.drop_reads(base);
        let first_dependency = self.dependencies.len().min(base.dependency as usize);
        for MemberRead { input, next, .. } in self.dependencies.drain(first_dependency..).rev() {
            self.stack[input as usize].first_reader = next;
        }
        if let Some([first, rest @ ..]) = self.waiting.get_mut(base.rank as usize / 64..) {
            *first &= (1 << (base.rank % 64)) - 1;
            let words = (self.ranked.len() - base.rank as usize).div_ceil(64);
            rest.iter_mut().take(words).for_each(|word| *word = 0);
        }
        self.doubtful_below = self.doubtful_below.min(base.position);
        self.woken.end = self.woken.end.min(base.rank);
        if self.woken.is_empty() {
            self.woken = NO_RANKS;
        }
    }

    /// A circular reader waits for its turn. A plain one may never be needed again, and its own
    /// readers must not see it beside newer values: so it turns stale, and wakes those.
    #[inline]
    fn wake_readers(&mut self, position: u32) {
        let mut next = Some(position);
        while let Some(position) = next {
            let mut dependency = self.stack[position as usize].first_reader;
            while let Some(&MemberRead { reader, next, .. }) =
                self.dependencies.get(dependency as usize)
            {
                match self.stack[reader as usize] {
                    Member { is_circular: true, rank, .. } => {
                        self.waiting[rank as usize / 64] |= 1 << (rank % 64);
                        self.woken = self.woken.start.min(rank)..self.woken.end.max(rank + 1);
                    }
                    _ => self.make_stale(reader),
                }
                dependency = next;
            }
            next = self.turned_stale.pop();
        }
    }

    #[cold]
    fn make_stale(&mut self, position: u32) {
        let state = &mut self.stack[position as usize].state;
        if std::mem::replace(state, MemberState::Stale) != MemberState::Stale {
            self.turned_stale.push(position);
        }
    }

    #[cold]
    fn grow(&mut self, slot: usize, row: usize) -> &mut u32 {
        self.positions.resize_with(self.positions.len().max(slot + 1), Vec::new);
        let rows = &mut self.positions[slot];
        rows.resize((row + 1).max(2 * rows.len()).max(16), NONE);
        &mut rows[row]
    }
}

#[inline]
fn address(&Instance { declaration, node, number }: &Instance<'_>) -> (usize, usize) {
    declaration.address(number, node.store().kind_bits)
}
