//! One error, with all that explains it.

use super::Code;
use crate::Span;

/// An error in a program, or a warning. Every text given to it has its very long words shortened.
///
/// ```
/// use spl::{Code, Diagnostic, Span};
///
/// let error = Diagnostic::new(Code::DuplicateDeclaration, Span { start: 19, end: 20 }, "`t` is declared twice")
///     .with_label(Span { start: 5, end: 6 }, "first declared here")
///     .with_help("rename one of them");
/// assert_eq!(error.code.to_string(), "E103");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of error.
    pub code: Code,
    /// Where it is.
    pub span: Span,
    /// What is wrong, in one line.
    pub message: String,
    /// Other places that have a part in it.
    pub labels: Vec<Label>,
    /// Why it is wrong.
    pub notes: Vec<String>,
    /// How to mend it.
    pub help: Option<String>,
}

/// A remark on a place in the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The remark.
    pub message: String,
}

impl Diagnostic {
    /// An error with no labels, notes or help.
    pub fn new(code: Code, span: Span, message: impl AsRef<str>) -> Self {
        Self {
            code,
            span,
            message: shortened(message.as_ref()),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    /// Points at one more place.
    #[must_use]
    pub fn with_label(mut self, span: Span, message: impl AsRef<str>) -> Self {
        self.labels.push(Label { span, message: shortened(message.as_ref()) });
        self
    }

    /// Adds an explanation.
    #[must_use]
    pub fn with_note(mut self, note: impl AsRef<str>) -> Self {
        self.notes.push(shortened(note.as_ref()));
        self
    }

    /// Sets the advice.
    #[must_use]
    pub fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(shortened(help.as_ref()));
        self
    }
}

const LONGEST_WORD: usize = 80;
/// Both ends of a long word stay, since similar names tend to differ at one of them.
const KEPT_AT_EACH_END: usize = 30;

fn shortened(message: &str) -> String {
    if message.len() <= LONGEST_WORD {
        return message.to_owned();
    }
    let mut short = String::new();
    for word in message.split_inclusive(' ') {
        if word.len() <= LONGEST_WORD {
            short.push_str(word);
        } else {
            let head = &word[..word.floor_char_boundary(KEPT_AT_EACH_END)];
            let tail = &word[word.ceil_char_boundary(word.len() - KEPT_AT_EACH_END)..];
            short.extend([head, "...", tail]);
        }
    }
    short
}
