//! A decoded source file, with its lines and columns.

use std::fmt;
use std::sync::OnceLock;

use super::{Span, encoding};

/// The text of a file, the same however the file was saved.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Built on first use, since a correct program never needs it.
    index: OnceLock<Index>,
}

/// A line and a column, both counted from 1. Each character is one column, a tab too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// Why a file cannot be a [`Source`]. It displays as one line, without the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// The file holds no text.
    Binary,
    /// The file, or its text as UTF-8, is larger than [`Source::MAX_BYTES`].
    TooLarge,
}

impl Source {
    /// The size of the largest source: 256 MiB. A reader can stop one byte past it.
    pub const MAX_BYTES: usize = 256 << 20;

    /// Decodes UTF-8, UTF-16 or Windows-1252. Diagnostics call the file `name`.
    ///
    /// ```
    /// let source = spl::Source::decode("old.spl", b"// Gr\xf6\xdfe\r\n\x1a")?;
    /// assert_eq!(source.text(), "// Größe\n");
    /// # Ok::<(), spl::SourceError>(())
    /// ```
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, SourceError> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(SourceError::TooLarge);
        }
        let text = encoding::decode(bytes).ok_or(SourceError::Binary)?;
        if text.len() > Self::MAX_BYTES {
            return Err(SourceError::TooLarge);
        }
        Ok(Self { name: name.into(), text, index: OnceLock::new() })
    }

    /// The name as it was given. Pass it through [`printable`](crate::printable) to show it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with `\n` for each line end and no byte-order mark or final Ctrl-Z.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The position of the character that holds the byte at `offset`, or else of the text's end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let starts = &self.index().line_starts;
        let line = starts.partition_point(|&start| start as usize <= offset);
        let before =
            self.characters_before(offset) - self.characters_before(starts[line - 1] as usize);
        Position { line: line as u32, column: before + 1 }
    }

    /// The offset of `position`, if it exists. A line's last column is that of its line end.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let line = self.line(position.line)?;
        let text = &self.text[std::ops::Range::from(line)];
        let mut columns = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
        Some(line.start + columns.nth(position.column.checked_sub(1)? as usize)? as u32)
    }

    /// The line with this number, without its line end.
    pub(crate) fn line(&self, number: u32) -> Option<Span> {
        let starts = &self.index().line_starts;
        let start = *starts.get(number.checked_sub(1)? as usize)?;
        let end = starts.get(number as usize).map_or(self.text.len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    fn characters_before(&self, offset: usize) -> u32 {
        let block = offset / BLOCK_BYTES;
        let rest = &self.text.as_bytes()[block * BLOCK_BYTES..offset];
        self.index().characters_before_block[block] + count_characters(rest)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(&self.text))
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary => {
                write!(formatter, "the file holds binary data, not the text of a program")
            }
            Self::TooLarge => write!(
                formatter,
                "the source is larger than the limit of {} MiB",
                Source::MAX_BYTES >> 20
            ),
        }
    }
}

impl std::error::Error for SourceError {}

const BLOCK_BYTES: usize = 256;

#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<u32>,
    /// Spares each error on a huge line from counting that line's characters anew.
    characters_before_block: Vec<u32>,
}

impl Index {
    fn of(text: &str) -> Self {
        let later_starts = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let totals = text.as_bytes().chunks(BLOCK_BYTES).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        Self {
            line_starts: std::iter::once(0).chain(later_starts).collect(),
            characters_before_block: std::iter::once(0).chain(totals).collect(),
        }
    }
}

/// Counts the bytes that start a character, so that a block may begin or end within one.
fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32
}
