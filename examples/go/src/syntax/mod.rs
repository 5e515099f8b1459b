//! From text to plain nodes.

mod build_constraints;
mod lexer;
mod literals;
mod nodes;
mod operators;
mod parser;

pub use self::build_constraints::is_source_name;
pub use self::lexer::KEYWORDS;
pub use self::nodes::ast;
pub use self::operators::{Direction, Jump, Keyword, Operator};
pub use self::parser::{Bodies, MOST_BYTES, Reparser, SyntaxError, parse};

/// An identifier, which is interned.
pub type Name = ustr::Ustr;

/// Whether an identifier starts with an upper-case letter.
pub fn is_exported(name: Name) -> bool {
    use unicode_general_category::{GeneralCategory, get_general_category};
    match name.as_bytes().first() {
        Some(byte) if byte.is_ascii() => byte.is_ascii_uppercase(),
        _ => name.starts_with(|it| get_general_category(it) == GeneralCategory::UppercaseLetter),
    }
}

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

impl From<Span> for std::ops::Range<usize> {
    fn from(span: Span) -> Self {
        span.start as usize..span.end as usize
    }
}
