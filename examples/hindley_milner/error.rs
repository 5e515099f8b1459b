//! What is wrong with a text, and where.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub span: Range<usize>,
    pub message: String,
}

impl Error {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Error {
        Error { span, message: message.into() }
    }
}

/// Where the lines of a text start.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let ends = ends.filter(|&at| !text[at..].starts_with("\r\n"));
        Lines { text, starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect() }
    }

    /// The message, after its line and column.
    pub fn located(&self, error: &Error) -> String {
        let line = self.starts.partition_point(|&start| start <= error.span.start);
        let column = 1 + self.text[self.starts[line - 1]..error.span.start].chars().count();
        format!("{line}:{column}: error: {}", error.message)
    }
}
