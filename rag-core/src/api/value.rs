//! What may be cached, and how it is handed out.
#![allow(unsafe_code, reason = "a promise about types, with no unsafe operation")]

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::api::glue::locality::{Bare, Derived, Searchable, Whole};
use crate::api::glue::probe::{Give, IfCopy};
use crate::runtime::cache::foreign::HandleSearch;

/// A type that has the tree's lifetime only because it holds handles.
///
/// A cached value may hold handles, but no reference into the tree or into another value, which
/// an edit could leave dangling. The macros see that for themselves in a type such as
/// `Vec<Option<Expr>>`. A type of your own with a lifetime shows it by `#[derive(Value)]`, which
/// is the only way to implement this trait.
///
/// Where the macros cannot look, behind an alias with a lifetime or in a type parameter of a
/// derived type, each part must be a `Value`. Numbers, strings, the standard containers,
/// `IndexMap` and `IndexSet` are. A trait object never is.
pub trait Value: Derived {}

macro_rules! values {
    ($([$($parameters:tt)*] $ty:ty: $shape:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        // SAFETY: each parameter is a `Value` or `'static`, and the type adds no lifetime.
        unsafe impl<$($parameters)*> Derived for $ty {
            fn __is_local(&self, search: &mut HandleSearch) -> bool {
                Searchable::<$shape>::is_local(self, search)
            }
        }
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Value for $ty {}
    )*};
    ($($ty:ty),*) => { values!($([] $ty: Bare<$ty>),*); };
}

type One = (Whole,);
type Two = (Whole, Whole);

values! {
    [T: Value] Option<T>: One, [T: Value] Vec<T>: One, [T: Value] VecDeque<T>: One,
    [T: Value] BTreeSet<T>: One, [T: Value] [T]: One, [T: Value, const N: usize] [T; N]: One,
    [T: Value + ?Sized] Box<T>: One, [T: Value + ?Sized] Arc<T>: One, [T: Value] Range<T>: One,
    [T: Value] LinkedList<T>: One, [T: Value] BinaryHeap<T>: One,
    [T: Value, S: 'static] HashSet<T, S>: One, [T: Value, S: 'static] IndexSet<T, S>: One,
    [K: Value, V: Value, S: 'static] HashMap<K, V, S>: Two,
    [K: Value, V: Value, S: 'static] IndexMap<K, V, S>: Two,
    [K: Value, V: Value] BTreeMap<K, V>: Two, [T: Value, E: Value] Result<T, E>: Two,
}

macro_rules! whole {
    ($any:ident) => {
        Whole
    };
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        values!([$first: Value, $($rest: Value),*] ($first, $($rest),*): (Whole, $(whole!($rest)),*));
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
values!(bool, char, str, String, (), f32, f64);
values!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// How a field or a cached attribute is read: `T` itself if it is `Copy`, and else `&'t T`.
pub type Read<'t, T, const COPY: bool> = <IfCopy<COPY> as Give<'t, T>>::Given;
