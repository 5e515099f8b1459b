//! Errors in the one form that all checkers can give.

use rag_core::Handle;
use spl::language::*;
use spl::{Code, Error, Span};

/// A broken rule, and the range of the node that breaks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Finding {
    /// The offset of the node's first byte.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
    /// The rule.
    pub code: Code,
}

impl Finding {
    /// The error `code` at `span`.
    pub fn new(code: Code, span: Span) -> Self {
        Finding { start: span.start, end: span.end, code }
    }
}

/// The name and type errors that SPL's aspects find in `tree`.
pub fn of_tree(tree: &Tree) -> Vec<Finding> {
    let root = tree.root();
    of_errors(root.name_errors().iter().chain(root.type_errors()))
}

pub(crate) fn of_errors<'t>(errors: impl Iterator<Item = &'t Error<'t>>) -> Vec<Finding> {
    errors
        .map(|error| {
            let range = error.node.source_range().unwrap_or_default();
            Finding { start: range.start as u32, end: range.end as u32, code: error.code }
        })
        .collect()
}

/// `findings` by position, since each checker has an order of its own.
pub fn sorted(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_unstable();
    findings
}
