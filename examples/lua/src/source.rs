//! From a file's bytes to text, and from offsets to lines.

use crate::masking::mask;

/// The text of a file for the parser, whatever its encoding, with `\n` for each line end and `?` for
/// what the grammar would misread in a string or a comment. Lines and columns stay as they are.
#[must_use]
pub fn decode(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
    if !text.bytes().any(|byte| byte == b'\r' || byte == 0) {
        return mask(text.into_owned());
    }
    // Lua allows a zero byte in a string, where the grammar takes it for the end of the text.
    mask(text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "?"))
}

/// Gives the lines and columns, from 1, of offsets that come in rising order.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    place: (usize, usize),
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Locator { text, offset: 0, place: (1, 1) }
    }

    pub(crate) fn locate(&mut self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let (line, column) = self.place;
        let passed = &self.text[self.offset..offset];
        self.place = match passed.rsplit_once('\n') {
            Some((lines, last)) => {
                (line + lines.matches('\n').count() + 1, last.chars().count() + 1)
            }
            None => (line, column + passed.chars().count()),
        };
        self.offset = offset;
        self.place
    }
}
