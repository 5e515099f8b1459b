//! An attribute's arguments, as a cache keeps them.

use std::hash::{Hash, Hasher};

use super::convert::Word;
use crate::api::handle::Handle;
use crate::attributes::attribute::CallArguments;
use crate::base::id::Id;
use crate::nodes::mask::Mask;
use crate::runtime::node::Raw;

/// A plain argument. If its type lacks a trait, `VALID` is false and the macro has reported that;
/// the impls for that case only keep further errors away.
pub struct Argument<T, const VALID: bool>(<Validity<VALID> as Holds<T>>::Held)
where
    Validity<VALID>: Holds<T>;

pub struct Validity<const VALID: bool>;

pub trait Holds<T> {
    type Held;
}

impl<T> Holds<T> for Validity<true> {
    type Held = T;
}

impl<T> Holds<T> for Validity<false> {
    type Held = ();
}

impl<T> Argument<T, true> {
    #[inline]
    pub fn new(value: T) -> Self {
        Argument(value)
    }

    #[inline]
    pub fn get(&self) -> &T {
        &self.0
    }

    #[inline]
    pub fn into_inner(self) -> T {
        self.0
    }
}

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
    pub fn new(_: T) -> Self {
        Argument(())
    }

    pub fn get(&self) -> &T {
        unreachable!("the program does not compile")
    }

    pub fn into_inner(self) -> T {
        unreachable!("the program does not compile")
    }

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

/// All arguments of an uncached call.
#[derive(Hash)]
pub struct Passed<A, const ARE_TOLD_APART: bool>(pub A);

impl<A: Hash, const ARE_TOLD_APART: bool> CallArguments for Passed<A, ARE_TOLD_APART> {
    const ARE_TOLD_APART: bool = ARE_TOLD_APART;
}

/// A type whose `Hash` is known to leave nothing out.
pub trait ToldApart {}

macro_rules! told_apart {
    ($($ty:ty),*) => { $(impl ToldApart for $ty {})* };
}

told_apart!(bool, char, &str, String, &String, i8, i16, i32, i64, i128, isize);
told_apart!(u8, u16, u32, u64, u128, usize);
impl<'t, H: Handle<'t>> ToldApart for H {}
impl<T: ToldApart> ToldApart for Option<T> {}
impl<T: ToldApart> ToldApart for Vec<T> {}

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
        tree.to(*key).depend_on(Mask::ANCESTORS);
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
