//! A document exactly as the client has it, so that its changes apply.

use super::types::{Change, Encoding, Position};
use super::unicode::ONE_COLUMN;

pub struct Buffer {
    text: String,
    /// The starts of all lines but the first.
    starts: Vec<usize>,
    /// Whether a CR without an LF ends a line for the client. If not, it is kept as a blank.
    ends_lines_at_cr: bool,
}

impl Buffer {
    pub fn new(mut text: String, always_ends_lines_at_cr: bool) -> Buffer {
        let ends_lines_at_cr =
            always_ends_lines_at_cr || has_lone_cr(&text) && !text.contains('\n');
        if !ends_lines_at_cr {
            text = without_lone_cr(&text);
        }
        let starts = (1..=text.len()).filter(|&at| starts_line(&text, at)).collect();
        Buffer { text, starts, ends_lines_at_cr }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// A position outside the text means the nearest one inside.
    pub fn apply(&mut self, Change { range, mut text }: Change, encoding: Encoding) {
        let Some(span) = range else { return *self = Buffer::new(text, self.ends_lines_at_cr) };
        if !self.ends_lines_at_cr {
            text = without_lone_cr(&text);
        }
        let one = self.offset(span.start, encoding);
        let other = self.offset(span.end, encoding);
        let (start, kept) = one.min(other);
        let (mut end, removed) = one.max(other);
        if one != other {
            // Of a character that is cut, such as a surrogate pair, only the columns remain.
            text.insert_str(0, &ONE_COLUMN.repeat(kept));
            if let Some(cut) = self.text[end..].chars().next().filter(|_| removed > 0) {
                text += &ONE_COLUMN.repeat(encoding.units(cut) - removed);
                end += cut.len_utf8();
            }
        }
        self.text.replace_range(start..end, &text);
        // A line end may have been joined or split at either edge.
        let first = self.starts.partition_point(|&at| at < start);
        let last = self.starts.partition_point(|&at| at <= end);
        self.starts[last..].iter_mut().for_each(|at| *at = *at - (end - start) + text.len());
        let inserted =
            (start.max(1)..=start + text.len()).filter(|&at| starts_line(&self.text, at));
        self.starts.splice(first..last, inserted);
    }

    /// The offset of a character, and how many of its units lie before the position.
    fn offset(&self, Position { line, character }: Position, encoding: Encoding) -> (usize, usize) {
        let start = line.checked_sub(1).map_or(Some(0), |line| self.starts.get(line).copied());
        let Some(start) = start else { return (self.text.len(), 0) };
        let end = start + encoding.bytes_in_line(&self.text[start..], character);
        if self.text.as_bytes().get(end).is_none_or(u8::is_ascii) {
            return (end, 0);
        }
        let passed: usize = self.text[start..end].chars().map(|it| encoding.units(it)).sum();
        (end, character - passed)
    }
}

pub fn has_lone_cr(text: &str) -> bool {
    text.split("\r\n").any(|part| part.contains('\r'))
}

fn without_lone_cr(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', " ")).collect::<Vec<_>>().join("\r\n")
}

fn starts_line(text: &str, at: usize) -> bool {
    match text.as_bytes()[at - 1] {
        b'\n' => true,
        b'\r' => text.as_bytes().get(at) != Some(&b'\n'),
        _ => false,
    }
}
