//! A fault's place, in the form of a diagnostic. A native program fills in the same form with
//! `printf`, so it is laid out here and not by the diagnostics' renderer.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use crate::diagnostics::{Excerpt, WIDTH};
use crate::{Position, Source, Span, printable};

/// The places in this many bytes of a long line share one excerpt.
const STRETCH: u32 = 64;

pub(super) struct Place<'a> {
    source: &'a Source,
    pub(super) position: Position,
    /// The same for two places only if they show the same text.
    pub(super) anchor: u32,
    /// The line, or a part of it.
    pub(super) shown: String,
    /// The column of `shown` at which the underline ends, and its length.
    pub(super) underline: (usize, usize),
}

impl<'a> Place<'a> {
    pub(super) fn of(source: &'a Source, span: Span) -> Self {
        let position = source.position(span.start);
        let line = source.line(position.line).unwrap_or_default();
        let is_whole = (line.end - line.start) as usize <= WIDTH;
        let into_stretch = (span.start - line.start) % STRETCH;
        let anchor = if is_whole { line.start } else { span.start - into_stretch };
        let excerpt = Excerpt::around(source, Span::empty_at(anchor));
        let text = excerpt.text();
        let marked = excerpt.locate(span);
        let spaced = |text: &str| text.replace('\t', "    ");
        let indent = spaced(&text[..marked.start]);
        let length = spaced(&text[marked]);
        let indent = indent.width();
        let length = length.width().max(1);
        let shown = spaced(text.trim_end());
        Self { source, position, anchor, shown, underline: (indent + length, length) }
    }

    pub(super) fn text(&self) -> String {
        let (end, length) = self.underline;
        let underline = format!("{:>end$}", "^".repeat(length));
        self.form(printable(self.source.name()), self.position.column, &self.shown, underline)
    }

    pub(super) fn form(
        &self,
        file: impl Display,
        column: impl Display,
        shown: &str,
        underline: impl Display,
    ) -> String {
        let line = self.position.line;
        let gutter = self.gutter();
        format!(
            "{gutter}--> {file}:{line}:{column}\n{gutter} |\n{line} | {shown}\n{gutter} | {underline}\n"
        )
    }

    /// The lines that add `note` to the form.
    pub(super) fn below(&self, note: &str) -> String {
        let gutter = self.gutter();
        format!("{gutter} |\n{gutter} = note: {note}\n")
    }

    fn gutter(&self) -> String {
        " ".repeat(self.position.line.ilog10() as usize + 1)
    }
}
