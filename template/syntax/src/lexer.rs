//! Cuts a text into tokens.

use std::ops::Range;

pub const KEYWORDS: &[&str] =
    &["bool", "else", "false", "fn", "if", "import", "int", "let", "record", "then", "true"];

/// Any other character is a token by itself.
const LONG_SYMBOLS: &[&str] = &["=="];

const COMMENT: &str = "//";

#[derive(Clone)]
pub struct Token<'a> {
    /// It is empty at the end of the file.
    pub text: &'a str,
    pub span: Range<usize>,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(starts_name) && !KEYWORDS.contains(&self.text)
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit())
    }
}

/// The first token at or after a byte of the text.
pub fn token_at(text: &str, offset: usize) -> Token<'_> {
    let mut rest = text[offset..].trim_start();
    while rest.starts_with(COMMENT) {
        rest = rest.trim_start_matches(|next| next != '\n').trim_start();
    }
    let run_of = |fits: fn(char) -> bool| rest.len() - rest.trim_start_matches(fits).len();
    let length = match rest.chars().next() {
        None => 0,
        Some('0'..='9') => run_of(|next| next.is_ascii_digit()),
        Some(first) if starts_name(first) => {
            run_of(|next| starts_name(next) || next.is_ascii_digit())
        }
        Some(first) => {
            let long = LONG_SYMBOLS.iter().find(|&symbol| rest.starts_with(symbol));
            long.map_or(first.len_utf8(), |symbol| symbol.len())
        }
    };
    let start = text.len() - rest.len();
    Token { text: &rest[..length], span: start..start + length }
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}
