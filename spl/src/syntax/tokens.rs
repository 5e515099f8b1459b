//! The tokens of a text, for those who want to see them.

use logos::Logos;

use super::Span;
use super::lexer::{KEYWORDS, Token, next_token};

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A reserved word.
    Keyword,
    /// Any other word.
    Name,
    /// What starts with a digit.
    Number,
    /// A character literal.
    Character,
    /// An operator or a punctuation mark.
    Symbol,
    /// Text that no program can hold.
    Illegal,
}

/// The tokens of `text`, without blanks and comments. It need not be a program.
///
/// ```
/// use spl::TokenKind::*;
///
/// let kinds: Vec<_> = spl::tokens("if (x @ // why?").map(|(kind, _)| kind).collect();
/// assert_eq!(kinds, [Keyword, Symbol, Name, Illegal]);
/// ```
pub fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, Span)> {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || {
        let kind = match next_token(&mut lexer) {
            Token::End => return None,
            Token::Name => TokenKind::Name,
            Token::Number => TokenKind::Number,
            Token::Character => TokenKind::Character,
            Token::Illegal | Token::BlockComment => TokenKind::Illegal,
            _ if KEYWORDS.contains(&lexer.slice()) => TokenKind::Keyword,
            _ => TokenKind::Symbol,
        };
        let range = lexer.span();
        Some((kind, Span { start: range.start.try_into().ok()?, end: range.end.try_into().ok()? }))
    })
}
