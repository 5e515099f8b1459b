//! Signature help. It works from the text, since a call that is being typed does not parse.

use serde_json::{Value, json};

use super::view::Cursor;
use crate::failure::Answer;
use crate::hooks::first;
use crate::lexical::{code, ends_in_comment};
use crate::text::split_last_word;

/// How many lines a call may have before the cursor.
const MOST_LINES: usize = 50;

pub fn help(cursor: Cursor<'_, '_>) -> Answer {
    let hooks = cursor.view.hooks;
    let before = cursor.text_before();
    if ends_in_comment(before, &hooks.line_comments) {
        return Ok(Value::Null);
    }
    let call =
        open_parentheses(before, &hooks.line_comments).into_iter().find_map(|(opening, commas)| {
            let head = before[..opening].trim_end();
            let name = Some(split_last_word(head).1).filter(|name| !name.is_empty())?;
            let callee = Cursor { offset: head.len(), ..cursor }.meaning()?;
            Some((name, first(&hooks.parameters, callee)?, commas))
        });
    let Some((name, parameters, commas)) = call else { return Ok(Value::Null) };
    let length = |text: &str| text.encode_utf16().count();
    let mut start = length(name) + "(".len();
    let labels = parameters.iter().map(|parameter| {
        let offsets = [start, start + length(parameter)];
        start = offsets[1] + ", ".len();
        let has_offsets = cursor.view.abilities.has_label_offsets;
        json!({ "label": if has_offsets { json!(offsets) } else { json!(parameter) } })
    });
    let label = format!("{name}({})", parameters.join(", "));
    Ok(json!({
        "signatures": [{ "label": label, "parameters": labels.collect::<Value>() }],
        "activeSignature": 0,
        "activeParameter": commas,
    }))
}

/// The `(` that are open at the end of `text`, inner ones first, each with its commas so far.
fn open_parentheses(text: &str, comments: &[String]) -> Vec<(usize, usize)> {
    let start = text.rmatch_indices('\n').nth(MOST_LINES).map_or(0, |(at, _)| at);
    let mut open: Vec<(char, usize, usize)> = Vec::new();
    for (at, character) in code(&text[start..], comments) {
        match character {
            '(' | '[' | '{' => open.push((character, start + at, 0)),
            ')' | ']' | '}' => drop(open.pop()),
            ',' => open.last_mut().into_iter().for_each(|(_, _, commas)| *commas += 1),
            ';' => while open.pop_if(|(bracket, ..)| *bracket != '{').is_some() {},
            _ => {}
        }
    }
    let in_block = open.into_iter().rev().take_while(|&(bracket, ..)| bracket != '{');
    in_block.filter(|&(bracket, ..)| bracket == '(').map(|(_, at, commas)| (at, commas)).collect()
}
