//! Names the cause and the fix of text that is almost SPL.

use super::Span;
use super::lexer::{DOUBLE_QUOTES, KEYWORDS, SINGLE_QUOTES};
use crate::{Code, Diagnostic};

/// The error for `text`, which is no token of SPL.
pub(super) fn illegal_text(text: &str, span: Span) -> Diagnostic {
    // These consist of legal characters, which makes them errors of syntax.
    let syntax =
        |message: &str, help: &str| Diagnostic::new(Code::Syntax, span, message).with_help(help);
    let illegal = |message: &str, help: &str| {
        Diagnostic::new(Code::IllegalCharacter, span, message).with_help(help)
    };
    let no_operator = format!("SPL has no operator `{text}`");
    if let Some(help) = way_around_operator(text) {
        return illegal(&no_operator, help);
    }
    let first = text.chars().next().unwrap_or_default();
    let described = describe(first);
    match (text, first) {
        ("==", _) => syntax(&no_operator, "write `=` to compare, or `:=` to assign"),
        ("<>", _) => syntax(&no_operator, UNEQUAL),
        ("=<", _) => syntax(&no_operator, "write `<=`"),
        ("=>", _) => syntax(&no_operator, "write `>=`"),
        (_, '/') => {
            syntax("SPL has no `/* */` comments", "start each line of the comment with `//`")
        }
        ("!=" | "≠", _) => illegal(&no_operator, UNEQUAL),
        ("≤", _) => illegal(&no_operator, "write `<=`"),
        ("≥", _) => illegal(&no_operator, "write `>=`"),
        ("×" | "∗" | "·", _) => illegal(&no_operator, "write `*`"),
        (_, '\'') => character_literal(text, span),
        (_, '\u{2010}'..='\u{2015}' | '\u{2212}') => illegal(
            &format!("{described} is a long dash, not a minus sign"),
            "write `-`; text copied from a PDF often has such dashes",
        ),
        _ if SINGLE_QUOTES.contains(&first) => illegal(
            &format!("{described} is a curly quote or an accent, not an apostrophe"),
            STRAIGHT_QUOTES,
        ),
        (_, '"') => illegal("SPL has no string literals", NO_STRINGS),
        _ if DOUBLE_QUOTES.contains(&first) => {
            illegal("curly quotes start a string, and SPL has no string literals", NO_STRINGS)
        }
        _ if first.is_alphabetic() => illegal(
            &format!("illegal character {described} in a name"),
            "a name holds only ASCII letters, digits and `_`",
        ),
        _ if first.is_whitespace() => {
            illegal(&format!("illegal kind of space {described}"), "write a plain space")
        }
        _ => {
            Diagnostic::new(Code::IllegalCharacter, span, format!("illegal character {described}"))
        }
    }
}

/// How to do without an operator of other languages.
pub(super) fn way_around_operator(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "&&" | "and" => "nest several `if` statements, as in `if (a < b) if (c < d) ...`",
        "||" | "or" => {
            "use several `if` statements, as in `ok := 0; if (a < b) ok := 1; if (c < d) ok := 1;`, \
             and then test `ok = 1`"
        }
        "!" => "turn the comparison round, as in `a >= b` for `!(a < b)`",
        "%" | "mod" => "the remainder of `a / b` is `a - a / b * b`",
        _ => return None,
    })
}

/// The message and the help for a statement of other languages that starts with `word`.
pub(crate) fn foreign_statement(word: &str) -> Option<(&'static str, &'static str)> {
    Some(match word {
        "for" => (
            "SPL has no `for` loop",
            "use `while`, as in `i := 0; while (i < n) { ...; i := i + 1; }`",
        ),
        "do" => (
            "SPL has no `do`",
            "write `while (a < b) { ... }`; to run the body at least once, start with `again := 1;` \
             and loop `while (again = 1)`",
        ),
        "then" => ("SPL has no `then`", "write `if (a < b) { ... }`"),
        "return" => (
            "SPL has no `return`",
            "assign a result to a `ref` parameter; to leave early, put the rest in an `else`",
        ),
        "break" => (
            "SPL has no `break`",
            "let the loop test a variable, as in `while (done = 0) { ... done := 1; ... }`",
        ),
        "continue" => ("SPL has no `continue`", "put the rest of the loop's body in an `else`"),
        _ => return None,
    })
}

/// The keyword that `name` would be in lower case.
pub(super) fn keyword_in_other_case(name: &str) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|&keyword| keyword != name && keyword.eq_ignore_ascii_case(name))
}

/// The error for a name that stands where its lower-case form was meant as a keyword.
pub(super) fn wrong_case(name: &str, span: Span) -> Option<Diagnostic> {
    let keyword = keyword_in_other_case(name)?;
    let message = format!("`{name}` is not a keyword: keywords are written in lower case");
    Some(Diagnostic::new(Code::Syntax, span, message).with_help(format!("write `{keyword}`")))
}

const UNEQUAL: &str = "write `#` for \"not equal\"";
const STRAIGHT_QUOTES: &str = "write a plain apostrophe on both sides, as in `'a'`";
const NO_STRINGS: &str = "print one character at a time, as in `printc('a');`";

fn character_literal(text: &str, span: Span) -> Diagnostic {
    let (message, help) = match text[1..].strip_suffix('\'') {
        None if text[1..].ends_with(SINGLE_QUOTES) => {
            ("a curly quote or an accent closes this character literal", STRAIGHT_QUOTES)
        }
        None => ("this character literal is not closed", STRAIGHT_QUOTES),
        Some("") => (
            "this character literal is empty",
            "write one character between the apostrophes; `'''` is an apostrophe",
        ),
        Some(r"\'") => (r"`\'` is not an escape in SPL", "write `'''` for an apostrophe"),
        Some(r"\\") => (r"`\\` is not an escape in SPL", r"write `'\'` for a backslash"),
        Some(content) if content.starts_with('\\') => (
            r"unknown escape: `'\n'` is the only one",
            "write the character's number, such as 9 for a tab",
        ),
        Some(_) => ("a character literal holds one character, and SPL has no strings", NO_STRINGS),
    };
    Diagnostic::new(Code::IllegalCharacter, span, message).with_help(help)
}

/// Adds the code point wherever the character may be invisible or look like another.
fn describe(character: char) -> String {
    let code_point = u32::from(character);
    if character.is_ascii_graphic() {
        format!("`{character}`")
    } else if character.escape_debug().len() == 1 {
        format!("`{character}` (U+{code_point:04X})")
    } else {
        format!("U+{code_point:04X}")
    }
}
