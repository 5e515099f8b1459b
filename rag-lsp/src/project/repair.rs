//! Makes a text parse, for a parser that gives no nodes beside its errors.
//!
//! A repair overwrites characters or appends them, so every offset stays what it was. Small ones
//! are tried first: a missing terminator or bracket, then blanking a phrase, then a top-level
//! declaration. They are guesses at the syntax, and the parser says which guess is right.

use std::ops::Range;

use super::file::File;
use crate::failure::Answer;
use crate::lexical::code;
use crate::{Diagnostic, Parsed, Source};

/// The attempts parse about this many bytes in all, within the two bounds below.
const BYTES_TO_PARSE: usize = 16 << 20;
const FEWEST_ATTEMPTS: usize = 20;
const MOST_ATTEMPTS: usize = 300;
/// Small repairs that go on and on in one declaration are following a wrong guess.
const ROUNDS_IN_DECLARATION: usize = 4;

/// A text that parses, with the result. `edited` is where the user has typed last.
pub fn repaired<T>(
    file: &File,
    edited: Option<usize>,
    line_comments: &[String],
    mut parse: impl FnMut(Source<'_>) -> Answer<Parsed<T>>,
) -> Answer<Option<(String, T)>> {
    let first = |errors: &[Diagnostic]| errors.iter().map(|it| it.range.start).min().unwrap_or(0);
    let mut parse = |text: &str| {
        parse(Source::new(&file.path, text)).map(|Parsed { ast, errors }| ast.ok_or(first(&errors)))
    };
    let original = file.text.as_str();
    let style = &Style::of(original, line_comments);
    let mut attempts =
        (BYTES_TO_PARSE / (original.len() + 1)).clamp(FEWEST_ATTEMPTS, MOST_ATTEMPTS);
    let mut broken = Broken::new(original.to_owned(), first(&file.syntax_errors), style);
    let mut declaration = 0..0;
    let mut rounds = 0;
    while attempts > 0 {
        let current = declaration_at(original, broken.token);
        rounds = if current == declaration { rounds + 1 } else { 1 };
        declaration = current;
        let small =
            if rounds <= ROUNDS_IN_DECLARATION { broken.small_repairs(edited) } else { Vec::new() };
        let mut best: Option<Broken<'_>> = None;
        for repairs in [small, broken.large_repairs(original)] {
            for repair in repairs {
                let text = broken.with(&repair);
                if text == broken.text {
                    continue;
                }
                attempts = attempts.saturating_sub(1);
                match parse(&text)? {
                    Ok(parsed) => return Ok(Some((text, parsed))),
                    Err(error) => {
                        let next = Broken::new(text, error, style);
                        if next.token.min(original.len()) > best.as_ref().unwrap_or(&broken).token {
                            best = Some(next);
                        }
                    }
                }
            }
            if best.is_some() {
                break;
            }
        }
        let Some(best) = best else { break };
        broken = best;
    }
    for start in [declaration_at(original, broken.token).start, 0] {
        let text = broken.with(&Repair::Blank(start..broken.text.len()));
        if let Ok(parsed) = parse(&text)? {
            return Ok(Some((text, parsed)));
        }
    }
    Ok(None)
}

/// What a text shows of its language's syntax.
struct Style<'a> {
    line_comments: &'a [String],
    /// Those of `;`, `{` and `}` that end its phrases.
    phrase_ends: &'a [char],
}

impl<'a> Style<'a> {
    /// Without semicolons, braces count only if one ends a line. Others may hold sets or tables.
    fn of(text: &str, line_comments: &'a [String]) -> Self {
        let visible = code(text, line_comments).map(|(_, character)| character);
        let visible = String::from_iter(visible.filter(|&it| it == '\n' || !it.is_whitespace()));
        let phrase_ends: &[char] = match (visible.contains(';'), visible.contains("{\n")) {
            (true, _) => &[';', '{', '}'],
            (false, true) => &['{', '}'],
            (false, false) => &[],
        };
        Style { line_comments, phrase_ends }
    }
}

struct Broken<'a> {
    style: &'a Style<'a>,
    text: String,
    /// Where the parser reports its first error.
    error: usize,
    /// The first character from there on that is no blank. Parsers differ in which they report.
    token: usize,
}

#[derive(PartialEq)]
enum Repair {
    Semicolon,
    Blank(Range<usize>),
    /// Blanks the range, and closes the brackets that are open at the error.
    Close(Range<usize>),
}

impl<'a> Broken<'a> {
    fn new(text: String, error: usize, style: &'a Style<'a>) -> Self {
        let error = text.floor_char_boundary(error);
        Broken { token: text.len() - text[error..].trim_start().len(), error, text, style }
    }

