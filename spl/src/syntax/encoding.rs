//! Recognises how a file was saved, and undoes it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file with `\n` for each line end, or `None` if it is no text.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let (text, is_guess) = match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) if encoding != UTF_8 => {
            encoding.decode_without_bom_handling(without_odd_ctrl_z(bytes))
        }
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => (Cow::Borrowed(text), false),
            Err(_) => (Cow::Owned(utf8_or_windows_1252(bytes)), true),
        },
    };
    let text = without_ctrl_z(&text);
    (!is_binary(text, is_guess)).then(|| with_plain_line_ends(text))
}

const CTRL_Z: u8 = 0x1a;

/// Programs are largely ASCII, which in UTF-16 has a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if !bytes.contains(&0) {
        return None;
    }
    let (units, _) = bytes.as_chunks::<2>();
    let is_ascii =
        |high: u8, low: u8| high == 0 && (low.is_ascii_graphic() || low.is_ascii_whitespace());
    let little = units.iter().filter(|&&[low, high]| is_ascii(high, low)).count();
    let big = units.iter().filter(|&&[high, low]| is_ascii(high, low)).count();
    let (encoding, ascii) = if little >= big { (UTF_16LE, little) } else { (UTF_16BE, big) };
    (ascii * 8 > units.len()).then_some(encoding)
}

/// Decides byte by byte, since a line pasted from an old file must not garble the rest. Where SPL
/// gives a byte above 127 a meaning, Windows-1252 has it beside ASCII, and so never looks like UTF-8.
fn utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// DOS tools append their end mark as one byte, even to UTF-16.
fn without_odd_ctrl_z(bytes: &[u8]) -> &[u8] {
    match bytes {
        [units @ .., CTRL_Z] if units.len().is_multiple_of(2) => units,
        _ => bytes,
    }
}

pub(crate) fn without_ctrl_z(text: &str) -> &str {
    let last_line_ended = text.trim_end_matches(['\r', '\n']);
    if last_line_ended.ends_with(char::from(CTRL_Z)) {
        last_line_ended.trim_end_matches(char::from(CTRL_Z))
    } else {
        text
    }
}

/// A stray control character is left for the lexer to point at. Compressed data has one in ten bytes.
fn is_binary(text: &str, is_guess: bool) -> bool {
    let controls =
        text.bytes().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
    controls * 32 > text.len() && (is_guess || text.contains('\0'))
}

fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut pieces = text.split('\r');
    plain.extend(pieces.next());
    for piece in pieces {
        plain.push('\n');
        plain.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    plain
}
