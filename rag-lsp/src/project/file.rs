//! One file's text, and what the parser has made of it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::words::Words;
use crate::failure::contained;
use crate::protocol::types::Encoding;
use crate::protocol::uri::uri_of;
use crate::reading::Agreement;
use crate::text::Text;
use crate::{Diagnostic, Parsed, Source};

#[derive(Clone)]
pub struct File {
    pub path: PathBuf,
    pub origin: Origin,
    pub text: Text,
    pub syntax_errors: Vec<Diagnostic>,
    pub parsed: InTree,
    words: OnceLock<Words>,
}

/// Where a file's text is from.
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    pub uri: String,
    /// `None` unless the file is open.
    pub version: Option<i64>,
    pub agreement: Agreement,
}

/// The text whose nodes the tree holds.
#[derive(Clone)]
pub enum InTree {
    Nothing,
    /// The file's text, which has not changed since.
    Same,
    /// A repair of it, or a copy that lags behind a change until the next parse.
    Own(String),
}

impl Origin {
    pub fn closed(path: &Path, agreement: Agreement) -> Origin {
        Origin { uri: uri_of(path), version: None, agreement }
    }
}

impl File {
    pub fn new(path: &Path, origin: Origin, raw: &str, encoding: Encoding) -> File {
        File {
            path: path.to_owned(),
            origin,
            text: Text::new(raw, encoding),
            syntax_errors: Vec::new(),
            parsed: InTree::Nothing,
            words: OnceLock::new(),
        }
    }

    /// Says where the first difference is.
    pub fn set_text(&mut self, raw: &str) -> Option<usize> {
        let former = matches!(self.parsed, InTree::Same).then(|| self.text.as_str().to_owned());
        let edited = self.text.set(raw)?;
        if let Some(former) = former {
            self.parsed = InTree::Own(former);
        }
        self.words.take();
        Some(edited)
    }

    pub fn is_open(&self) -> bool {
        self.origin.version.is_some()
    }

    pub fn has_nodes(&self) -> bool {
        !matches!(self.parsed, InTree::Nothing)
    }

    /// The text that the nodes were parsed from. Once settled, it has the offsets of `text`.
    pub fn in_tree(&self) -> &str {
        match &self.parsed {
            InTree::Nothing => "",
            InTree::Same => self.text.as_str(),
            InTree::Own(text) => text,
        }
    }

    /// Whether the nodes are those of the text as it stands, and not of a repair.
    pub fn has_own_nodes(&self) -> bool {
        self.has_nodes() && self.in_tree() == self.text.as_str()
    }

    /// Whether the tree lacks nothing of this file.
    pub fn is_whole(&self) -> bool {
        self.syntax_errors.is_empty() && self.has_own_nodes()
    }

    pub fn words(&self) -> &Words {
        self.words.get_or_init(|| Words::of(self.text.as_str()))
    }
}

/// Runs the user's parser. A panic is a syntax error, and is added to `troubles`.
pub fn parse_contained<T>(
    source: Source<'_>,
    parse: impl FnOnce(Source<'_>) -> Parsed<T>,
    troubles: &mut Vec<String>,
) -> Parsed<T> {
    contained(|| parse(source)).unwrap_or_else(|failure| {
        let message = format!("the parser has failed: {}", failure.message);
        troubles.push(format!("{}: {message}", source.path.display()));
        Parsed { ast: None, errors: vec![Diagnostic::error(0..0, message)] }
    })
}
