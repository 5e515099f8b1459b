//! What is wrong with a term, and where.

use std::sync::Arc;

/// Cheap to clone, since an error is handed up through every term around its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    offset: usize,
    message: Arc<str>,
}

impl Error {
    pub fn new(offset: usize, message: impl Into<Arc<str>>) -> Error {
        Error { offset, message: message.into() }
    }

    /// The message, after its line and column in `text`.
    pub fn located_in(&self, text: &str) -> String {
        let before = text[..self.offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        format!("{line}:{column}: error: {}", self.message)
    }
}
