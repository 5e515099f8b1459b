//! The plain values that a tree is made from.

use super::glue::convert::HasMovers;
use crate::edit::plain::Merge;

/// A plain node type of an [`ast`](crate::ast) module, or a `Box`, `Option` or `Vec` of such.
///
/// Only the macros implement this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a plain node, nor a `Box`, `Option` or `Vec` of nodes"
)]
pub trait Syntax: Merge + 'static {}

impl<T: Syntax> Syntax for Box<T> {}
impl<T: Syntax> Syntax for Option<T> {}
impl<T: Syntax> Syntax for Vec<T> {}

/// The root of an AST, or the type of one of its regions, if the type of each `#[span]` field of the AST
/// is `From<Range<usize>>`.
///
/// [`Tree::move_spans`](crate::Tree::move_spans) makes the moved spans that way, so such a type
/// should hold nothing but its range. Only the macros implement this trait.
#[diagnostic::on_unimplemented(
    message = "the spans of `{Self}` cannot be moved",
    note = "the type of each `#[span]` field must be `From<Range<usize>>`"
)]
pub trait MovableSpans: Syntax + HasMovers {}
