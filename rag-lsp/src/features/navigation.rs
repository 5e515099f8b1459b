//! Definition, references, highlights and hover.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use super::names::Occurrence;
use super::view::{Cursor, EVERYWHERE, Location, View};
use crate::failure::Answer;
use crate::node::{Node, Served};
use crate::project::files::Rooted;

pub fn definition<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let view = cursor.view;
    let location = cursor.occurrence().and_then(|it| it.decl).and_then(|decl| {
        // A module may have its name from its file.
        let whole_file = || view.files.around(decl).filter(|file| file.top == Some(decl));
        let (file, range) = view.name_of(decl).or_else(|| Some((whole_file()?, 0..0)))?;
        Some(Location::new(&file, &range))
    });
    Ok(json!(location))
}

/// It looks in the files that mention the name. A use under another name, such as an alias, adds
/// the files that mention that.
pub fn references<L: Served>(cursor: Cursor<'_, '_, L>, with_declaration: bool) -> Answer {
    let view = cursor.view;
    let Some(first) = cursor.occurrence() else { return Ok(Value::Null) };
    let Some(decl) = first.decl else { return Ok(Value::Null) };
    let local = view.scope_of_local(decl);
    let within = local.as_ref().map_or(EVERYWHERE, |(_, range)| range.clone());
    let mut names = vec![first.spelling(cursor.file).to_owned()];
    names.extend(
        view.hooks.declared_name(decl).filter(|name| !name.is_empty() && *name != names[0]),
    );
    let mut searched = 0;
    let mut by_file = BTreeMap::new();
    while searched < names.len() {
        let paths = match &local {
            Some((file, _)) => vec![file.path.clone()],
            None => view
                .files_mentioning(&Vec::from_iter(names[searched..].iter().map(String::as_str)))?,
        };
        searched = names.len();
        for path in paths {
            let is_new = !by_file.contains_key(&path);
            let Some(file) = is_new.then(|| view.files.at(&path)).flatten() else { continue };
            let mut locations = Vec::new();
            for occurrence in occurrences_of(view, &file, &within, decl)? {
                if !names.iter().any(|name| name == occurrence.spelling(&file)) {
                    names.push(occurrence.spelling(&file).to_owned());
                }
                if with_declaration || !occurrence.is_declaration {
                    locations.push(Location::new(&file, &occurrence.range));
                }
            }
            by_file.insert(path, locations);
        }
    }
    Ok(json!(Vec::from_iter(by_file.into_values().flatten())))
}

pub fn highlights<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let Cursor { view, file, .. } = cursor;
    let Some(decl) = cursor.occurrence().and_then(|it| it.decl) else { return Ok(Value::Null) };
    let local = view.scope_of_local(decl).filter(|(its, _)| its.path == file.path);
    let all = occurrences_of(view, file, &local.map_or(EVERYWHERE, |(_, range)| range), decl)?;
    Ok(all.map(|occurrence| json!({ "range": file.text.span(&occurrence.range) })).collect())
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
        Some(json!({ "contents": contents, "range": cursor.file.text.span(&range) }))
    });
    Ok(hover.into())
}

fn occurrences_of<'t, L: Served>(
    view: &View<'t, L>,
    file: &Rooted<'t, L>,
    within: &Range<usize>,
    decl: Node<'t, L>,
) -> Answer<impl Iterator<Item = Occurrence<'t, L>> + use<'t, L>> {
    Ok(view.occurrences(file, within)?.into_iter().filter(move |it| it.decl == Some(decl)))
}

/// The fence is longer than any run of backticks in the code, which so cannot end it.
fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
