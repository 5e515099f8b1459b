//! What the further variant of an open enum holds.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::glue::added::{Shared, Variant};
use crate::base::id::Id;
use crate::edit::merge::Merger;
use crate::edit::plain::{Compare, Form, Merge};
use crate::nodes::build::{Build, Builder, Destination};

/// A plain node that an extension has added to the open enum `T`, or a [shared](share) one.
///
/// `#[ast(open(Stmt))]` gives `Stmt` the variant `Extension`, which holds this. Make one with
/// `into()`. It is `Clone`, `Debug`, `PartialEq`, `Eq` and `Hash` if `T` is.
pub struct Extension<T>(Box<dyn Variant>, PhantomData<fn() -> T>);

/// Plain nodes that stand for these, for the result of a higher-order attribute or a rewrite.
///
/// It takes a node of an open enum, or an `Option` or a `List` of them. Nothing is copied: the
/// accessors of the result give these very nodes, which keep their parents.
pub fn share<'t, T: Shared<'t>>(nodes: T) -> T::Plain {
    nodes.shared()
}

impl<T> Extension<T> {
    /// The value, if it is of this type.
    #[must_use]
    pub fn downcast_ref<Added: 'static>(&self) -> Option<&Added> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    pub(super) fn new(variant: impl Variant) -> Self {
        Extension(Box::new(variant), PhantomData)
    }
}

impl<T: Clone> Clone for Extension<T> {
    fn clone(&self) -> Self {
        Extension(self.0.cloned(), PhantomData)
    }
}

impl<T: fmt::Debug> fmt::Debug for Extension<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl<T: PartialEq> PartialEq for Extension<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl<T: Eq> Eq for Extension<T> {}

impl<T: Hash> Hash for Extension<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash_into(state);
    }
}

impl<T> Build for Extension<T> {
    fn build(self, builder: &mut Builder<'_>, destination: Destination) -> Id {
        self.0.build_boxed(builder, destination)
    }
}

impl<T> Compare for Extension<T> {
    fn show_form(&self, look: &mut dyn FnMut(Form<'_, '_>)) {
        self.0.show_form(look);
    }

    fn matches(&self, merger: &Merger<'_>, slot: Id) -> bool {
        self.0.matches(merger, slot)
    }
}

impl<T> Merge for Extension<T> {
    fn merge(self, merger: &mut Merger<'_>, slot: Id) {
        self.0.merge_boxed(merger, slot);
    }
}
