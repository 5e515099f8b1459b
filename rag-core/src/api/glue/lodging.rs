//! Searches a value of a user's type for [guests](crate::runtime::guests).
//!
//! The macros write the type's *shape* from its tokens, and rustc picks the search that fits both.
//! Where none does, the value counts as having guests.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::base::stack::deep;
use crate::runtime::guests::Home;

/// The shape of a type that holds no handles.
pub struct Bare<T: ?Sized>(PhantomData<T>);
/// The shape of a `Value`.
pub struct Whole;

/// A container's shape is the tuple of its arguments' shapes.
pub trait Lodges<Shape> {
    fn is_at_home(&self, home: &mut Home) -> bool;
}

/// Keeps safe code from vouching for a type.
///
/// # Safety
///
/// Wherever the type is covariant in a lifetime, only handles have that lifetime. Its method is
/// true only if each of those is of that tree.
#[diagnostic::on_unimplemented(
    message = "`Value` cannot be implemented by hand",
    note = "write `#[derive(rag_core::Value)]` on `{Self}`, which checks its fields"
)]
#[allow(unsafe_code, reason = "a promise about types, with no unsafe operation")]
pub unsafe trait Derived {
    /// Rules out trait objects, which are covariant even where what they hide is not.
    const __IS_CONCRETE: () = ();

    fn __is_at_home(&self, _: &mut Home) -> bool {
        false
    }
}

/// Of the methods of one name, rustc takes the first along the chain of `Deref` whose bounds hold.
pub struct Lodging<T: ?Sized, Shape, const RANK: u8 = 0>(PhantomData<T>, PhantomData<Shape>);

/// No trait of the user's can make one, should it have a method of that name.
pub struct Verdict(bool);

pub fn is_lodged(Verdict(is_at_home): Verdict) -> bool {
    is_at_home
}

#[inline]
pub fn lodging<T: ?Sized, Shape>(_: &T) -> Lodging<T, Shape> {
    Lodging(PhantomData, PhantomData)
}

macro_rules! ranks {
    ($($rank:literal)*) => {$(
        impl<T: ?Sized, Shape> Deref for Lodging<T, Shape, $rank> {
            type Target = Lodging<T, Shape, { $rank + 1 }>;

            fn deref(&self) -> &Self::Target {
                &Lodging(PhantomData, PhantomData)
            }
        }
    )*};
}

ranks!(0 1);

impl<T: ?Sized + Derived, Shape> Lodging<T, Shape, 0> {
    pub fn __is_lodged(&self, value: &T, home: &mut Home) -> Verdict {
        Verdict(value.__is_at_home(home))
    }
}

impl<T: ?Sized + Lodges<Shape>, Shape> Lodging<T, Shape, 1> {
    pub fn __is_lodged(&self, value: &T, home: &mut Home) -> Verdict {
        Verdict(value.is_at_home(home))
    }
}

impl<T: ?Sized, Shape> Lodging<T, Shape, 2> {
    pub fn __is_lodged(&self, _: &T, _: &mut Home) -> Verdict {
        Verdict(false)
    }
}

impl<T: ?Sized + 'static> Lodges<Bare<T>> for T {
    fn is_at_home(&self, _: &mut Home) -> bool {
        true
    }
}

impl<T: ?Sized + Derived> Lodges<Whole> for T {
    fn is_at_home(&self, home: &mut Home) -> bool {
        self.__is_at_home(home)
    }
}

macro_rules! sequences {
    ($([$($parameters:tt)*] $ty:ty: $shape:ty),* $(,)?) => {$(
        impl<T: Lodges<A>, A, $($parameters)*> Lodges<$shape> for $ty {
            fn is_at_home(&self, home: &mut Home) -> bool {
                deep(|| self.iter().all(|item| <T as Lodges<A>>::is_at_home(item, home)))
            }
        }
    )*};
}

sequences! {
    [] Option<T>: (A,), [] Vec<T>: (A,), [] VecDeque<T>: (A,), [] BTreeSet<T>: (A,), [] [T]: (A,),
    [] LinkedList<T>: (A,), [] BinaryHeap<T>: (A,), [const N: usize] [T; N]: (A,),
    [S: 'static] HashSet<T, S>: (A,), [S: 'static] HashSet<T, S>: (A, Bare<S>),
    [S: 'static] IndexSet<T, S>: (A,), [S: 'static] IndexSet<T, S>: (A, Bare<S>),
}

macro_rules! maps {
    ($([$($parameters:tt)*] $ty:ty: $shape:ty),* $(,)?) => {$(
        impl<K: Lodges<A>, V: Lodges<B>, A, B, $($parameters)*> Lodges<$shape> for $ty {
            fn is_at_home(&self, home: &mut Home) -> bool {
                deep(|| self.iter().all(|(key, value)| {
                    <K as Lodges<A>>::is_at_home(key, home)
                        && <V as Lodges<B>>::is_at_home(value, home)
                }))
            }
        }
    )*};
}

maps! {
    [] BTreeMap<K, V>: (A, B),
    [S: 'static] HashMap<K, V, S>: (A, B), [S: 'static] HashMap<K, V, S>: (A, B, Bare<S>),
    [S: 'static] IndexMap<K, V, S>: (A, B), [S: 'static] IndexMap<K, V, S>: (A, B, Bare<S>),
}

impl<T: ?Sized + Lodges<A>, A> Lodges<(A,)> for Box<T> {
    fn is_at_home(&self, home: &mut Home) -> bool {
        deep(|| T::is_at_home(self, home))
    }
}

impl<T: ?Sized + Lodges<A>, A> Lodges<(A,)> for Arc<T> {
    fn is_at_home(&self, home: &mut Home) -> bool {
        !home.meets(Arc::as_ptr(self).addr()) || deep(|| T::is_at_home(self, home))
    }
}

impl<T: Lodges<A>, A> Lodges<(A,)> for Range<T> {
    fn is_at_home(&self, home: &mut Home) -> bool {
        self.start.is_at_home(home) && self.end.is_at_home(home)
    }
}

impl<T: Lodges<A>, E: Lodges<B>, A, B> Lodges<(A, B)> for Result<T, E> {
    fn is_at_home(&self, home: &mut Home) -> bool {
        match self {
            Ok(value) => value.is_at_home(home),
            Err(error) => error.is_at_home(home),
        }
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $its:ident $($rest:ident $theirs:ident)*) => {
        impl<$first: Lodges<$its>, $its, $($rest: Lodges<$theirs>, $theirs),*>
            Lodges<($its, $($theirs),*)> for ($first, $($rest),*)
        {
            #[allow(non_snake_case)]
            fn is_at_home(&self, home: &mut Home) -> bool {
                let ($first, $($rest),*) = self;
                $first.is_at_home(home) $(&& $rest.is_at_home(home))*
            }
        }
        tuples!($($rest $theirs)*);
    };
}

tuples!(A M B N C O D P E Q F R G S H T I U J V K W L X);
