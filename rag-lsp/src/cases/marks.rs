//! The comments that say what holds at a place in the line above.

use std::fmt;

use crate::Diagnostic;

pub const NOTHING: &str = "nothing";
pub const PREDEFINED: &str = "predefined";

#[derive(Clone)]
pub struct Mark {
    /// In characters, from 0.
    pub column: usize,
    /// How many carets it has.
    pub width: usize,
    /// Where in its line the claim starts, in bytes.
    pub claim_start: usize,
    pub claim: Claim,
}

#[derive(Clone, PartialEq)]
pub enum Claim {
    /// The code and the words may each be empty.
    Diagnostic {
        is_error: bool,
        code: String,
        words: String,
    },
    Label(String),
    /// A label, [`NOTHING`] or [`PREDEFINED`].
    Means(String),
    Hover(String),
    Attribute {
        name: String,
        value: String,
    },
}

impl Mark {
    /// `None` if the line is no mark. `comment` starts a comment.
    pub fn parse(line: &str, comment: &str) -> Option<Result<Mark, String>> {
        let after_comment = line.trim_start().strip_prefix(comment)?;
        let column = |rest: &str| line[..line.len() - rest.len()].chars().count();
        let pointer = after_comment.trim_start();
        let (column, rest) = match after_comment.strip_prefix("<-") {
            Some(rest) => (column(line.trim_start()), rest),
            None if pointer.starts_with('^') => (column(pointer), pointer.trim_start_matches('^')),
            None => return None,
        };
        let width = pointer.len() - pointer.trim_start_matches('^').len();
        let claim_start = line.len() - rest.trim_start().len();
        let mark = |claim| Mark { column, width: width.max(1), claim_start, claim };
        Some(Claim::parse(rest.trim()).map(mark).ok_or_else(|| {
            "a mark says `error`, `warning`, `label NAME`, `means NAME`, `hover: TEXT` or `ATTRIBUTE = VALUE`".to_owned()
        }))
    }
}

/// A mark for some characters of the line `above`.
pub fn written(comment: &str, above: &str, column: usize, width: usize, claim: &Claim) -> String {
    // Tabs are copied, so that the mark stands in its column however wide they are.
    let blanks = above.chars().map(|it| if it == '\t' { '\t' } else { ' ' });
    let blanks = Vec::from_iter(blanks.chain(std::iter::repeat(' ')).take(column));
    let indentation = above.chars().take_while(|it| it.is_whitespace()).count().min(column);
    let pointer = indentation + comment.chars().count();
    if column < pointer {
        return format!("{}{comment}<- {claim}", String::from_iter(blanks));
    }
    let [before, between] = [&blanks[..indentation], &blanks[pointer..]].map(String::from_iter);
    format!("{before}{comment}{between}{} {claim}", "^".repeat(width.max(1)))
}

impl Claim {
    /// What says all of a diagnostic, as far as it fits on a line.
    pub fn of(diagnostic: &Diagnostic) -> Claim {
        let code = diagnostic.code.clone().filter(|code| is_word(code)).unwrap_or_default();
        let words = diagnostic.message.lines().next().unwrap_or_default().trim().to_owned();
        Claim::Diagnostic { is_error: diagnostic.is_error, code, words }
    }

    pub fn describes(&self, diagnostic: &Diagnostic) -> bool {
        let Claim::Diagnostic { is_error, code, words } = self else { return false };
        *is_error == diagnostic.is_error
            && (code.is_empty() || Some(code) == diagnostic.code.as_ref())
            && diagnostic.message.contains(words)
    }

    fn parse(text: &str) -> Option<Claim> {
        let (first, rest) = text.split_at(text.find([' ', '=', ':']).unwrap_or(text.len()));
        if let Some((name, value)) =
            text.split_once('=').filter(|(name, _)| is_attribute(name.trim()))
        {
            return Some(Claim::Attribute { name: name.trim().into(), value: value.trim().into() });
        }
        let word = || Some(rest.trim().to_owned()).filter(|word| is_word(word));
        match first {
            "error" | "warning" => {
                let (code, words) = rest.split_once(':').unwrap_or((rest, ""));
                let code = Some(code.trim()).filter(|code| code.is_empty() || is_word(code))?;
                Some(Claim::Diagnostic {
                    is_error: first == "error",
                    code: code.into(),
                    words: words.trim().into(),
                })
            }
            "label" => word()
                .filter(|word| ![NOTHING, PREDEFINED].contains(&word.as_str()))
                .map(Claim::Label),
            "means" => word().map(Claim::Means),
            "hover" => Some(Claim::Hover(rest.strip_prefix(':')?.trim().into())),
            _ => None,
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Claim::Diagnostic { is_error, code, words } => {
                f.write_str(if *is_error { "error" } else { "warning" })?;
                let mut parts =
                    [(" ", code), (": ", words)].into_iter().filter(|(_, part)| !part.is_empty());
                parts.try_for_each(|(before, part)| write!(f, "{before}{part}"))
            }
            Claim::Label(name) => write!(f, "label {name}"),
            Claim::Means(name) => write!(f, "means {name}"),
            Claim::Hover(text) => write!(f, "hover: {text}"),
            Claim::Attribute { name, value } => write!(f, "{name} = {value}"),
        }
    }
}

pub fn is_word(text: &str) -> bool {
    !text.is_empty() && !text.contains(|it: char| it.is_whitespace() || it == ':')
}

/// Such as `ty` or `types::ty`.
fn is_attribute(text: &str) -> bool {
    text.split("::").all(|part| !part.is_empty() && part.chars().all(crate::text::is_in_word))
}
