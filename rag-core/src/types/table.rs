//! Unification of a user's types: how they enter the cells, meet there, and come out again.

use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;

use super::cells::{Cells, Content, Level, Term};
use super::mismatch::{Cause, Mismatch};
use super::proof::{Proof, Reason};
use super::ty::{Form, Shape, Type};
use crate::base::stack::deep;

/// To finish one part takes as long as so many steps of unification. Each of many errors may be
/// about one large type.
const STEPS_PER_EXPORT: usize = 32;

/// For an expected and a found shape that differ, the pairs of types to unify in their place.
pub(super) type Fallback<'a, T> = &'a dyn Fn(&T, &T) -> Option<Vec<(Type<T>, Type<T>)>>;

pub(super) struct Table<T> {
    pub(super) cells: Cells,
    pub(super) serial: Serial,
    /// Shapes with blank parts, so that `==` compares all else.
    heads: Vec<T>,
    grounds: Vec<Type<T>>,
    /// For the type that is being imported: its variables by number, and its large parts by address.
    imported_variables: Vec<Option<Term>>,
    imported_parts: FxHashMap<usize, Term>,
    exported: Vec<Type<T>>,
    exported_variables: u32,
    pub(super) proof: Option<Proof>,
}

/// Tells the live types of one table from those of any other.
#[derive(Clone, Copy)]
pub(super) struct Serial(u32);

impl Serial {
    /// A cell as a type, which may be a part of the user's shapes.
    #[inline]
    pub(super) fn live<T>(self, term: Term) -> Type<T> {
        Type(Form::Live { table: self.0, cell: term.0 })
    }

    #[inline]
    pub(super) fn term<T>(self, ty: &Type<T>) -> Option<Term> {
        match ty.0 {
            Form::Live { table, cell } if table == self.0 => Some(Term(cell)),
            _ => None,
        }
    }
}

