//! Outlines a plain value by what `{:#?}` prints of it, which names the fields of any module.

use std::collections::HashMap;

use super::{Outline, plain};

/// A line, and those that are indented below it.
struct Printed<'a> {
    label: &'a str,
    value: &'a str,
    parts: Vec<Printed<'a>>,
}

/// `tokens` has the text of each variant of `Token`.
pub fn outline(printed: &str, tokens: &HashMap<String, String>) -> Outline {
    node("", &parse(&mut printed.lines())[0], tokens)
}

fn parse<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Vec<Printed<'a>> {
    let mut all = Vec::new();
    while let Some(line) = lines.next().map(|line| line.trim().trim_end_matches(','))
        && !["}", ")", "]"].contains(&line)
    {
        let (label, value) = line.split_once(": ").unwrap_or(("", line));
        let parts = if value.ends_with(['{', '(', '[']) { parse(lines) } else { Vec::new() };
        all.push(Printed { label, value, parts });
    }
    all
}

fn node(field: &str, printed: &Printed<'_>, tokens: &HashMap<String, String>) -> Outline {
    let name = printed.value.trim_end_matches(" {");
    let token = name.strip_suffix("Token").and_then(|name| tokens.get(name));
    let mut outline = Outline {
        field: field.to_owned(),
        kind: token.map_or_else(|| plain(name), |text| format!("{text:?}")),
        span: 0..0,
        tokens: Vec::new(),
        children: Vec::new(),
    };
    for part in &printed.parts {
        match part.label {
            "span" => {
                let (start, end) = part.value.split_once("..").unwrap();
                outline.span = start.parse().unwrap()..end.parse().unwrap();
            }
            "text" if part.value.starts_with('"') => {}
            "item" | "items" | "tokens" => add(&mut outline, "", part, tokens),
            field => add(&mut outline, &plain(field), part, tokens),
        }
    }
    outline
}

/// Looks through lists, options and variants.
fn add(parent: &mut Outline, field: &str, printed: &Printed<'_>, tokens: &HashMap<String, String>) {
    if printed.value.ends_with(" {") {
        parent.children.push(node(field, printed, tokens));
    } else if let Some(text) = tokens.get(printed.value) {
        parent.tokens.push((field.to_owned(), text.clone()));
    } else {
        printed.parts.iter().for_each(|part| add(parent, field, part, tokens));
    }
}
