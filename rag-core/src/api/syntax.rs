//! The plain values that a tree is made from.

use crate::nodes::build::Plant;

/// A plain node type of an [`ast`](crate::ast) module, or a `Box`, `Option` or `Vec` of such.
///
/// Only the macros implement this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a plain node, nor a `Box`, `Option` or `Vec` of nodes"
)]
pub trait Syntax: Plant + 'static {}

impl<T: Syntax> Syntax for Box<T> {}
impl<T: Syntax> Syntax for Option<T> {}
impl<T: Syntax> Syntax for Vec<T> {}
