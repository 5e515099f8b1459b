//! The graph of the types that are being solved: a union-find over numbered cells, whatever their
//! shapes are.
//!
//! Each variable has a *rank*, whose upper half is the *level* of the binding that it belongs to.
//! The rank of a structure is at least that of each variable in it. So a search for a variable, or
//! for generic ones, skips all that ranks lower.

use std::ops::Range;

use super::mismatch::Cause;
use crate::base::stack::deep;

const MOST_COPIES: i64 = 500_000;
const COPIES_PER_NODE: i64 = 100;
const MOST_STEPS: i64 = 5_000_000;
const STEPS_PER_NODE: i64 = 1_000;

/// The lower half of a new variable's rank. Each binding takes at most one from it.
const FRESH: u64 = 1 << 31;
const NO_COPY: u32 = u32::MAX;

/// The number of a cell, which stands for a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(super) u32);

/// The number of a binding that is generalised. Of two that are open, the inner has the higher.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(u32);

#[derive(Clone, Copy)]
pub(super) enum Content {
    Variable,
    /// A shape without its parts, by its number in the table, and where the parts are.
    Structure {
        head: u32,
        first: u32,
        count: u32,
    },
    /// A finished type without variables, by its number in the table. It is taken apart only when
    /// it meets a structure.
    Ground(u32),
}

#[derive(Clone, Copy)]
struct Cell {
    /// Itself, if it represents its class.
    link: Term,
    content: Content,
    rank: u64,
    /// What it has become in the instance or the export that is being made.
    copy: u32,
    /// Whether an error has touched all variables in it. Those that stay unknown are the bottom type.
    is_tainted: bool,
    is_awaited: bool,
}

/// What a cell was before a unification that may yet fail.
struct Undo {
    term: Term,
    link: Term,
    rank: u64,
}

pub(super) struct Cells {
    cells: Vec<Cell>,
    parts: Vec<Term>,
    /// The parts of the structures that are being made, innermost last.
    gathered: Vec<Term>,
    trail: Vec<Undo>,
    copied: Vec<Term>,
    /// The awaited variables that have been bound.
    pub(super) woken: Vec<Term>,
    /// For each level but the outermost.
    is_generic: Vec<bool>,
    open_levels: Vec<Level>,
    copies_left: i64,
    steps_left: i64,
}

