//! The tokens, and the way into the parser that lalrpop generates from `grammar.lalrpop`.

use lalrpop_util::ParseError;
use logos::Logos;

use crate::syntax::ast::Program;

#[allow(clippy::all, clippy::pedantic, reason = "generated")]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/grammar.rs"));
}

const LONGEST_TEXT: usize = 4 << 20;

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n\f\u{feff}]+", skip(r"//[^\r\n]*", allow_greedy = true))]
pub enum Token<'text> {
    #[regex("class|extends|while|true|false|[{}().=;]", priority = 3)]
    Fixed(&'text str),
    #[regex("[A-Za-z_][A-Za-z0-9_]*", priority = 2)]
    Name(&'text str),
}

/// The program, or the offset of its first syntax error with a message.
pub fn parse(text: &str) -> Result<Program, (usize, String)> {
    if text.len() > LONGEST_TEXT {
        return Err((0, format!("the program is longer than {LONGEST_TEXT} bytes")));
    }
    let tokens = Token::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(span),
    });
    // The parser does not recurse, but dropping what it has built when it meets an error does.
    let stack = (256 << 10) + 128 * text.len();
    let parsed = stacker::maybe_grow(stack, stack, || grammar::ProgramParser::new().parse(tokens));
    let quoted = |start: usize, end: usize| format!("`{}`", text[start..end].escape_debug());
    let expected = |tokens: Vec<String>, found: &str| {
        let wanted = if tokens.is_empty() { "the end".to_owned() } else { tokens.join(" or ") };
        format!("expected {}, found {found}", wanted.replace('"', "`").replace("name", "a name"))
    };
    parsed.map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (start, _, end), expected: tokens } => {
            (start, expected(tokens, &quoted(start, end)))
        }
        ParseError::UnrecognizedEof { location, expected: tokens } => {
            (location, expected(tokens, "the end"))
        }
        ParseError::ExtraToken { token: (start, _, end) }
        | ParseError::User { error: std::ops::Range { start, end } } => {
            (start, format!("unexpected {}", quoted(start, end)))
        }
        ParseError::InvalidToken { location } => (location, "unexpected character".to_owned()),
    })
}
