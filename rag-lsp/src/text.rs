//! A file's text as the parser sees it, and the client's positions in it.

use std::ops::Range;

use crate::protocol::types::{Encoding, Position, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Positions do not depend on the kind of line end, so all of them become `\n`.
#[derive(Clone)]
pub struct Text {
    string: String,
    encoding: Encoding,
    line_starts: Vec<usize>,
    /// The end of each character that has more bytes than units, with the surplus up to there.
    surpluses: Vec<(usize, usize)>,
    /// The units of a byte-order mark, which the client counts.
    hidden: usize,
    /// The client's line end.
    line_end: &'static str,
}

impl Text {
    pub fn new(raw: &str, encoding: Encoding) -> Text {
        let unmarked = raw.strip_prefix(BYTE_ORDER_MARK);
        let hidden = unmarked.map_or(0, |_| encoding.units(BYTE_ORDER_MARK));
        let raw = unmarked.unwrap_or(raw);
        let (string, line_end) = match raw.find('\r') {
            None => (raw.to_owned(), "\n"),
            Some(at) => (
                raw.replace("\r\n", "\n").replace('\r', "\n"),
                if raw[at..].starts_with("\r\n") { "\r\n" } else { "\r" },
            ),
        };
        let later_starts = string.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        let (mut surplus, mut surpluses) = (0, Vec::new());
        if encoding != Encoding::Utf8 && !string.is_ascii() {
            for (at, wide) in string.char_indices().filter(|(_, any)| !any.is_ascii()) {
                surplus += wide.len_utf8() - encoding.units(wide);
                surpluses.push((at + wide.len_utf8(), surplus));
            }
        }
        Text { string, encoding, line_starts, surpluses, hidden, line_end }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// `None` past the last line. A column past the end of its line means that end.
    pub fn offset(&self, Position { line, character }: Position) -> Option<usize> {
        let start = *self.line_starts.get(line)?;
        let character = character.saturating_sub(if line == 0 { self.hidden } else { 0 });
        Some(start + self.encoding.bytes_in_line(&self.string[start..], character))
    }

    /// The offsets of a span, cut to the text.
    pub fn range(&self, Span { start, end }: Span) -> Range<usize> {
        let offset = |position| self.offset(position).unwrap_or(self.string.len());
        offset(start)..offset(end)
    }

    /// Takes any offset, since it comes from the language.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.string.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let hidden = if line == 0 { self.hidden } else { 0 };
        let character = self.units_before(offset) - self.units_before(self.line_starts[line]);
        Position { line, character: character + hidden }
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        Span { start: self.position(range.start), end: self.position(range.end.max(range.start)) }
    }

    /// `LINE:COLUMN` from 1, in characters, for people.
    pub fn place(&self, offset: usize) -> String {
        let (offset, line) = (self.string.floor_char_boundary(offset), self.position(offset).line);
        let column = self.string[self.line_starts[line]..offset].chars().count();
        format!("{}:{}", line + 1, column + 1)
    }

    /// `text` with the line ends of this file.
    pub fn for_client(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The runs of letters, digits and `_` in a range, which may be no range of the text.
pub fn words(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let part = text.get(..range.end.min(text.len())).unwrap_or_default();
    let mut passed = range.start;
    std::iter::from_fn(move || {
        let start = passed + part.get(passed..)?.find(is_in_word)?;
        passed = part.len() - part[start..].trim_start_matches(is_in_word).len();
        Some(start..passed)
    })
}

/// Where `name` stands in a range, other than as part of a longer word.
pub fn mentions(text: &str, range: Range<usize>, name: &str) -> impl Iterator<Item = Range<usize>> {
    let part = text.get(range.start..range.end.min(text.len())).filter(|_| !name.is_empty());
    let found = part.into_iter().flat_map(move |part| part.match_indices(name));
    found.map(move |(at, _)| range.start + at..range.start + at + name.len()).filter(move |found| {
        let joins_before =
            name.starts_with(is_in_word) && text[..found.start].ends_with(is_in_word);
        let joins_after = name.ends_with(is_in_word) && text[found.end..].starts_with(is_in_word);
        !joins_before && !joins_after
    })
}

/// The word at the end of `text`, and all before it.
pub fn split_last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_in_word).len())
}
