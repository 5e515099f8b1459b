//! Keeps a user's text from steering the terminal.

/// `text` as one line that is safe to print, with a visible stand-in for each control character.
///
/// ```
/// assert_eq!(spl::printable("größe\x1b[2J.spl"), "größe␛[2J.spl");
/// ```
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// A code point that Unicode keeps for a program's own use. It never survives [`printable`].
pub(super) const MARKER: char = '\u{fdd0}';

/// What is shown for `character`: mostly itself.
pub(super) fn stand_in(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_control(character) || character == MARKER => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Whether `character` moves the cursor, starts an escape sequence, reorders text or hides in it.
pub(super) fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}')
}
