//! An attribute's arguments, as a cache keeps them.

use std::hash::{Hash, Hasher};

use super::convert::Word;
use crate::api::handle::Handle;
use crate::nodes::id::Id;
use crate::tracking::Part;
use crate::unchecked::raw::Raw;

/// A plain argument. If its type lacks a trait, `VALID` is false and the macro has reported that;
/// the impls for that case only keep further errors away.
pub struct Argument<T, const VALID: bool>(pub T);

impl<T: Clone> Argument<T, true> {
    #[inline]
    pub fn cloned(&self) -> T {
        self.0.clone()
    }
}

impl<T: Hash> Hash for Argument<T, true> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Eq> PartialEq for Argument<T, true> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Eq> Eq for Argument<T, true> {}

impl<T> Argument<T, false> {
    pub fn cloned(&self) -> T {
        unreachable!("the program does not compile")
    }
}

impl<T> Hash for Argument<T, false> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> PartialEq for Argument<T, false> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl<T> Eq for Argument<T, false> {}

/// An argument made of handles, which a cache keeps as ids after checking their tree.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an argument of a cached attribute",
    label = "borrows from the tree",
    note = "pass handles by themselves, in an `Option` or in a `Vec`, or mark the attribute `uncached`"
)]
pub trait NodeArgument<'t>: Sized {
    type Key;
    fn to_key(self, tree: Raw<'t>) -> Self::Key;
    fn from_key(key: &Self::Key, tree: Raw<'t>) -> Self;
}

impl<'t, H: Handle<'t>> NodeArgument<'t> for H {
    type Key = Id;

    #[inline]
    fn to_key(self, tree: Raw<'t>) -> Id {
        self.pack(tree)
    }

    #[inline]
    fn from_key(key: &Id, tree: Raw<'t>) -> Self {
        // The instance must not outlive the node, whose id may be used again.
        tree.to(*key).depend_on(Part::PLACE);
        H::unpack(*key, tree)
    }
}

impl<'t, T: NodeArgument<'t>> NodeArgument<'t> for Option<T> {
    type Key = Option<T::Key>;

    fn to_key(self, tree: Raw<'t>) -> Self::Key {
        self.map(|item| item.to_key(tree))
    }

    fn from_key(key: &Self::Key, tree: Raw<'t>) -> Self {
        key.as_ref().map(|key| T::from_key(key, tree))
    }
}

impl<'t, T: NodeArgument<'t>> NodeArgument<'t> for Vec<T> {
    type Key = Vec<T::Key>;

    fn to_key(self, tree: Raw<'t>) -> Self::Key {
        self.into_iter().map(|item| item.to_key(tree)).collect()
    }

    fn from_key(key: &Self::Key, tree: Raw<'t>) -> Self {
        key.iter().map(|key| T::from_key(key, tree)).collect()
    }
}
