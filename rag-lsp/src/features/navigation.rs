//! Definition, references, highlights and hover.

use serde_json::{Value, json};

use super::names::Occurrence;
use super::view::{Cursor, View};
use crate::failure::Answer;
use crate::node::{Node, Served};

pub fn definition<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let view = cursor.view;
    let location = cursor.occurrence().and_then(|it| it.decl).and_then(|decl| {
        // A module may have its name from its file.
        let whole_file = || view.file_of(decl).filter(|&file| view.top(file) == Some(decl));
        let (file, range) = view.name_of(decl).or_else(|| Some((whole_file()?, 0..0)))?;
        Some(view.location(file, &range))
    });
    Ok(location.into())
}

pub fn references<L: Served>(cursor: Cursor<'_, '_, L>, with_declaration: bool) -> Answer {
    let Some(decl) = cursor.occurrence().and_then(|it| it.decl) else { return Ok(Value::Null) };
    let mut locations = Vec::new();
    for file in cursor.view.file_indices() {
        let wanted = occurrences_of(cursor.view, file, decl)?
            .filter(|occurrence| with_declaration || !occurrence.is_declaration);
        locations.extend(wanted.map(|occurrence| cursor.view.location(file, &occurrence.range)));
    }
    Ok(locations.into())
}

pub fn highlights<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let Some(decl) = cursor.occurrence().and_then(|it| it.decl) else { return Ok(Value::Null) };
    let text = cursor.view.text(cursor.file);
    let all = occurrences_of(cursor.view, cursor.file, decl)?;
    Ok(all.map(|occurrence| json!({ "range": text.span(&occurrence.range) })).collect())
}

pub fn hover<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let View { hooks, abilities, .. } = cursor.view;
    let subject = match cursor.occurrence() {
        Some(Occurrence { decl, range, .. }) => decl.zip(Some(range)),
        None => {
            let node = cursor.innermost().filter(|&node| hooks.declared_name(node).is_none());
            node.and_then(|node| Some((node, node.range()?)))
        }
    };
    let hover = subject.and_then(|(node, range)| {
        let description = hooks.description(node)?;
        let contents = if abilities.has_markdown {
            json!({ "kind": "markdown", "value": code_block(&hooks.name, &description) })
        } else {
            json!({ "kind": "plaintext", "value": description })
        };
        Some(json!({ "contents": contents, "range": cursor.view.text(cursor.file).span(&range) }))
    });
    Ok(hover.into())
}

fn occurrences_of<'t, L: Served>(
    view: &View<'t, L>,
    file: usize,
    decl: Node<'t, L>,
) -> Answer<impl Iterator<Item = Occurrence<'t, L>> + use<'t, L>> {
    Ok(view.occurrences(file)?.into_iter().filter(move |it| it.decl == Some(decl)))
}

/// The fence is longer than any run of backticks in the code, which so cannot end it.
fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
