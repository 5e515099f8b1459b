//! The few structures that the server reads. Fields that it does not use may hold anything.

use serde::{Deserialize, Serialize};

/// The unit of columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
        }
    }

    pub fn units(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
        }
    }

    /// The length of the whole characters that fit in `units`, on the first line of `text`.
    pub fn bytes_in_line(self, text: &str, mut units: usize) -> usize {
        for (at, character) in text.char_indices() {
            if matches!(character, '\n' | '\r') || units < self.units(character) {
                return at;
            }
            units -= self.units(character);
        }
        text.len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// The protocol's `Range`.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

/// Whatever has a `uri`: a document, a folder or a file event.
#[derive(Deserialize)]
pub struct Named {
    pub uri: String,
}

#[derive(Deserialize)]
pub struct Opened {
    pub uri: String,
    pub version: i64,
    pub text: String,
}

#[derive(Deserialize)]
pub struct Change {
    /// `None` for the whole text.
    pub range: Option<Span>,
    pub text: String,
}

/// The value at a path such as `/textDocument/uri`. An absent one reads as `null`.
pub fn field<'a, T: Deserialize<'a>>(
    params: &'a serde_json::Value,
    path: &str,
) -> serde_json::Result<T> {
    let value = params.pointer(path).unwrap_or(&serde_json::Value::Null);
    T::deserialize(value).map_err(|error| serde::de::Error::custom(format!("`{path}`: {error}")))
}
