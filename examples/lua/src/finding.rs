//! What the linter reports.

use std::ops::Range;

use rag_core::Handle;

use crate::ast::node::Node;

/// luacheck's code for a file that Lua does not compile.
pub(crate) const ERROR: u16 = 11;

/// A warning or an error. It holds a node and no offset, so an edit above it leaves it as it is.
#[derive(Clone, Debug, PartialEq, Eq, rag_core::Value)]
pub struct Finding<'t> {
    /// luacheck's number for it.
    pub code: u16,
    /// Where it is.
    pub at: Node<'t>,
    /// What is wrong.
    pub message: String,
    /// Whether it leaves the meaning of the file in doubt, so that other findings are held back.
    pub is_fatal: bool,
}

impl<'t> Finding<'t> {
    pub(crate) fn new(code: u16, at: impl Into<Node<'t>>, message: impl Into<String>) -> Self {
        Finding { code, at: at.into(), message: message.into(), is_fatal: false }
    }

    pub(crate) fn error(at: impl Into<Node<'t>>, message: impl Into<String>) -> Self {
        Finding { is_fatal: true, ..Finding::new(ERROR, at, message) }
    }

    /// Its bytes in the text.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.at.source_range().expect("findings are at structs, which have spans")
    }
}

/// `W113` or `E011`.
pub(crate) fn label(code: u16) -> String {
    format!("{}{code:03}", if code == ERROR { 'E' } else { 'W' })
}
