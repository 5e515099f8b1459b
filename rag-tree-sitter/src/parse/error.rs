//! What can be wrong with a grammar, an edit or a text.

use std::fmt;
use std::ops::Range;

/// Why a parser cannot be made, or an edit cannot be applied.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The grammar is not the one from which the module was generated. The text says how.
    OtherGrammar(String),
    /// This version of tree-sitter cannot run the grammar. The text says why.
    Unsupported(String),
    /// The range is not in the text, or splits a character.
    BadRange(Range<usize>),
    /// The tree does not hold the text that the parser has seen last.
    OtherTree,
}

/// A syntax error, for a person to read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The bytes that fit no rule, or the place where a token is missing.
    pub range: Range<usize>,
    /// The kind of token that is missing.
    pub missing: Option<&'static str>,
    /// What is said if no token is missing.
    pub(super) message: &'static str,
}

impl Fault {
    pub(super) fn new(range: Range<usize>, missing: Option<&'static str>) -> Fault {
        Fault { range, missing, message: "syntax error" }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::OtherGrammar(how) => write!(
                f,
                "the AST module was generated from another grammar, or another version of it: {how}\n\
                 help: give `[dependencies]` and `[build-dependencies]` the same version of the grammar"
            ),
            Error::Unsupported(why) => write!(f, "tree-sitter cannot run this grammar: {why}"),
            Error::BadRange(range) => {
                write!(f, "the bytes {range:?} are not in the text, or split a character")
            }
            Error::OtherTree => f.write_str("the tree does not hold this parser's last text"),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.missing {
            Some(token) => write!(f, "expected `{token}`"),
            None => f.write_str(self.message),
        }
    }
}