impl<T: Shape> Table<T> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        static TABLES: AtomicU32 = AtomicU32::new(0);
        Table {
            cells: Cells::with_capacity(capacity),
            serial: Serial(TABLES.fetch_add(1, Ordering::Relaxed)),
            heads: Vec::with_capacity(capacity / 2),
            grounds: Vec::new(),
            imported_variables: Vec::new(),
            imported_parts: FxHashMap::default(),
            exported: Vec::with_capacity(capacity / 8),
            exported_variables: 0,
            proof: None,
        }
    }

    /// The type as a cell, with a fresh variable for each of a finished type's.
    #[inline]
    pub(super) fn import(&mut self, ty: &Type<T>, level: Level) -> Result<Term, Cause> {
        let term = self.import_part(ty, level);
        self.end_import();
        term
    }

    #[inline]
    pub(super) fn import_shape(&mut self, shape: T, level: Level) -> Result<Term, Cause> {
        let term = self.structure(shape, level);
        self.end_import();
        term
    }

    #[inline]
    fn end_import(&mut self) {
        self.imported_variables.clear();
        if !self.imported_parts.is_empty() {
            self.imported_parts = FxHashMap::default();
        }
    }

    #[inline]
    fn import_part(&mut self, ty: &Type<T>, level: Level) -> Result<Term, Cause> {
        self.serial.term(ty).map_or_else(|| self.import_finished(ty, level), Ok)
    }

    fn import_finished(&mut self, ty: &Type<T>, level: Level) -> Result<Term, Cause> {
        if ty.is_ground() {
            self.grounds.push(ty.clone());
            return Ok(self.cells.ground(self.grounds.len() as u32 - 1));
        }
        let Some(shape) = ty.shape() else { return Ok(self.import_unknown(ty, level)) };
        let address = ty.address_if_large();
        if let Some(&term) = address.and_then(|address| self.imported_parts.get(&address)) {
            return Ok(term);
        }
        self.cells.take_copy()?;
        let term = deep(|| self.structure(shape.clone(), level))?;
        if let Some(address) = address {
            self.imported_parts.insert(address, term);
        }
        Ok(term)
    }

    fn import_unknown(&mut self, ty: &Type<T>, level: Level) -> Term {
        let Some(number) = ty.variable() else {
            let message = "a type that is still being inferred has left its rule: pass on `so_far!(ty)` in its place";
            assert!(ty.is_bottom(), "{message}");
            return self.cells.bottom(level);
        };
        if self.imported_variables.len() <= number {
            self.imported_variables.resize(number + 1, None);
        }
        *self.imported_variables[number].get_or_insert_with(|| self.cells.variable(level))
    }

    #[inline]
    fn structure(&mut self, mut head: T, level: Level) -> Result<Term, Cause> {
        let start = self.cells.begin_structure();
        let mut outcome = Ok(());
        head.parts(&mut |part| self.take_part(part, level, &mut outcome));
        self.heads.push(head);
        let term = self.cells.end_structure(self.heads.len() as u32 - 1, start);
        outcome.map(|()| term)
    }

    /// Leaves a blank in its place.
    #[inline]
    fn take_part(&mut self, part: &mut Type<T>, level: Level, outcome: &mut Result<(), Cause>) {
        match self.import_part(part, level) {
            Ok(term) => self.cells.add_part(term),
            Err(cause) => *outcome = Err(cause),
        }
        *part = Type::bottom();
    }

    /// The outermost form of a type that is known, with live parts.
    pub(super) fn shape(&mut self, term: Term) -> Option<T> {
        let root = self.cells.find(term);
        match self.cells.content(root) {
            Content::Variable => None,
            Content::Ground(number) => self.grounds[number as usize].shape().cloned(),
            Content::Structure { head, .. } => {
                Some(self.filled(root, head, |it, part| it.serial.live(part)))
            }
        }
    }

    #[inline]
    fn filled(
        &mut self,
        root: Term,
        head: u32,
        mut part_for: impl FnMut(&mut Self, Term) -> Type<T>,
    ) -> T {
        let mut shape = self.heads[head as usize].clone();
        let mut places = self.cells.places(root);
        shape.parts(&mut |part| {
            if let Some(place) = places.next() {
                *part = part_for(self, self.cells.part(place));
            }
        });
        shape
    }

    /// Makes the two equal, or leaves all as it was.
    #[inline]
    pub(super) fn unify(
        &mut self,
        expected: Term,
        found: Term,
        fallback: Option<Fallback<'_, T>>,
    ) -> Result<(), Cause> {
        self.cells.begin_attempt();
        let outcome = self.meet(expected, found, Reason::DEMANDED, fallback);
        if outcome.is_err() {
            self.cells.undo_attempt();
        }
        if let Some(proof) = &mut self.proof {
            proof.end_attempt(outcome.is_ok());
        }
        outcome
    }

    #[inline]
    fn meet(
        &mut self,
        expected: Term,
        found: Term,
        reason: Reason,
        fallback: Option<Fallback<'_, T>>,
    ) -> Result<(), Cause> {
        let one = self.cells.find(expected);
        let other = self.cells.find(found);
        if one == other {
            return Ok(());
        }
        match (self.cells.content(one), self.cells.content(other)) {
            (Content::Variable, _) | (_, Content::Variable) => self.cells.bind(one, other)?,
            (Content::Ground(first), Content::Ground(second))
                if self.grounds[first as usize] == self.grounds[second as usize] =>
            {
                self.cells.merge(one, other);
            }
            _ => deep(|| self.meet_shapes([expected, one], [found, other], reason, fallback))?,
        }
        if let Some(proof) = &mut self.proof {
            proof.join(expected, found, reason);
        }
        Ok(())
    }

    /// Each side is a cell and its root, which is no variable.
    fn meet_shapes(
        &mut self,
        expected @ [_, one]: [Term; 2],
        found @ [_, other]: [Term; 2],
        mut reason: Reason,
        fallback: Option<Fallback<'_, T>>,
    ) -> Result<(), Cause> {
        self.cells.take_step()?;
        let first = self.head(one)? as usize;
        let second = self.head(other)? as usize;
        if first != second && self.heads[first] != self.heads[second] {
            return self.meet_otherwise(one, other, fallback.ok_or(Cause::Shapes)?);
        }
        if let Some(proof) = &mut self.proof {
            reason = proof.meeting(expected, found, reason);
        }
        for (left, right) in self.cells.places(one).zip(self.cells.places(other)) {
            self.meet(self.cells.part(left), self.cells.part(right), reason, fallback)?;
        }
        // Not before the parts, or the occurs check could miss a cycle.
        self.cells.merge(self.cells.root(one), self.cells.root(other));
        Ok(())
    }

    /// The head of a root that is no variable.
    #[inline]
    fn head(&mut self, root: Term) -> Result<u32, Cause> {
        match self.cells.content(root) {
            Content::Structure { head, .. } => Ok(head),
            _ => self.unfold(root),
        }
    }

    fn unfold(&mut self, ground: Term) -> Result<u32, Cause> {
        let shape = self.shape(ground).ok_or(Cause::Shapes)?;
        let structure = self.structure(shape, Level::default())?;
        self.cells.unfold(ground, structure);
        Ok(self.heads.len() as u32 - 1)
    }

    fn meet_otherwise(
        &mut self,
        one: Term,
        other: Term,
        fallback: Fallback<'_, T>,
    ) -> Result<(), Cause> {
        let shapes = self.settled_shape(one).zip(self.settled_shape(other));
        let pairs = shapes.and_then(|(expected, found)| fallback(&expected, &found));
        for (expected, found) in pairs.ok_or(Cause::Shapes)? {
            let expected = self.import(&expected, Level::default())?;
            let found = self.import(&found, Level::default())?;
            self.meet(expected, found, Reason::DEMANDED, Some(fallback))?;
        }
        Ok(())
    }

    /// Like [`shape`](Table::shape), but only the parts with variables are live.
    fn settled_shape(&mut self, root: Term) -> Option<T> {
        let Content::Structure { head, .. } = self.cells.content(root) else { return None };
        Some(self.filled(root, head, |table, part| match table.cells.is_ground(part) {
            true => table.export(part),
            false => table.serial.live(part),
        }))
    }

    /// Describes a failed unification, and marks both types as touched by an error. `names` are as
    /// for [`export_all`](Table::export_all).
    pub(super) fn mismatch(
        &mut self,
        [expected, found]: [Term; 2],
        cause: Cause,
        names: &[(Term, Type<T>)],
    ) -> Mismatch<T> {
        let mismatch = self.export_all(names, |export| Mismatch {
            expected: export(expected),
            found: export(found),
            cause,
        });
        self.cells.taint(expected);
        self.cells.taint(found);
        mismatch
    }

    /// The type as it is known now, finished.
    pub(super) fn export(&mut self, term: Term) -> Type<T> {
        self.export_all(&[], |export| export(term))
    }

    /// Exports several types, which share their parts and the numbers of their variables. A
    /// variable that is in `names` is given as the type beside it.
    pub(super) fn export_all<R>(
        &mut self,
        names: &[(Term, Type<T>)],
        all: impl FnOnce(&mut dyn FnMut(Term) -> Type<T>) -> R,
    ) -> R {
        for (term, name) in names {
            if !self.cells.is_known(*term) && !self.cells.is_tainted(*term) {
                self.note_export(self.cells.root(*term), name);
            }
        }
        let result = all(&mut |term| self.export_part(term));
        self.cells.count_steps(STEPS_PER_EXPORT * self.exported.len());
        self.cells.forget_copies();
        self.exported.clear();
        self.exported_variables = 0;
        result
    }

    fn export_part(&mut self, term: Term) -> Type<T> {
        let root = self.cells.find(term);
        if let Some(number) = self.cells.copy_of(root) {
            return self.exported[number as usize].clone();
        }
        let ty = match self.cells.content(root) {
            Content::Ground(number) => return self.grounds[number as usize].clone(),
            Content::Variable if self.cells.is_tainted(root) => return Type::bottom(),
            Content::Variable => {
                self.exported_variables += 1;
                Type(Form::Variable(self.exported_variables - 1))
            }
            Content::Structure { head, .. } => {
                Type::from(deep(|| self.filled(root, head, Self::export_part)))
            }
        };
        self.note_export(root, &ty);
        ty
    }

    fn note_export(&mut self, root: Term, ty: &Type<T>) {
        self.cells.note_copy(root, self.exported.len() as u32);
        self.exported.push(ty.clone());
    }
}
