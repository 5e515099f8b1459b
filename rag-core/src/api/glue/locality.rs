//! Searches a value of a user's type for [foreign handles](crate::runtime::cache::foreign). A value
//! without any is *local*.
//!
//! The macros write the type's *shape* from its tokens, and rustc picks the search that fits both.
//! Where none does, the value counts as foreign.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::base::stack::deep;
use crate::runtime::cache::foreign::HandleSearch;

/// The shape of a type that holds no handles.
pub struct Bare<T: ?Sized>(PhantomData<T>);
/// The shape of a `Value`.
pub struct Whole;

/// A container's shape is the tuple of its arguments' shapes.
pub trait Searchable<Shape> {
    fn is_local(&self, search: &mut HandleSearch) -> bool;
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

    fn __is_local(&self, _: &mut HandleSearch) -> bool {
        false
    }
}

/// Of the methods of one name, rustc takes the first along the chain of `Deref` whose bounds hold.
pub struct Searcher<T: ?Sized, Shape, const RANK: u8 = 0>(PhantomData<T>, PhantomData<Shape>);

/// No trait of the user's can make one, should it have a method of that name.
pub struct Verdict(bool);

pub fn verdict(Verdict(is_local): Verdict) -> bool {
    is_local
}

#[inline]
pub fn searcher<T: ?Sized, Shape>(_: &T) -> Searcher<T, Shape> {
    Searcher(PhantomData, PhantomData)
}

macro_rules! ranks {
    ($($rank:literal)*) => {$(
        impl<T: ?Sized, Shape> Deref for Searcher<T, Shape, $rank> {
            type Target = Searcher<T, Shape, { $rank + 1 }>;

            fn deref(&self) -> &Self::Target {
                &Searcher(PhantomData, PhantomData)
            }
        }
    )*};
}

ranks!(0 1);

impl<T: ?Sized + Derived, Shape> Searcher<T, Shape, 0> {
    pub fn __search(&self, value: &T, search: &mut HandleSearch) -> Verdict {
        Verdict(value.__is_local(search))
    }
}

impl<T: ?Sized + Searchable<Shape>, Shape> Searcher<T, Shape, 1> {
    pub fn __search(&self, value: &T, search: &mut HandleSearch) -> Verdict {
        Verdict(value.is_local(search))
    }
}

impl<T: ?Sized, Shape> Searcher<T, Shape, 2> {
    pub fn __search(&self, _: &T, _: &mut HandleSearch) -> Verdict {
        Verdict(false)
    }
}

impl<T: ?Sized + 'static> Searchable<Bare<T>> for T {
    fn is_local(&self, _: &mut HandleSearch) -> bool {
        true
    }
}

impl<T: ?Sized + Derived> Searchable<Whole> for T {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.__is_local(search)
    }
}

macro_rules! sequences {
    ($([$($parameters:tt)*] $ty:ty: $shape:ty),* $(,)?) => {$(
        impl<T: Searchable<A>, A, $($parameters)*> Searchable<$shape> for $ty {
            fn is_local(&self, search: &mut HandleSearch) -> bool {
                deep(|| self.iter().all(|item| <T as Searchable<A>>::is_local(item, search)))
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
        impl<K: Searchable<A>, V: Searchable<B>, A, B, $($parameters)*> Searchable<$shape> for $ty {
            fn is_local(&self, search: &mut HandleSearch) -> bool {
                deep(|| self.iter().all(|(key, value)| {
                    <K as Searchable<A>>::is_local(key, search)
                        && <V as Searchable<B>>::is_local(value, search)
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

impl<T: ?Sized + Searchable<A>, A> Searchable<(A,)> for Box<T> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        deep(|| T::is_local(self, search))
    }
}

impl<T: ?Sized + Searchable<A>, A> Searchable<(A,)> for Arc<T> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        !search.is_new(Arc::as_ptr(self).addr()) || deep(|| T::is_local(self, search))
    }
}

impl<T: Searchable<A>, A> Searchable<(A,)> for Range<T> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        self.start.is_local(search) && self.end.is_local(search)
    }
}

impl<T: Searchable<A>, E: Searchable<B>, A, B> Searchable<(A, B)> for Result<T, E> {
    fn is_local(&self, search: &mut HandleSearch) -> bool {
        match self {
            Ok(value) => value.is_local(search),
            Err(error) => error.is_local(search),
        }
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $its:ident $($rest:ident $theirs:ident)*) => {
        impl<$first: Searchable<$its>, $its, $($rest: Searchable<$theirs>, $theirs),*>
            Searchable<($its, $($theirs),*)> for ($first, $($rest),*)
        {
            #[allow(non_snake_case)]
            fn is_local(&self, search: &mut HandleSearch) -> bool {
                let ($first, $($rest),*) = self;
                $first.is_local(search) $(&& $rest.is_local(search))*
            }
        }
        tuples!($($rest $theirs)*);
    };
}

tuples!(A M B N C O D P E Q F R G S H T I U J V K W L X);