    fn small_repairs(&self, edited: Option<usize>) -> Vec<Repair> {
        let text = &self.text;
        let phrase_ends = self.style.phrase_ends;
        let ends = &[phrase_ends, &['\n']].concat();
        let here = phrase_at(text, self.token, ends);
        let before = |offset: usize| text[..offset].trim_end().len().saturating_sub(1);
        let previous = phrase_at(text, before(here.start), ends);
        let edited = edited.filter(|&edited| edited <= here.end);
        let typed = edited.unwrap_or(self.token);
        let has_semicolons = phrase_ends.contains(&';');
        // Up to its first line's end, no text can show that its language has them.
        let is_first_line = !text[..self.token].trim().contains('\n');
        let is_comment = self.style.line_comments.iter().any(|start| start.starts_with(';'));
        let all = [
            (has_semicolons || (is_first_line && !is_comment)).then_some(Repair::Semicolon),
            Some(Repair::Close(0..0)),
            edited.map(|edited| Repair::Blank(phrase_at(text, edited, ends))),
            Some(Repair::Blank(here.clone())),
            Some(Repair::Blank(previous.clone())),
            has_semicolons.then(|| Repair::Blank(phrase_at(text, self.token, phrase_ends))),
            Some(Repair::Close(phrase_at(text, before(self.token), ends))),
            Some(Repair::Blank(self.token..text.ceil_char_boundary(self.token + 1))),
            Some(Repair::Blank(phrase_at(text, typed, &['\n']))),
            Some(Repair::Blank(indented_block(text, typed))),
            // The line may be the only one in its block.
            Some(Repair::Blank(indented_block(text, previous.start))),
        ];
        let mut distinct = Vec::new();
        for repair in all.into_iter().flatten() {
            if !distinct.contains(&repair) {
                distinct.push(repair);
            }
        }
        distinct
    }

    /// A declaration that does not end shows as an error in the next one.
    fn large_repairs(&self, original: &str) -> Vec<Repair> {
        let here = declaration_at(original, self.token);
        let previous = declaration_at(original, here.start.saturating_sub(1));
        vec![Repair::Blank(here), Repair::Blank(previous)]
    }

    fn with(&self, repair: &Repair) -> String {
        let mut text = self.text.clone();
        match repair {
            Repair::Semicolon => {
                let is_at_blank = self.error < self.token || self.error == text.len();
                overwrite(&mut text, if is_at_blank { self.error + 1 } else { self.error }, ";");
            }
            Repair::Blank(range) => blank(&mut text, range),
            Repair::Close(range) => {
                blank(&mut text, range);
                let closers = closers(&text[..self.token], self.style.line_comments);
                let room = if self.token == text.len() { closers.len() } else { 0 };
                overwrite(&mut text, self.token + room, &closers);
            }
        }
        text
    }
}

/// Writes `patch` so that it ends at `end`, if only blanks stand there, or nothing.
fn overwrite(text: &mut String, end: usize, patch: &str) {
    let Some(start) = end.checked_sub(patch.len()) else { return };
    let range = start..end.min(text.len());
    if text.get(range.clone()).is_some_and(|old| old.trim_ascii().is_empty()) {
        text.replace_range(range, patch);
    }
}

fn blank(text: &mut String, range: &Range<usize>) {
    let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
    let blanks = text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    text.replace_range(range, &blanks.collect::<String>());
}

/// What would close the brackets that are open at the end of `text`.
fn closers(text: &str, line_comments: &[String]) -> String {
    let mut open = Vec::new();
    for (_, character) in code(text, line_comments) {
        match character {
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            _ => _ = open.pop_if(|closer| *closer == character),
        }
    }
    open.into_iter().rev().collect()
}

/// The line at `offset`, with the lines after it that are indented further.
fn indented_block(text: &str, offset: usize) -> Range<usize> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let first = phrase_at(text, offset, &['\n']);
    let depth = indentation(&text[first.clone()]);
    let later = text[first.end..].split('\n').skip(1);
    let inner = later.take_while(|line| line.trim().is_empty() || indentation(line) > depth);
    first.start..first.end + inner.map(|line| line.len() + 1).sum::<usize>()
}

/// The text between the two `ends` around `offset`, with the second if that is a `;`.
fn phrase_at(text: &str, offset: usize, ends: &[char]) -> Range<usize> {
    let offset = text.floor_char_boundary(offset);
    let start = text[..offset].rfind(ends).map_or(0, |at| at + 1);
    let end = text[offset..].find(ends).map_or(text.len(), |at| offset + at);
    start..end + usize::from(text[end..].starts_with(';'))
}

/// From the last line up to `offset` that starts with a letter, to the next such line.
fn declaration_at(text: &str, offset: usize) -> Range<usize> {
    let offset = text.floor_char_boundary(offset);
    let is_start = |&at: &usize| text[at..].starts_with(char::is_alphabetic);
    let start = text[..offset].rmatch_indices('\n').map(|(at, _)| at + 1).find(is_start);
    let end = text[offset..].match_indices('\n').map(|(at, _)| offset + at + 1).find(is_start);
    start.unwrap_or(0)..end.unwrap_or(text.len())
}
