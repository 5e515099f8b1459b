//! Cuts a text into tokens, and inserts the semicolons.

use memchr::memchr;
use unicode_general_category::{GeneralCategory, get_general_category};

use super::{Operator, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    Rune,
    String,
    Operator(Operator),
    /// `+=` and its like.
    Update(Operator),
    /// `++` or `--`.
    Step,
    Assign,
    Define,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Colon,
    Dot,
    Ellipsis,
    Break,
    Case,
    Chan,
    Const,
    Continue,
    Default,
    Defer,
    Else,
    Fallthrough,
    For,
    Func,
    Go,
    Goto,
    If,
    Import,
    Interface,
    Map,
    Package,
    Range,
    Return,
    Select,
    Struct,
    Switch,
    Type,
    Var,
    Unclosed,
    Stray,
    End,
}

macro_rules! keywords {
    ($($text:literal => $token:ident,)*) => {
        pub const KEYWORDS: &[&str] = &[$($text),*];

        fn word(bytes: &[u8]) -> Token {
            $(if bytes == $text.as_bytes() { return Token::$token })*
            Token::Name
        }
    };
}

keywords! {
    "break" => Break, "case" => Case, "chan" => Chan, "const" => Const, "continue" => Continue,
    "default" => Default, "defer" => Defer, "else" => Else, "fallthrough" => Fallthrough,
    "for" => For, "func" => Func, "go" => Go, "goto" => Goto, "if" => If, "import" => Import,
    "interface" => Interface, "map" => Map, "package" => Package, "range" => Range,
    "return" => Return, "select" => Select, "struct" => Struct, "switch" => Switch, "type" => Type,
    "var" => Var,
}

/// A copy looks ahead.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token,
    /// It is empty for a semicolon that is not written.
    pub span: Span,
}

impl<'a> Lexer<'a> {
    /// At the first token from `start` on.
    pub fn new(text: &'a str, start: usize) -> Lexer<'a> {
        let mut lexer = Lexer { text, token: Token::Semicolon, span: Span::from(start..start) };
        lexer.advance();
        lexer
    }

    pub fn token_text(&self) -> &'a str {
        &self.text[self.span.start as usize..self.span.end as usize]
    }

    /// At the next token.
    pub fn next(mut self) -> Lexer<'a> {
        self.advance();
        self
    }

    /// From a `{` to its partner. It only tells braces from literals and comments.
    pub fn skip_block(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.span.start as usize;
        let mut depth = 0_usize;
        while let Some(distance) = bytes[at..].iter().position(|it| b"{}\"'`/".contains(it)) {
            at += distance;
            let past = |opening: usize, end: &str| {
                self.text[at + opening..]
                    .find(end)
                    .map_or(bytes.len() - at, |it| opening + it + end.len())
            };
            at += match bytes[at..] {
                [b'}', ..] if depth == 1 => {
                    self.token = Token::CloseBrace;
                    self.span = Span::from(at..at + 1);
                    return;
                }
                [brace @ (b'{' | b'}'), ..] => {
                    depth = if brace == b'{' { depth + 1 } else { depth - 1 };
                    1
                }
                [b'/', b'/', ..] => past(2, "\n"),
                [b'/', b'*', ..] => past(2, "*/"),
                [b'/', ..] => 1,
                [b'`', ..] => past(1, "`"),
                _ => quoted(&bytes[at..], Token::String).1,
            };
        }
        *self = Lexer::new(self.text, bytes.len());
    }

    pub fn advance(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.span.end as usize;
        let (token, end) = loop {
            match bytes.get(at) {
                Some(b' ' | b'\t' | b'\r') => at += 1,
                None | Some(b'\n') if self.may_end_a_statement() => break (Token::Semicolon, at),
                None => break (Token::End, at),
                Some(b'\n') => at += 1,
                Some(b'/') if bytes.get(at + 1) == Some(&b'/') => {
                    if self.may_end_a_statement() {
                        break (Token::Semicolon, at);
                    }
                    at = memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |it| at + it);
                }
                Some(b'/') if bytes.get(at + 1) == Some(&b'*') => {
                    let Some(length) = self.text[at + 2..].find("*/") else {
                        break (Token::Unclosed, bytes.len());
                    };
                    if self.may_end_a_statement() && bytes[at + 2..][..length].contains(&b'\n') {
                        break (Token::Semicolon, at);
                    }
                    at += length + 4;
                }
                Some(0xef) if at == 0 && self.text.starts_with('\u{feff}') => at = 3,
                Some(_) => {
                    let (token, length) = scan(self.text, at);
                    break (token, at + length);
                }
            }
        };
        self.token = token;
        self.span = Span::from(at..end);
    }

    fn may_end_a_statement(&self) -> bool {
        use Token::*;
        matches!(self.token, Name | Number | Rune | String | Unclosed | Step)
            || matches!(self.token, Close | CloseBracket | CloseBrace)
            || matches!(self.token, Break | Continue | Fallthrough | Return)
    }
}

