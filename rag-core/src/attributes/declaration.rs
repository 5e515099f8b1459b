//! What is true of an attribute in every language that has it.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::Step;
use crate::unchecked::cell::Cell;
use crate::unchecked::raw::Raw;
use crate::unchecked::slots::Slot;

/// Past the end of every table, so that an attribute of no language takes the long way.
const UNNUMBERED: usize = usize::MAX / 2;

pub struct Declaration {
    pub(crate) name: &'static str,
    pub(crate) aspect: &'static str,
    pub(crate) role: Role,
    /// A range that covers the kinds of node on which values are cached.
    pub(crate) kinds: Range<usize>,
    pub(crate) circular: bool,
    pub(crate) has_arguments: bool,
    number: AtomicUsize,
    /// Plus a kind, this is the index of a slot.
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
    /// The contributions under one list element, in a tracked tree.
    SurveyPart,
    Rewrite,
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
        let (number, slot_base) = (AtomicUsize::new(UNNUMBERED), AtomicUsize::new(UNNUMBERED));
        Declaration { name, aspect, role, kinds, circular, has_arguments, number, slot_base }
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

    #[inline(always)]
    pub(crate) fn slot<'t>(&self, node: Raw<'t>, kind_bits: u32) -> Option<&'t Slot> {
        node.store().slots.get(self.slot_of(node.kind_in(kind_bits)))
    }

    /// The cell of an attribute without arguments, if there is a short cut to it.
    #[inline(always)]
    pub(crate) fn cell<C: Cell>(&self, node: Raw<'_>, kind_bits: u32) -> Option<&'static C> {
        self.slot(node, kind_bits)?.cell(node.id.row(kind_bits))
    }

    /// Gives the attribute its place in the tables of all trees. Several languages may share it,
    /// and no crate knows them all, so places are handed out as the languages are first used.
    pub(crate) fn enrol(&self) {
        static NEXT: Mutex<(usize, usize)> = Mutex::new((0, 0));
        let (number, slot) = &mut *NEXT.lock().expect("nothing panics under this lock");
        if self.number() == UNNUMBERED {
            self.number.store(*number, Ordering::Relaxed);
            self.slot_base.store(slot.wrapping_sub(self.kinds.start), Ordering::Relaxed);
            *number += 1;
            *slot += self.kinds.len();
        }
    }

    pub(crate) fn is_rewrite(&self) -> bool {
        self.role == Role::Rewrite
    }

    /// How an error names this attribute of `node`.
    pub(crate) fn step(&self, node: Raw<'_>) -> Step {
        if !self.is_rewrite() {
            return node.step(self.name);
        }
        let rules: Vec<&str> =
            node.store().language.rules[node.kind()].iter().map(|rule| rule.name).collect();
        node.step(rules.join("` or `"))
    }
}
