//! What is true of an attribute in every language that has it.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::id::Id;
use crate::base::stack;

/// Past the end of every table, so that an attribute of no language takes the slow path.
const UNNUMBERED: usize = usize::MAX / 2;

pub struct Declaration {
    pub(crate) name: &'static str,
    pub(crate) aspect: &'static str,
    pub(crate) role: Role,
    /// A range that covers the kinds of node on which values are cached.
    pub(crate) kinds: Range<usize>,
    /// Whether it may depend on itself, by a fixpoint or by a value for cycles.
    pub(crate) circular: bool,
    pub(crate) has_cycle_value: bool,
    pub(crate) has_arguments: bool,
    value_size: usize,
    number: AtomicUsize,
    /// Plus a kind, this is a slot in the tables that have an entry for each instance.
    slot_base: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Synthesized,
    Inherited,
    Subtree,
    Collection,
    /// All contributions to a collection under one root.
    Survey,
    /// Some of those contributions, which an edit or a fixpoint may change apart from the others.
    SurveyPart,
    Rewrite,
    /// What the engine works out about shared nodes.
    Sharing,
}

impl Declaration {
    pub const fn new(
        name: &'static str,
        aspect: &'static str,
        role: Role,
        kinds: Range<usize>,
        circular: bool,
        has_arguments: bool,
    ) -> Self {
        let number = AtomicUsize::new(UNNUMBERED);
        let slot_base = AtomicUsize::new(UNNUMBERED);
        let value_size = 0;
        Declaration {
            name,
            aspect,
            role,
            kinds,
            circular,
            has_cycle_value: false,
            has_arguments,
            value_size,
            number,
            slot_base,
        }
    }

    /// Says what a call passes on the stack.
    pub const fn passing<T>(mut self) -> Self {
        self.value_size = size_of::<T>();
        self
    }

    /// Says that its start value is its value on a cycle.
    pub const fn with_cycle_value(mut self) -> Self {
        self.has_cycle_value = true;
        self
    }

    /// A hidden attribute that holds some of this collection's contributions.
    pub(crate) const fn helper(
        &self,
        kinds: Range<usize>,
        circular: bool,
        has_arguments: bool,
    ) -> Self {
        Declaration::new(self.name, self.aspect, Role::SurveyPart, kinds, circular, has_arguments)
    }

    /// Relaxed is enough: the number is set before any tree that has the attribute exists.
    #[inline]
    pub(crate) fn number(&self) -> usize {
        self.number.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn slot_of(&self, kind: usize) -> usize {
        self.slot_base.load(Ordering::Relaxed).wrapping_add(kind)
    }

    /// The slot and the row of an instance. An attribute with arguments uses its first slot.
    #[inline]
    pub(crate) fn address(&self, number: u32, kind_bits: u32) -> (usize, usize) {
        match Id::from_word(number) {
            Some(node) if !self.has_arguments => {
                (self.slot_of(node.kind(kind_bits)), node.row(kind_bits))
            }
            _ => (self.slot_of(self.kinds.start), number as usize),
        }
    }

    /// Gives the attribute its place in the tables of all trees. Several languages may share it,
    /// and no crate knows them all, so places are handed out as the languages are first used.
    pub(crate) fn register(&self) {
        static NEXT: Mutex<(usize, usize)> = Mutex::new((0, 0));
        let (number, slot) = &mut *NEXT.lock().expect("nothing panics under this lock");
        if self.number() == UNNUMBERED {
            stack::allow_for(self.value_size);
            self.number.store(*number, Ordering::Relaxed);
            self.slot_base.store(slot.wrapping_sub(self.kinds.start), Ordering::Relaxed);
            *number += 1;
            *slot += self.kinds.len();
        }
    }

    /// Whether its values may do without memos of their own inside a region. The sublists of a long
    /// list may not, as they are there to be passed over.
    #[inline]
    pub(crate) fn may_join_group(&self) -> bool {
        !(self.role == Role::SurveyPart && self.has_arguments && !self.circular)
    }

    /// Whether it holds the contributions at and below one node.
    pub(crate) fn is_part_of_node(&self) -> bool {
        self.role == Role::SurveyPart && !self.has_arguments && !self.circular
    }

    #[inline]
    pub(crate) fn is_rewrite(&self) -> bool {
        self.role == Role::Rewrite
    }
}
