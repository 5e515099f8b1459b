//! The type sets of interfaces, and what implements or satisfies one.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::properties::is_comparable;
use crate::aspects::{Identifier, Selections};
use crate::prelude::*;

/// One type, or with a `~` all that have it as their underlying type.
#[derive(Clone, Debug, PartialEq, rag_core::Value)]
pub struct Term<'t> {
    pub has_tilde: bool,
    pub ty: Type<'t>,
}

impl<'t> Term<'t> {
    pub fn includes(&self, other: &Term<'t>) -> bool {
        match self.has_tilde {
            true => self.ty.form().is_identical_to(&other.ty.under(), Tags::Count),
            false => !other.has_tilde && self.ty.is_identical_to(&other.ty),
        }
    }
}

/// The types that have all the methods, are in one of the terms, and are comparable if that is
/// needed.
#[derive(Clone, Debug, Default, PartialEq, rag_core::Value)]
pub struct TypeSet<'t> {
    /// Of two with one name, the first.
    pub methods: Vec<(Method<'t>, Type<'t>)>,
    /// `None` stands for all types.
    pub terms: Option<Vec<Term<'t>>>,
    pub needs_comparable: bool,
    /// Whether one of its elements is in error, so that nothing more is said of it.
    pub has_error: bool,
}

impl<'t> TypeSet<'t> {
    /// The intersection of an interface's elements.
    pub fn of_interface(
        node: variant::Expr::InterfaceType<'t>,
        signatures: &[Type<'t>],
        embedded: &[Type<'t>],
    ) -> Self {
        let methods = node.methods().iter().zip(signatures.iter().cloned()).collect();
        let needs_comparable = node.is_predeclared_comparable();
        let mut set = TypeSet { methods, needs_comparable, ..TypeSet::default() };
        // The sets of instances are not cached, so those are taken apart here, each once.
        let mut seen = FxHashSet::default();
        let mut waiting = Vec::from_iter(embedded.iter().rev().cloned());
        while let Some(element) = waiting.pop() {
            let other = match element.under() {
                _ if !seen.insert(element.clone()) => continue,
                Cow::Owned(Ty::Interface(node, signatures, embedded)) => {
                    waiting.extend(embedded.into_iter().rev());
                    Cow::Owned(TypeSet::of_interface(node, &signatures, &[]))
                }
                _ => deep(|| element.type_set()),
            };
            let new = other.methods.iter().filter(|(it, _)| set.method(it.identifier()).is_none());
            set.methods.extend(Vec::from_iter(new.cloned()));
            set.has_error |= other.has_error;
            set.needs_comparable |= other.needs_comparable;
            set.terms = match (set.terms, &other.terms) {
                (Some(xs), Some(ys)) => Some(union(within(&xs, ys).chain(within(ys, &xs)))),
                (xs, ys) => xs.or_else(|| ys.clone()),
            };
        }
        if let Some(terms) = set.terms.as_mut().filter(|_| set.needs_comparable) {
            terms.retain(|term| is_comparable(&term.ty, true, |_| None));
            set.needs_comparable = false;
        }
        set
    }

    pub fn method(&self, identifier: Identifier) -> Option<&Type<'t>> {
        self.methods.iter().find(|(it, _)| it.identifier() == identifier).map(|(_, ty)| ty)
    }

    /// Only a basic interface, which methods alone define, can be the type of a value.
    pub fn is_basic(&self) -> bool {
        self.terms.is_none() && !self.needs_comparable
    }

    pub fn has_terms_within(&self, other: &TypeSet<'t>) -> bool {
        match (&self.terms, &other.terms) {
            (Some(xs), Some(ys)) => within(xs, ys).count() == xs.len(),
            (_, ys) => ys.is_none(),
        }
    }

    /// The underlying type of all its types. Channels may differ in that some have no direction.
    pub fn core(&self) -> Option<Cow<'_, Ty<'t>>> {
        let mut unders = self.terms.as_ref()?.iter().map(|term| term.ty.under());
        let first = unders.next()?;
        unders.try_fold(first, |core, under| match (&*core, &*under) {
            (Ty::Chan(Direction::Both, x), Ty::Chan(_, y)) if x.is_identical_to(y) => Some(under),
            (Ty::Chan(_, x), Ty::Chan(Direction::Both, y)) if x.is_identical_to(y) => Some(core),
            _ => core.is_identical_to(&under, Tags::Count).then_some(core),
        })
    }
}

fn within<'t>(terms: &[Term<'t>], others: &[Term<'t>]) -> impl Iterator<Item = Term<'t>> {
    terms.iter().filter(|term| others.iter().any(|other| other.includes(term))).cloned()
}

fn union<'t>(terms: impl Iterator<Item = Term<'t>>) -> Vec<Term<'t>> {
    terms.fold(Vec::new(), |mut all, term| {
        if !all.iter().any(|it| it.includes(&term)) {
            all.retain(|it| !term.includes(it));
            all.push(term);
        }
        all
    })
}

