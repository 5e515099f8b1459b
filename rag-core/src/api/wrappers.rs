//! Steps that see through the variants which only wrap a struct.

use super::glue::convert::{AsRaw, FromRaw};
use super::handle::Handle;
use crate::runtime::node::Raw;

/// In `Expr::Call(Call)`, the variant and its struct are two nodes for one piece of syntax. With
/// this trait in scope, any node can step over the variant.
///
/// ```
/// use rag_core::Unwrap;
///
/// #[rag_core::ast]
/// mod ast {
///     pub struct Block { pub items: Vec<Expr> }
///     pub enum Expr { Call(Call) }
///     pub struct Call { pub name: String }
/// }
/// rag_core::language!(mod blocks = ast);
/// use blocks::*;
///
/// fn main() {
///     let call = ast::Expr::Call(ast::Call { name: "f".into() });
///     let tree = Tree::new(ast::Block { items: vec![call] });
///     let variant = tree.root().items().get(0).unwrap();
///     let call = variant.unwrapped();
///     assert_eq!([call.kind(), call.wrapped().kind()], ["Call", "Expr::Call"]);
///     assert_eq!(call.enclosing(), Some(tree.root().into()));
///     assert_eq!(variant.enclosing(), call.enclosing());
///     assert_eq!((call.unwrapped(), variant.wrapped()), (call, variant.into()));
/// }
/// ```
pub trait Unwrap<'t>: Handle<'t> {
    /// The struct, if this node is a variant that wraps one, and otherwise this node.
    fn unwrapped(&self) -> Self::Node {
        let node = self.raw();
        FromRaw::from_raw(if is_wrapper(node) { node.to(node.slot(0)).rewritten() } else { node })
    }

    /// The variant that wraps this node, if one does, and otherwise this node.
    fn wrapped(&self) -> Self::Node {
        FromRaw::from_raw(wrapped(self.raw()))
    }

    /// The nearest ancestor that does more than wrap this node.
    fn enclosing(&self) -> Option<Self::Node> {
        wrapped(self.raw()).parent().map(FromRaw::from_raw)
    }
}

impl<'t, H: Handle<'t>> Unwrap<'t> for H {}

fn is_wrapper(node: Raw<'_>) -> bool {
    node.store().nodes.kind_info(node.id).is_wrapper
}

/// A variant also is the parent of its higher-order attributes, which it does not wrap.
fn wrapped(node: Raw<'_>) -> Raw<'_> {
    let holds_in_field = |parent: Raw<'_>| {
        node.store().nodes.kind_info(parent.id).field_of(node.header().edge).is_some()
    };
    node.parent().filter(|&parent| is_wrapper(parent) && holds_in_field(parent)).unwrap_or(node)
}
