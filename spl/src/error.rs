//! A mistake that the analysis has found.

use crate::Code;
use crate::ast::node::Node;

/// A broken rule, and the node that breaks it.
///
/// It holds no position and no text, so moving a line changes no attribute's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, rag_core::Value)]
#[non_exhaustive]
pub struct Error<'t> {
    /// The rule.
    pub code: Code,
    /// The offending use, declaration or expression.
    pub node: Node<'t>,
}

impl<'t> Error<'t> {
    /// The error `code` at `node`.
    #[inline]
    pub fn new(code: Code, node: impl Into<Node<'t>>) -> Self {
        Error { code, node: node.into() }
    }
}

/// A premise: the error `code` at `node`, unless it `holds`.
#[inline]
pub fn require<'t>(holds: bool, code: Code, node: impl Into<Node<'t>>) -> Option<Error<'t>> {
    (!holds).then(|| Error::new(code, node))
}
