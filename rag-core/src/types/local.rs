//! Inference within one call: its type arguments, and the choice among its overloads.

use std::fmt;

use super::cells::{Level, Term};
use super::mismatch::{Cause, Mismatch};
use super::table::{Fallback, Table};
use super::ty::{Shape, Type};

/// Solves the type arguments of one call, inside one equation.
///
/// A type parameter is one of your own shapes, such as `Ty::Parameter(decl)`. It is unknown only in
/// the callee's types. In an argument's type it stands for itself, so a function may call itself.
pub struct TypeArguments<'a, T> {
    table: Table<T>,
    /// Each type parameter, after the variable that stands for it.
    parameters: Vec<(Term, Type<T>)>,
    fallback: Option<Fallback<'a, T>>,
}

impl<'a, T: Shape> TypeArguments<'a, T> {
    /// Starts with nothing known of these type parameters.
    pub fn new(parameters: impl IntoIterator<Item = Type<T>>) -> Self {
        let mut table = Table::with_capacity(16);
        let unknown = |parameter| (table.cells.variable(Level::default()), parameter);
        let parameters = parameters.into_iter().map(unknown).collect();
        TypeArguments { table, parameters, fallback: None }
    }

    /// Lets types of different shapes match, such as a named type and the one that it stands for.
    ///
    /// Where an expected and a found shape differ in more than their parts, `fallback` gives the pairs
    /// of types that must unify instead, or `None` for a mismatch. A part that is still being solved
    /// has no [`shape`](Type::shape), but may be put into those types.
    #[must_use]
    pub fn with_fallback(
        self,
        fallback: &'a impl Fn(&T, &T) -> Option<Vec<(Type<T>, Type<T>)>>,
    ) -> Self {
        TypeArguments { fallback: Some(fallback), ..self }
    }

    /// Demands that one of the callee's types, such as a parameter's, is the type `found` at the call.
    ///
    /// # Errors
    /// If no type arguments make it so. Those in `expected` that nothing else settles are then the
    /// bottom type.
    pub fn unify(&mut self, expected: &Type<T>, found: &Type<T>) -> Result<(), Mismatch<T>> {
        let expected = self.opened(expected);
        self.demand(&expected, found)
    }

    /// Demands that two of the callee's types are equal, such as a type parameter and its bound.
    ///
    /// # Errors
    /// As for [`unify`](TypeArguments::unify).
    pub fn relate(&mut self, expected: &Type<T>, found: &Type<T>) -> Result<(), Mismatch<T>> {
        let found = self.opened(found);
        self.unify(expected, &found)
    }

    /// One of the callee's types with the type arguments put in, if all that it needs are known.
    pub fn solved(&mut self, ty: &Type<T>) -> Option<Type<T>> {
        let term = self.table.import(&self.opened(ty), Level::default()).ok()?;
        Some(self.table.export(term)).filter(|solved| !solved.has_unknown())
    }

    fn opened(&self, ty: &Type<T>) -> Type<T> {
        ty.replace(|shape| {
            let (term, _) = self.parameters.iter().find(|(_, it)| it.shape() == Some(shape))?;
            Some(self.table.serial.live(*term))
        })
    }

    fn demand(&mut self, expected: &Type<T>, found: &Type<T>) -> Result<(), Mismatch<T>> {
        self.table.cells.allow_for_node();
        let expected = self.table.import(expected, Level::default()).map_err(Mismatch::at_limit)?;
        let found = self.table.import(found, Level::default()).map_err(Mismatch::at_limit)?;
        self.table.unify(expected, found, self.fallback).map_err(|cause| match cause {
            Cause::TooManyTypes | Cause::TooManySteps => Mismatch::at_limit(cause),
            _ => self.table.mismatch([expected, found], cause, &self.parameters),
        })
    }
}

impl<T: fmt::Debug> fmt::Debug for TypeArguments<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameters = Vec::from_iter(self.parameters.iter().map(|(_, parameter)| parameter));
        f.debug_struct("TypeArguments").field("parameters", &parameters).finish_non_exhaustive()
    }
}

/// Why [`most_specific`] has chosen no overload.
#[derive(Clone, Debug, PartialEq, Eq, rag_macros::Value)]
pub enum Unresolved<C> {
    /// There is no candidate.
    NoneFits,
    /// No other candidate is more specific than one of these. They are in the order given.
    Tie(Vec<C>),
}

/// The candidate that is more specific than all others. Pass only those that fit the call.
///
/// `is_as_specific(a, b)` says whether `a` is at least as specific as `b`: as a rule, whether `b`
/// accepts each call that `a` does. It must be transitive.
///
/// # Errors
/// If there is no candidate, or none is the most specific.
pub fn most_specific<C>(
    candidates: impl IntoIterator<Item = C>,
    is_as_specific: impl Fn(&C, &C) -> bool,
) -> Result<C, Unresolved<C>> {
    let beats = |one: &C, other: &C| is_as_specific(one, other) && !is_as_specific(other, one);
    let mut best: Vec<C> = Vec::new();
    for candidate in candidates {
        if !best.iter().any(|earlier| beats(earlier, &candidate)) {
            best.retain(|earlier| !beats(&candidate, earlier));
            best.push(candidate);
        }
    }
    if best.len() > 1 { Err(Unresolved::Tie(best)) } else { best.pop().ok_or(Unresolved::NoneFits) }
}
