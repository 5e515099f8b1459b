//! Tells code from comments and quotes, in text that the parser has not accepted.

/// The characters outside comments and quotes, with their offsets. An opening quote counts as code.
pub fn code(text: &str, comments: &[String]) -> impl Iterator<Item = (usize, char)> {
    let mut passed = 0;
    std::iter::from_fn(move || {
        if comments.iter().any(|start| text[passed..].starts_with(start.as_str())) {
            passed += text[passed..].find('\n')?;
        }
        let at = passed;
        let character = text[passed..].chars().next()?;
        passed += character.len_utf8();
        if matches!(character, '"' | '\'') {
            passed += quoted_length(&text[passed..], character).unwrap_or(0);
        }
        Some((at, character))
    })
}

pub fn ends_in_comment(text: &str, comments: &[String]) -> bool {
    // Only a comment swallows the blank.
    let line = format!("{} ", text.rsplit('\n').next().unwrap_or_default());
    code(&line, comments).last().is_none_or(|(at, _)| at + 1 < line.len())
}

/// The length of `text` up to and with the closing quote, if that is on the same line.
fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().take_while(|&(_, character)| character != '\n');
    loop {
        match characters.next()? {
            (at, character) if character == quote => return Some(at + 1),
            (_, '\\') => drop(characters.next()),
            _ => {}
        }
    }
}
