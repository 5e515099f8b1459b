//! Hides from the grammar what it would misread.

/// The text with `?` for each `[` after `--` in a quoted string or a short comment, where the
/// grammar would open a long comment. No finding depends on what these hold.
pub(crate) fn mask(text: String) -> String {
    if !text.contains("--[") {
        return text;
    }
    let mut bytes = text.into_bytes();
    let mut at = if bytes.starts_with(b"#") { line_length(&bytes) } else { 0 };
    while at < bytes.len() {
        let rest = &mut bytes[at..];
        let short_length = match *rest {
            [b'"' | b'\'', ..] => string_length(rest),
            [b'-', b'-', ..] if bracket_level(&rest[2..], b'[').is_none() => line_length(rest),
            _ => {
                at += bracket_level(rest, b'[').map_or(1, |level| long_length(rest, level));
                continue;
            }
        };
        for index in 3..short_length {
            if rest[..=index].ends_with(b"--[") {
                rest[index] = b'?';
            }
        }
        at += short_length;
    }
    String::from_utf8(bytes).expect("ASCII took the place of ASCII")
}

fn line_length(text: &[u8]) -> usize {
    text.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(text.len())
}

/// The length of the quoted string that starts the text. As in the grammar, it may span lines.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// The length of the long string that starts the text.
fn long_length(text: &[u8], level: usize) -> usize {
    let end = (level + 2..text.len()).find(|&at| bracket_level(&text[at..], b']') == Some(level));
    end.map_or(text.len(), |end| end + level + 2)
}

/// The number of `=` between the two brackets that start the text.
fn bracket_level(text: &[u8], bracket: u8) -> Option<usize> {
    let rest = text.strip_prefix(&[bracket])?;
    rest.iter().position(|&byte| byte != b'=').filter(|&level| rest[level] == bracket)
}
