//! What may be cached, and how it is handed out.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use crate::glue::probe::{Give, IfCopy};

/// A type that has the tree's lifetime only because it holds handles.
///
/// A cached value may hold handles, but no reference into the tree or into another value, which
/// an edit could leave dangling. The macros see that for themselves in a type such as
/// `Vec<Option<Expr>>`. A type of your own with a lifetime shows it by `#[derive(Value)]`, which
/// is the only way to implement this trait.
///
/// Where the macros cannot look, behind an alias with a lifetime or in a type parameter of a
/// derived type, each part must be a `Value`. Numbers, strings and the standard containers are.
pub trait Value: Derived {}

/// Keeps users from vouching for a type themselves.
#[diagnostic::on_unimplemented(
    message = "`Value` cannot be implemented by hand",
    note = "write `#[derive(rag_core::Value)]` on `{Self}`, which checks its fields"
)]
pub trait Derived {
    /// Compiles only if the fields borrow nothing.
    fn check_fields() {}
}

macro_rules! values {
    ($([$($parameters:tt)*] $ty:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Derived for $ty {}
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Value for $ty {}
    )*};
    ($($ty:ty),*) => { values!($([] $ty),*); };
}

values! {
    [T: Value] Option<T>, [T: Value] Vec<T>, [T: Value] VecDeque<T>, [T: Value] BTreeSet<T>,
    [T: Value] [T], [T: Value, const N: usize] [T; N], [T: Value, E: Value] Result<T, E>,
    [T: Value + ?Sized] Box<T>, [T: Value + ?Sized] Arc<T>, [T: Value] Range<T>,
    [T: Value, S: 'static] HashSet<T, S>, [K: Value, V: Value, S: 'static] HashMap<K, V, S>,
    [K: Value, V: Value] BTreeMap<K, V>, [A: Value] (A,), [A: Value, B: Value] (A, B),
    [A: Value, B: Value, C: Value] (A, B, C), [A: Value, B: Value, C: Value, D: Value] (A, B, C, D),
}
values!(bool, char, str, String, (), f32, f64);
values!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// How a field or a cached attribute is read: `T` itself if it is `Copy`, and else `&'t T`.
pub type Read<'t, T, const COPY: bool> = <IfCopy<COPY> as Give<'t, T>>::Given;
