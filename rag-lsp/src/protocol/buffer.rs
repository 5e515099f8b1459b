//! A document exactly as the client has it, so that its changes apply.

use super::types::{Change, Encoding, Position};

pub struct Buffer {
    text: String,
    /// The starts of all lines but the first.
    starts: Vec<usize>,
}

impl Buffer {
    pub fn new(text: String) -> Buffer {
        Buffer { starts: (1..=text.len()).filter(|&at| starts_line(&text, at)).collect(), text }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// A position outside the text means the nearest one inside.
    pub fn apply(&mut self, Change { range, text }: Change, encoding: Encoding) {
        let Some(span) = range else { return *self = Buffer::new(text) };
        let (one, other) = (self.offset(span.start, encoding), self.offset(span.end, encoding));
        let (start, end) = (one.min(other), one.max(other));
        self.text.replace_range(start..end, &text);
        // A line end may have been joined or split at either edge.
        let first = self.starts.partition_point(|&at| at < start);
        let last = self.starts.partition_point(|&at| at <= end);
        self.starts[last..].iter_mut().for_each(|at| *at = *at - (end - start) + text.len());
        let inserted =
            (start.max(1)..=start + text.len()).filter(|&at| starts_line(&self.text, at));
        self.starts.splice(first..last, inserted);
    }

    fn offset(&self, Position { line, character }: Position, encoding: Encoding) -> usize {
        let start = line.checked_sub(1).map_or(Some(0), |line| self.starts.get(line).copied());
        start.map_or(self.text.len(), |at| at + encoding.bytes_in_line(&self.text[at..], character))
    }
}

fn starts_line(text: &str, at: usize) -> bool {
    match text.as_bytes()[at - 1] {
        b'\n' => true,
        b'\r' => text.as_bytes().get(at) != Some(&b'\n'),
        _ => false,
    }
}