impl Cells {
    pub(super) fn with_capacity(capacity: usize) -> Cells {
        Cells {
            cells: Vec::with_capacity(capacity),
            parts: Vec::with_capacity(capacity),
            gathered: Vec::with_capacity(capacity / 8),
            trail: Vec::with_capacity(capacity / 8),
            copied: Vec::with_capacity(capacity / 8),
            woken: Vec::new(),
            is_generic: Vec::new(),
            open_levels: Vec::new(),
            copies_left: MOST_COPIES,
            steps_left: MOST_STEPS,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(super) fn variable(&mut self, level: Level) -> Term {
        self.push(Content::Variable, u64::from(level.0) << 32 | FRESH)
    }

    /// A variable that stands for the bottom type, unless something else settles it.
    pub(super) fn bottom(&mut self, level: Level) -> Term {
        let term = self.variable(level);
        self.cell_mut(term).is_tainted = true;
        term
    }

    #[inline]
    pub(super) fn ground(&mut self, number: u32) -> Term {
        self.push(Content::Ground(number), 0)
    }

    /// Where the parts of a new structure will start.
    #[inline]
    pub(super) fn begin_structure(&self) -> usize {
        self.gathered.len()
    }

    #[inline]
    pub(super) fn add_part(&mut self, part: Term) {
        self.gathered.push(part);
    }

    #[inline]
    pub(super) fn end_structure(&mut self, head: u32, start: usize) -> Term {
        let first = self.parts.len() as u32;
        let mut rank = 0;
        for index in start..self.gathered.len() {
            let part = self.gathered[index];
            rank = rank.max(self.cell(self.root(part)).rank);
            self.parts.push(part);
        }
        self.gathered.truncate(start);
        let count = self.parts.len() as u32 - first;
        self.push(Content::Structure { head, first, count }, rank)
    }

    /// Makes a ground cell the structure that it stands for.
    pub(super) fn unfold(&mut self, ground: Term, structure: Term) {
        self.cell_mut(ground).content = self.content(structure);
    }

    #[inline]
    pub(super) fn content(&self, term: Term) -> Content {
        self.cell(term).content
    }

    /// The places of its parts, for [`part`](Cells::part).
    #[inline]
    pub(super) fn places(&self, term: Term) -> Range<u32> {
        match self.content(term) {
            Content::Structure { first, count, .. } => first..first + count,
            _ => 0..0,
        }
    }

    #[inline]
    pub(super) fn part(&self, place: u32) -> Term {
        self.parts[place as usize]
    }

    /// The cell that represents its class.
    #[inline]
    pub(super) fn root(&self, mut term: Term) -> Term {
        while self.cell(term).link != term {
            term = self.cell(term).link;
        }
        term
    }

    /// Like [`root`](Cells::root), and shortens the way there.
    #[inline]
    pub(super) fn find(&mut self, term: Term) -> Term {
        let next = self.cell(term).link;
        if self.cell(next).link == next { next } else { self.find_far(term) }
    }

    fn find_far(&mut self, mut term: Term) -> Term {
        let root = self.root(term);
        while self.cell(term).link != root {
            term = std::mem::replace(&mut self.change(term).link, root);
        }
        root
    }

    pub(super) fn is_known(&mut self, term: Term) -> bool {
        let root = self.find(term);
        !matches!(self.content(root), Content::Variable)
    }

    /// Whether it is known to hold no variable.
    pub(super) fn is_ground(&self, term: Term) -> bool {
        self.cell(self.root(term)).rank == 0
    }

    /// From here on, changes can be undone.
    #[inline]
    pub(super) fn begin_attempt(&mut self) {
        self.trail.clear();
    }

    pub(super) fn undo_attempt(&mut self) {
        while let Some(Undo { term, link, rank }) = self.trail.pop() {
            let cell = self.cell_mut(term);
            cell.link = link;
            cell.rank = rank;
        }
    }

    /// Joins two roots, of which at least one is a variable.
    #[inline]
    pub(super) fn bind(&mut self, one: Term, other: Term) -> Result<(), Cause> {
        let (variable, value) = match (self.content(one), self.content(other)) {
            (Content::Variable, Content::Variable) => {
                let is_outer = (self.cell(one).rank, one.0) < (self.cell(other).rank, other.0);
                if is_outer { (other, one) } else { (one, other) }
            }
            (Content::Variable, _) => (one, other),
            _ => (other, one),
        };
        let bound = *self.cell(variable);
        if !matches!(self.content(value), Content::Variable) {
            self.lower(value, variable, bound.rank)?;
        }
        self.change(variable).link = value;
        if bound.is_tainted {
            self.taint(value);
        }
        if bound.is_awaited {
            self.woken.push(variable);
        }
        Ok(())
    }

    /// The occurs check, which also moves all in `term` below the variable's rank. So no cell is
    /// visited twice, and most later checks skip these cells. Returns the new rank of `term`.
    #[inline]
    fn lower(&mut self, term: Term, variable: Term, limit: u64) -> Result<u64, Cause> {
        let root = self.find(term);
        let Cell { rank, content, .. } = *self.cell(root);
        let lowered = match content {
            _ if rank < limit => return Ok(rank),
            Content::Variable if root == variable => return Err(Cause::Infinite),
            Content::Variable => limit - 1,
            _ => deep(|| self.lower_parts(root, variable, limit))?,
        };
        self.change(root).rank = lowered;
        Ok(lowered)
    }

    fn lower_parts(&mut self, root: Term, variable: Term, limit: u64) -> Result<u64, Cause> {
        self.take_step()?;
        let mut highest = 0;
        for place in self.places(root) {
            highest = highest.max(self.lower(self.part(place), variable, limit)?);
        }
        Ok(highest)
    }

    /// Joins two structures whose parts have been unified.
    #[inline]
    pub(super) fn merge(&mut self, one: Term, other: Term) {
        let (older, newer) = if one.0 < other.0 { (one, other) } else { (other, one) };
        self.change(newer).link = older;
    }

    pub(super) fn taint(&mut self, term: Term) {
        let term = self.find(term);
        if !std::mem::replace(&mut self.cell_mut(term).is_tainted, true) {
            self.places(term).for_each(|place| deep(|| self.taint(self.part(place))));
        }
    }

    pub(super) fn is_tainted(&self, term: Term) -> bool {
        self.cell(self.root(term)).is_tainted
    }

    /// Has this root put into `woken` when it is bound.
    pub(super) fn watch(&mut self, variable: Term) {
        self.cell_mut(variable).is_awaited = true;
    }

    pub(super) fn open_level(&mut self) -> Level {
        self.is_generic.push(false);
        let level = Level(self.is_generic.len() as u32);
        self.open_levels.push(level);
        level
    }

    /// Makes generic the variables of this level, and of the inner ones that were left open.
    pub(super) fn generalize(&mut self, level: Level) {
        while let Some(inner) = self.open_levels.pop_if(|open| *open >= level) {
            self.is_generic[inner.0 as usize - 1] = true;
        }
    }

    #[inline]
    pub(super) fn is_generic(&self, level: Level) -> bool {
        level.0 > 0 && self.is_generic[level.0 as usize - 1]
    }

    #[inline]
    fn may_be_generic(&self, root: Term) -> bool {
        self.is_generic(Level((self.cell(root).rank >> 32) as u32))
    }

    /// The type with a fresh variable for each generic one.
    #[inline]
    pub(super) fn instance(&mut self, term: Term, level: Level) -> Result<Term, Cause> {
        if !self.may_be_generic(self.root(term)) {
            return Ok(term);
        }
        let start = self.begin_structure();
        let instance = self.copy(term, level);
        self.gathered.truncate(start);
        self.forget_copies();
        instance
    }

    fn copy(&mut self, term: Term, level: Level) -> Result<Term, Cause> {
        let root = self.find(term);
        if !self.may_be_generic(root) {
            return Ok(term);
        }
        if let Some(copy) = self.copy_of(root) {
            return Ok(Term(copy));
        }
        self.take_copy()?;
        let copy = match self.content(root) {
            Content::Structure { head, .. } => self.copy_structure(root, head, level)?,
            _ if self.is_tainted(root) => self.bottom(level),
            _ => self.variable(level),
        };
        self.note_copy(root, copy.0);
        Ok(copy)
    }

    fn copy_structure(&mut self, root: Term, head: u32, level: Level) -> Result<Term, Cause> {
        let start = self.begin_structure();
        let mut has_changed = false;
        for place in self.places(root) {
            let part = self.part(place);
            let copy = deep(|| self.copy(part, level))?;
            has_changed |= copy != part;
            self.add_part(copy);
        }
        let copy = self.end_structure(head, start);
        if has_changed {
            return Ok(copy);
        }
        // Its variables have been bound since it got its rank.
        self.cell_mut(root).rank = self.cell(copy).rank;
        Ok(root)
    }

    #[inline]
    pub(super) fn copy_of(&self, root: Term) -> Option<u32> {
        Some(self.cell(root).copy).filter(|&copy| copy != NO_COPY)
    }

    #[inline]
    pub(super) fn note_copy(&mut self, root: Term, copy: u32) {
        self.cell_mut(root).copy = copy;
        self.copied.push(root);
    }

    pub(super) fn forget_copies(&mut self) {
        while let Some(term) = self.copied.pop() {
            self.cell_mut(term).copy = NO_COPY;
        }
    }

    /// Raises the limits by the share of one node.
    #[inline]
    pub(super) fn allow_for_node(&mut self) {
        self.copies_left += COPIES_PER_NODE;
        self.steps_left += STEPS_PER_NODE;
    }

    #[inline]
    pub(super) fn take_step(&mut self) -> Result<(), Cause> {
        self.count_steps(1);
        if self.steps_left < 0 { Err(Cause::TooManySteps) } else { Ok(()) }
    }

    /// For work that cannot fail. The next step that can does so in its place.
    #[inline]
    pub(super) fn count_steps(&mut self, steps: usize) {
        self.steps_left -= steps as i64;
    }

    #[inline]
    pub(super) fn take_copy(&mut self) -> Result<(), Cause> {
        self.copies_left -= 1;
        if self.copies_left < 0 { Err(Cause::TooManyTypes) } else { Ok(()) }
    }

    #[inline]
    fn push(&mut self, content: Content, rank: u64) -> Term {
        let link = Term(self.cells.len() as u32);
        let copy = NO_COPY;
        self.cells.push(Cell { link, content, rank, copy, is_tainted: false, is_awaited: false });
        link
    }

    /// The cell, for a change to its link or its rank that can be undone.
    #[inline]
    fn change(&mut self, term: Term) -> &mut Cell {
        let cell = &mut self.cells[term.0 as usize];
        self.trail.push(Undo { term, link: cell.link, rank: cell.rank });
        cell
    }

    #[inline]
    fn cell(&self, term: Term) -> &Cell {
        &self.cells[term.0 as usize]
    }

    #[inline]
    fn cell_mut(&mut self, term: Term) -> &mut Cell {
        &mut self.cells[term.0 as usize]
    }
}
