//! Makes Unicode of a message that is not. Editors send their bytes and their UTF-16 as they are.
//!
//! Each replacement has as many columns as what it stands for, in either encoding, so the client's
//! later changes still apply.

/// It has one column in UTF-8 and in UTF-16.
pub const ONE_COLUMN: &str = "?";
/// It has the columns of half a surrogate pair: three in UTF-8, and one in UTF-16.
const HALF_A_PAIR: &str = "\u{fffd}";

/// The body of a message, with neither stray bytes nor halves of surrogate pairs.
pub fn mended(body: &[u8]) -> String {
    without_escaped_halves(&without_stray_bytes(body))
}

fn without_stray_bytes(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text += chunk.valid();
        let (replacement, rest) = match &bytes[chunk.valid().len()..] {
            [] => break,
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] => (HALF_A_PAIR, rest),
            [_, rest @ ..] => (ONE_COLUMN, rest),
        };
        text += replacement;
        bytes = rest;
    }
    text
}

fn without_escaped_halves(mut json: &str) -> String {
    const ESCAPE: usize = r"\ud800".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut text = String::with_capacity(json.len());
    while let Some(start) = json.find('\\') {
        text += &json[..start];
        json = &json[start..];
        let (length, is_half) = match (unit(json), json.get(ESCAPE..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (2 * ESCAPE, false),
            (Some(0xd800..=0xdfff), _) => (ESCAPE, true),
            _ => (if json.starts_with(r"\\") { 2 } else { 1 }, false),
        };
        text += if is_half { HALF_A_PAIR } else { &json[..length] };
        json = &json[length..];
    }
    text + json
}
