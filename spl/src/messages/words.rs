//! What a diagnostic says, before it is known where.

use super::places::of_label;
use crate::language::*;
use crate::{Code, Diagnostic, Span};

/// It holds no position, so moving text leaves it as it is.
#[derive(Clone, Debug, PartialEq, rag_core::Value)]
pub struct Words<'t> {
    /// Its spans are empty.
    unplaced: Diagnostic,
    /// The node of each label.
    labelled: Vec<Node<'t>>,
}

impl<'t> Words<'t> {
    pub(super) fn new(code: Code, message: impl AsRef<str>) -> Self {
        Words { unplaced: Diagnostic::new(code, Span::default(), message), labelled: Vec::new() }
    }

    pub(super) fn with_label(mut self, node: Node<'t>, message: impl AsRef<str>) -> Self {
        self.labelled.push(node);
        Words { unplaced: self.unplaced.with_label(Span::default(), message), ..self }
    }

    pub(super) fn with_note(self, note: impl AsRef<str>) -> Self {
        Words { unplaced: self.unplaced.with_note(note), ..self }
    }

    pub(super) fn with_help(self, help: impl AsRef<str>) -> Self {
        Words { unplaced: self.unplaced.with_help(help), ..self }
    }

    pub(crate) fn unplaced(&self) -> &Diagnostic {
        &self.unplaced
    }

    /// The span of each label.
    pub(crate) fn label_spans(&self) -> impl Iterator<Item = Span> {
        self.labelled.iter().map(|&node| of_label(node))
    }

    pub(super) fn at(self, span: Span) -> Diagnostic {
        let mut diagnostic = Diagnostic { span, ..self.unplaced };
        for (label, node) in diagnostic.labels.iter_mut().zip(self.labelled) {
            label.span = of_label(node);
        }
        diagnostic
    }
}
