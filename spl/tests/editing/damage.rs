//! Random changes to a program's text.

use std::ops::Range;

use fastrand::Rng;

/// A text that differs from `text` in one place, and still parses.
pub fn damaged(text: &str, rng: &mut Rng) -> String {
    loop {
        let changed =
            if rng.bool() { with_other_word(text, rng) } else { with_other_lines(text, rng) };
        if changed != text && spl::parse(&changed).is_ok() {
            return changed;
        }
    }
}

fn words(text: &str) -> Vec<Range<usize>> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let range = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    words.map(range).collect()
}

fn with_other_word(text: &str, rng: &mut Rng) -> String {
    let words = words(text);
    let (Some(old), Some(model)) = (rng.choice(&words), rng.choice(&words)) else {
        return text.to_owned();
    };
    let word = &text[old.clone()];
    let other = &text[model.clone()];
    let new = match rng.u8(..10) {
        0 => format!("{word}[{other}]"),
        1 => format!("({word} < {other})"),
        2 => format!("{word} - {other}"),
        3 => format!("array [{}] of {word}", rng.choice([1, 2, 200_000_000, 400_000_000]).unwrap()),
        4 => format!("ref {word}"),
        5 => rng.choice(["", "int", "main", "clearAll", "0"]).unwrap().to_owned(),
        _ => other.to_owned(),
    };
    [&text[..old.start], &new, &text[old.end..]].concat()
}

fn with_other_lines(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
    let here = rng.usize(..lines.len());
    let there = rng.usize(..lines.len());
    let words = words(text);
    let mut name = || rng.choice(&words).map_or("main", |word| &text[word.clone()]);
    let one = name();
    let other = name();
    match rng.u8(..8) {
        0 => drop(lines.remove(here)),
        1 => lines.swap(here, there),
        2 => lines.insert(here, lines[there].clone()),
        3 => lines.insert(here, format!("type {one} = {other};")),
        4 => lines.insert(here, format!("proc {one}() {{}}")),
        5 => lines.insert(here, format!("var {one}: int;")),
        6 => lines.insert(here, format!("printi({});", rng.u8(..))),
        _ => lines.rotate_left(here),
    }
    lines.join("\n")
}
