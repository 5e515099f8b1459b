//! Splits text into tokens.

use logos::{Lexer, Logos};

/// A kind of token.
// No pattern loops over more than a class of ASCII bytes, and only blanks are skipped here: in a
// debug build, logos spends a stack frame on each round of any other loop.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0b\x0c]+")]
pub(super) enum Token {
    #[token("array")]
    Array,
    #[token("else")]
    Else,
    #[token("if")]
    If,
    #[token("of")]
    Of,
    #[token("proc")]
    Proc,
    #[token("ref")]
    Ref,
    #[token("type")]
    Type,
    #[token("var")]
    Var,
    #[token("while")]
    While,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// Takes in trailing letters, so that `12ab` is one mistake.
    #[regex("[0-9][A-Za-z0-9_]*")]
    Number,
    #[token("'", character)]
    Character,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(":=")]
    Assign,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equal,
    #[token("#")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    /// A comment or a no-break space.
    #[token("//", rest_of_line)]
    #[regex("[\u{a0}\u{2007}\u{202f}]")]
    Trivia,
    /// `/* ... */`, which SPL lacks.
    #[token("/*", block_comment)]
    BlockComment,
    /// Text that no program can hold.
    #[token("==")]
    #[token("<>")]
    #[token("=<")]
    #[token("=>")]
    Illegal,
    End,
    /// What the parser sees between an error and its recovery. No rule accepts it.
    Halt,
}

/// The reserved words.
pub(super) const KEYWORDS: [&str; 9] =
    ["array", "else", "if", "of", "proc", "ref", "type", "var", "while"];
/// The apostrophe, and what word processors and keyboards put in its place.
pub(super) const SINGLE_QUOTES: [char; 7] = ['\'', '‘', '’', '‚', '′', '´', '`'];
/// The marks that enclose a string elsewhere.
pub(super) const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The next token that is not trivia. The lexer holds its span.
#[inline]
pub(super) fn next_token(lexer: &mut Lexer<'_, Token>) -> Token {
    loop {
        match lexer.next() {
            Some(Ok(Token::Trivia)) => {}
            Some(Ok(token)) => return token,
            Some(Err(())) => {
                take_rest_of_mistake(lexer);
                return Token::Illegal;
            }
            None => return Token::End,
        }
    }
}

/// The code point of a [`Token::Character`].
pub(super) fn character_value(literal: &str) -> u32 {
    match literal {
        r"'\n'" => 10,
        _ => literal.chars().nth(1).map_or(0, u32::from),
    }
}

const LINE_ENDS: [char; 2] = ['\n', '\r'];

fn character(lexer: &mut Lexer<'_, Token>) -> Result<(), ()> {
    let rest = lexer.remainder();
    let length = match rest.chars().next() {
        _ if rest.starts_with(r"\n'") => 2,
        // C's way to write an apostrophe: one mistake, not a backslash and a stray quote.
        _ if rest.starts_with(r"\''") => return Err(()),
        Some(only) if !LINE_ENDS.contains(&only) && rest[only.len_utf8()..].starts_with('\'') => {
            only.len_utf8()
        }
        _ => return Err(()),
    };
    lexer.bump(length + 1);
    Ok(())
}

fn rest_of_line(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find("*/").map_or(rest.len(), |offset| offset + 2));
}

/// Widens an illegal character to all that belongs to the same mistake.
#[cold]
fn take_rest_of_mistake(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    let length_of_run =
        |belongs: &dyn Fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
    let length = match lexer.slice().chars().next() {
        Some('\'') if rest.starts_with(r"\''") => 3,
        Some('!') if rest.starts_with('=') => 1,
        Some(first) if SINGLE_QUOTES.contains(&first) => length_of_quotation(rest, &SINGLE_QUOTES),
        Some(first) if DOUBLE_QUOTES.contains(&first) => length_of_quotation(rest, &DOUBLE_QUOTES),
        Some(first) if first.is_alphabetic() => {
            length_of_run(&|next| next.is_alphanumeric() || next == '_')
        }
        first => length_of_run(&|next| Some(next) == first),
    };
    lexer.bump(length);
}

/// Up to the closing mark. If the line has none, up to where the argument or statement seems to end.
fn length_of_quotation(rest: &str, marks: &[char]) -> usize {
    let stop =
        rest.char_indices().find(|(_, next)| marks.contains(next) || LINE_ENDS.contains(next));
    match stop {
        Some((offset, mark)) if marks.contains(&mark) => offset + mark.len_utf8(),
        _ => {
            let line = &rest[..stop.map_or(rest.len(), |(offset, _)| offset)];
            line.find([')', ';']).unwrap_or(line.len())
        }
    }
}