/// The token that starts at this offset, and its length.
#[inline]
fn scan(text: &str, at: usize) -> (Token, usize) {
    let bytes = &text.as_bytes()[at..];
    match bytes {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., ..] => {
            let length = bytes
                .iter()
                .position(|&byte| !IS_IN_NAME[usize::from(byte)])
                .unwrap_or(bytes.len());
            match bytes.get(length) {
                Some(0x80..) => unicode_name(&text[at..]),
                _ => (word(&bytes[..length]), length),
            }
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Token::Number, number(bytes)),
        [b'"', ..] => quoted(bytes, Token::String),
        [b'\'', ..] => quoted(bytes, Token::Rune),
        [b'`', ..] => memchr(b'`', &bytes[1..])
            .map_or((Token::Unclosed, bytes.len()), |it| (Token::String, it + 2)),
        [b'(', ..] => (Token::Open, 1),
        [b')', ..] => (Token::Close, 1),
        [b'[', ..] => (Token::OpenBracket, 1),
        [b']', ..] => (Token::CloseBracket, 1),
        [b'{', ..] => (Token::OpenBrace, 1),
        [b'}', ..] => (Token::CloseBrace, 1),
        [b',', ..] => (Token::Comma, 1),
        [b';', ..] => (Token::Semicolon, 1),
        [b':', b'=', ..] => (Token::Define, 2),
        [b':', ..] => (Token::Colon, 1),
        [b'.', b'.', b'.', ..] => (Token::Ellipsis, 3),
        [b'.', ..] => (Token::Dot, 1),
        [b'+', b'+', ..] | [b'-', b'-', ..] => (Token::Step, 2),
        _ => match operator(bytes) {
            Some((op, length)) if op.precedence() > 3 && bytes.get(length) == Some(&b'=') => {
                (Token::Update(op), length + 1)
            }
            Some((op, length)) => (Token::Operator(op), length),
            None if bytes[0] == b'=' => (Token::Assign, 1),
            None => (Token::Stray, 1),
        },
    }
}

fn operator(bytes: &[u8]) -> Option<(Operator, usize)> {
    Some(match bytes {
        [b'&', b'&', ..] => (Operator::LogicalAnd, 2),
        [b'|', b'|', ..] => (Operator::LogicalOr, 2),
        [b'&', b'^', ..] => (Operator::AndNot, 2),
        [b'<', b'<', ..] => (Operator::ShiftLeft, 2),
        [b'>', b'>', ..] => (Operator::ShiftRight, 2),
        [b'<', b'-', ..] => (Operator::Arrow, 2),
        [b'<', b'=', ..] => (Operator::LessOrEqual, 2),
        [b'>', b'=', ..] => (Operator::GreaterOrEqual, 2),
        [b'=', b'=', ..] => (Operator::Equal, 2),
        [b'!', b'=', ..] => (Operator::Unequal, 2),
        [b'+', ..] => (Operator::Add, 1),
        [b'-', ..] => (Operator::Subtract, 1),
        [b'*', ..] => (Operator::Multiply, 1),
        [b'/', ..] => (Operator::Divide, 1),
        [b'%', ..] => (Operator::Remainder, 1),
        [b'&', ..] => (Operator::And, 1),
        [b'|', ..] => (Operator::Or, 1),
        [b'^', ..] => (Operator::Xor, 1),
        [b'<', ..] => (Operator::Less, 1),
        [b'>', ..] => (Operator::Greater, 1),
        [b'!', ..] => (Operator::Not, 1),
        [b'~', ..] => (Operator::Tilde, 1),
        _ => return None,
    })
}

const IS_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

fn unicode_name(text: &str) -> (Token, usize) {
    use GeneralCategory::*;
    let ends = |&(at, letter): &(usize, char)| match letter.is_ascii() {
        true => !letter.is_ascii_alphanumeric() && letter != '_',
        false => match get_general_category(letter) {
            UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter => {
                false
            }
            category => at == 0 || category != DecimalNumber,
        },
    };
    match text.char_indices().find(ends) {
        Some((0, stray)) => (Token::Stray, stray.len_utf8()),
        Some((length, _)) => (word(&text.as_bytes()[..length]), length),
        None => (word(text.as_bytes()), text.len()),
    }
}

/// Takes all that may belong to a number. Its form is checked when its value is found.
fn number(bytes: &[u8]) -> usize {
    let exponent = if matches!(bytes, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
    let belongs = |&at: &usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        b'.' => !bytes[..at].contains(&b'.'),
        byte => byte.is_ascii_alphanumeric() || byte == b'_',
    };
    1 + (1..bytes.len()).take_while(belongs).count()
}

fn quoted(bytes: &[u8], token: Token) -> (Token, usize) {
    let mut at = 1;
    loop {
        match bytes[at..] {
            [] | [b'\n', ..] => return (Token::Unclosed, at),
            [quote, ..] if quote == bytes[0] => return (token, at + 1),
            [b'\\', b'\\' | b'"' | b'\'', ..] => at += 2,
            _ => at += 1,
        }
    }
}
