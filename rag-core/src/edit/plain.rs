//! What an update needs of the plain values that it is given.

use std::any::Any;

use super::merge::Merger;
use crate::base::id::{Id, LIST};
use crate::nodes::build::Build;
use crate::nodes::grammar::Grammar;
use crate::nodes::joint::Addition;

/// A plain value that can be looked at.
pub trait Compare {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>));
    /// Whether the slot holds the same, but for spans.
    fn matches(&self, merger: &Merger<'_>, slot: Id) -> bool;
}

/// A plain value that can take a stored one over.
pub trait Merge: Build + Compare {
    /// Makes the slot's contents equal to this value, which is of their kind.
    fn merge(self, merger: &mut Merger<'_>, slot: Id);
}

pub enum Form<'a, 'v> {
    Absent,
    /// Stands for a node that a tree has already.
    Shared,
    List(&'a mut dyn Iterator<Item = &'v dyn Compare>),
    Node {
        kind: Numbered,
        data: &'a [&'v dyn Any],
        children: &'a [&'v dyn Compare],
    },
}

/// A kind, as the module that defines it knows it.
#[derive(Clone, Copy)]
pub enum Numbered {
    InBase(usize),
    Added(&'static Addition, usize),
}

impl Numbered {
    #[inline]
    pub(super) fn in_language(self, grammar: &Grammar) -> usize {
        match self {
            Numbered::InBase(kind) => kind,
            Numbered::Added(addition, number) => grammar.kind_of(addition, number),
        }
    }
}

/// Shows a variant that only wraps a struct.
pub fn show_wrapper(kind: Numbered, inner: &dyn Compare, look: &mut dyn FnMut(Form<'_, '_>)) {
    look(Form::Node { kind, data: &[], children: &[inner] });
}

/// `None` for an absent child.
pub(super) fn kind_of(grammar: &Grammar, value: &dyn Compare) -> Option<usize> {
    let mut found = None;
    value.show_form(&mut |form| {
        found = match form {
            Form::Absent | Form::Shared => None,
            Form::List(_) => Some(LIST),
            Form::Node { kind, .. } => Some(kind.in_language(grammar)),
        }
    });
    found
}

impl<T: Compare> Compare for Box<T> {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>)) {
        T::show_form(self, look);
    }

    #[inline]
    fn matches(&self, merger: &Merger<'_>, slot: Id) -> bool {
        T::matches(self, merger, slot)
    }
}

impl<T: Merge> Merge for Box<T> {
    #[inline]
    fn merge(self, merger: &mut Merger<'_>, slot: Id) {
        // Freed first, so that no frame of a deep recursion holds it.
        let value = { *{ self } };
        value.merge(merger, slot);
    }
}

impl<T: Compare> Compare for Option<T> {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>)) {
        match self {
            Some(value) => value.show_form(look),
            None => look(Form::Absent),
        }
    }

    #[inline]
    fn matches(&self, merger: &Merger<'_>, slot: Id) -> bool {
        match self {
            Some(value) => slot != Id::NONE && value.matches(merger, slot),
            None => slot == Id::NONE,
        }
    }
}

impl<T: Merge> Merge for Option<T> {
    #[inline]
    fn merge(self, merger: &mut Merger<'_>, slot: Id) {
        if let Some(value) = self {
            value.merge(merger, slot);
        }
    }
}

impl<T: Compare> Compare for Vec<T> {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>)) {
        look(Form::List(&mut self.iter().map(|item| item as &dyn Compare)));
    }

    #[inline]
    fn matches(&self, merger: &Merger<'_>, slot: Id) -> bool {
        let old = merger.mutation.nodes.list(slot);
        old.len() == self.len() && self.iter().zip(old).all(|(new, &old)| new.matches(merger, old))
    }
}

impl<T: Merge> Merge for Vec<T> {
    #[inline]
    fn merge(self, merger: &mut Merger<'_>, slot: Id) {
        merger.list(slot, self);
    }
}
