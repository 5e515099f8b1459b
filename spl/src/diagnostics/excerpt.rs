//! Chooses the small part of a source that is shown with an error.

use std::ops::Range;

use super::terminal::stand_in;
use crate::{Position, Source, Span};

/// A few whole lines, or a part of one long line.
pub(crate) struct Excerpt<'a> {
    /// Where the span starts that this excerpt was chosen for.
    pub(super) position: Position,
    source: &'a str,
    range: Range<usize>,
    before: &'static str,
    after: &'static str,
}

impl<'a> Excerpt<'a> {
    pub(crate) fn around(source: &'a Source, span: Span) -> Self {
        let text = source.text();
        let position = source.position(span.start);
        let line = |number: u32| Range::from(source.line(number).unwrap_or_default());
        let last = source.position(span.end.saturating_sub(1).max(span.start)).line;
        let fits = last - position.line < MOST_LINES
            && (position.line..=last).all(|number| line(number).len() <= WIDTH);
        let first = line(position.line);
        let range = if fits {
            first.start..line(last).end
        } else if first.len() <= WIDTH {
            first.clone()
        } else {
            let lead_in = (span.start as usize).min(first.end).saturating_sub(LEAD_IN);
            let start = text.floor_char_boundary(lead_in.max(first.start));
            start..text.floor_char_boundary(first.end.min(start + WIDTH))
        };
        let before = if range.start > first.start { CUT } else { "" };
        let after = if range.end < first.end { CUT } else { "" };
        Self { position, source: text, range, before, after }
    }

    pub(super) fn shows_start_of(&self, span: Span) -> bool {
        (self.range.start..=self.range.end).contains(&(span.start as usize))
    }

    /// The text to show, safe to print.
    pub(crate) fn text(&self) -> String {
        let shown = self.source[self.range.clone()].chars().map(shown);
        // Without a line end, an empty last line would not be drawn.
        self.before.chars().chain(shown).chain(self.after.chars()).chain(['\n']).collect()
    }

    /// Where `span`, or as much of it as is shown, lies in [`text`](Self::text).
    pub(crate) fn locate(&self, span: Span) -> Range<usize> {
        let [start, end] = [span.start, span.end.max(span.start)].map(|offset| {
            let offset = self
                .source
                .floor_char_boundary((offset as usize).clamp(self.range.start, self.range.end));
            let lengths = self.source[self.range.start..offset]
                .chars()
                .map(|character| shown(character).len_utf8());
            self.before.len() + lengths.sum::<usize>()
        });
        start..end
    }
}

const MOST_LINES: u32 = 5;
/// The bytes shown of one line.
pub(crate) const WIDTH: usize = 140;
/// The bytes shown of a long line before the error.
const LEAD_IN: usize = 50;
const CUT: &str = "...";

fn shown(character: char) -> char {
    match character {
        // The renderer lays these out itself.
        '\n' | '\t' => character,
        '\x0b' | '\x0c' => ' ',
        _ => stand_in(character),
    }
}