impl<'t> Ty<'t> {
    /// Of a type that is no interface, that type alone.
    pub fn type_set(&self) -> Cow<'t, TypeSet<'t>> {
        let of_terms = |terms| Cow::Owned(TypeSet { terms, ..TypeSet::default() });
        match &*self.under() {
            Ty::Invalid => Cow::Owned(TypeSet { has_error: true, ..TypeSet::default() }),
            Ty::Union(terms) if terms.iter().any(|(_, ty)| ty.is_invalid()) => {
                Ty::Invalid.type_set()
            }
            Ty::Parameter(param) => Cow::Borrowed(param.type_set()),
            under @ Ty::Interface(node, signatures, embedded) => {
                match node.denoted().map(Type::form) == Some(under) {
                    true => Cow::Borrowed(node.type_set()),
                    false => Cow::Owned(TypeSet::of_interface(*node, signatures, embedded)),
                }
            }
            Ty::Union(terms) => {
                let terms = terms.iter().map(|(has_tilde, ty)| match has_tilde {
                    true => Some(vec![Term { has_tilde: true, ty: ty.clone() }]),
                    false => deep(|| ty.type_set()).terms.clone(),
                });
                of_terms(
                    terms
                        .collect::<Option<Vec<_>>>()
                        .map(|terms| union(terms.into_iter().flatten())),
                )
            }
            _ => of_terms(Some(vec![Term { has_tilde: false, ty: self.clone().into() }])),
        }
    }
}

#[easy_ext::ext(Constraints)]
pub impl<'t> Type<'t> {
    fn type_set(&self) -> Cow<'t, TypeSet<'t>> {
        self.form().type_set()
    }

    /// Whether its method set has the methods of an interface, or why not.
    fn implements(&self, interface: &Type<'t>) -> Result<(), String> {
        for (method, wanted) in &interface.type_set().methods {
            let name = method.name();
            match self.method(method.identifier()) {
                Some(found) if !found.is_in_method_set() => {
                    return Err(format!("its method `{name}` needs a pointer"));
                }
                Some(found) if found.ty.is_identical_to(wanted) => {}
                Some(found) => {
                    return Err(format!(
                        "its method `{name}` is `{}`, and not `{wanted}`",
                        found.ty
                    ));
                }
                None if self.has_invalid_part() => {}
                None => return Err(format!("it has no method `{name}`")),
            }
        }
        Ok(())
    }

    /// Whether it can be the argument of a type parameter with this constraint, or why not.
    fn satisfies(&self, constraint: &Type<'t>) -> Result<(), String> {
        let set = constraint.type_set();
        self.implements(constraint)?;
        if set.needs_comparable && !self.is_comparable() {
            return Err("it cannot be compared".into());
        }
        let own = self.type_set();
        match own.has_error || own.has_terms_within(&set) {
            true => Ok(()),
            false => Err("it is not in the type set".into()),
        }
    }
}
