//! What may be cached, and how it is handed out.

use crate::glue::probe::{Give, IfCopy};

/// A type that has the tree's lifetime only because it holds handles.
///
/// A cached value may hold handles, but no reference into the tree or into another value, which
/// an edit could leave dangling. The macros see that for themselves in a type such as
/// `Vec<Option<Expr>>`. A type of your own with a lifetime shows it by `#[derive(Value)]`, which
/// is the only way to implement this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be cached, since it may borrow from the tree",
    label = "has the tree's lifetime",
    note = "add `#[derive(rag_core::Value)]` to a type of your own, spell out a type alias, or collect a `List` into a `Vec`"
)]
pub trait Value {
    #[doc(hidden)]
    fn implemented_by_the_derive_alone() {}
}

/// How a field or a cached attribute is read: `T` itself if it is `Copy`, and else `&'t T`.
pub type Read<'t, T, const COPY: bool> = <IfCopy<COPY> as Give<'t, T>>::Given;
