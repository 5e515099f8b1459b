//! A file's text as the parser sees it, and the client's positions in it.

use std::borrow::Cow;
use std::ops::Range;

use crate::Edit;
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
        let (string, surpluses) = Default::default();
        let mut text =
            Text { string, encoding, line_starts: vec![0], surpluses, hidden: 0, line_end: "\n" };
        text.set(raw);
        text
    }

    /// Indexes only what differs, and says where that starts.
    pub fn set(&mut self, raw: &str) -> Option<usize> {
        let unmarked = raw.strip_prefix(BYTE_ORDER_MARK);
        self.hidden = unmarked.map_or(0, |_| self.encoding.units(BYTE_ORDER_MARK));
        let plain;
        (plain, self.line_end) = with_plain_line_ends(unmarked.unwrap_or(raw));
        let Edit { removed, inserted } = Edit::between(&self.string, &plain);
        let start = removed.start;
        let new = &plain[inserted];
        self.index_lines(&removed, new);
        self.index_surpluses(&removed, new);
        self.string.replace_range(removed.clone(), new);
        (removed.len() + new.len() > 0).then_some(start)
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

    /// The line and the column from 1, in characters, for people.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let offset = self.string.floor_char_boundary(offset);
        let line = self.position(offset).line;
        let column = self.string[self.line_starts[line]..offset].chars().count();
        (line + 1, column + 1)
    }

    /// `LINE:COLUMN`, for people.
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{line}:{column}")
    }

    /// `text` with the line ends of this file.
    pub fn for_client(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }

    fn index_lines(&mut self, removed: &Range<usize>, new: &str) {
        let [first, last] = [removed.start, removed.end]
            .map(|offset| self.line_starts.partition_point(|&start| start <= offset));
        self.line_starts[last..].iter_mut().for_each(|at| *at = *at - removed.len() + new.len());
        let starts = new.match_indices('\n').map(|(at, _)| removed.start + at + 1);
        self.line_starts.splice(first..last, starts);
    }

    fn index_surpluses(&mut self, removed: &Range<usize>, new: &str) {
        if self.encoding == Encoding::Utf8 {
            return;
        }
        let [first, last] = [removed.start, removed.end]
            .map(|offset| self.surpluses.partition_point(|&(end, _)| end <= offset));
        let [mut surplus, old] =
            [removed.start, removed.end].map(|offset| offset - self.units_before(offset));
        let mut added = Vec::new();
        for (at, wide) in new.char_indices().filter(|(_, any)| !any.is_ascii()) {
            surplus += wide.len_utf8() - self.encoding.units(wide);
            added.push((removed.start + at + wide.len_utf8(), surplus));
        }
        for (end, total) in &mut self.surpluses[last..] {
            *end = *end - removed.len() + new.len();
            *total = *total - old + surplus;
        }
        self.surpluses.splice(first..last, added);
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }
}

/// The text as a parser gets it.
pub fn plain(raw: &str) -> String {
    with_plain_line_ends(raw.strip_prefix(BYTE_ORDER_MARK).unwrap_or(raw)).0.into_owned()
}

/// Also gives the first line end that has a `\r`, or else `\n`.
fn with_plain_line_ends(raw: &str) -> (Cow<'_, str>, &'static str) {
    let Some(at) = memchr::memchr(b'\r', raw.as_bytes()) else { return (raw.into(), "\n") };
    let first = &raw[..at];
    let rest = &raw[at + 1..];
    let mut plain = String::with_capacity(raw.len());
    plain.push_str(first);
    for line in rest.split('\r') {
        plain.extend(["\n", line.strip_prefix('\n').unwrap_or(line)]);
    }
    (plain.into(), if rest.starts_with('\n') { "\r\n" } else { "\r" })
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
