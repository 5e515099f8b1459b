//! Formatting, and the links from imports to their files.

use serde_json::{Value, json};

use super::view::{EVERYWHERE, View};
use crate::Edit;
use crate::failure::{Answer, Failure};
use crate::hooks::first;
use crate::node::Node;
use crate::project::files::Rooted;
use crate::protocol::uri::uri_of;
use crate::text::plain;

/// One edit, of the part in which the texts differ.
pub fn format<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer {
    let Some((top, formatter)) =
        file.top.filter(|_| file.is_whole()).zip(view.hooks.formatter.as_ref())
    else {
        return Err(Failure::refusal("the file has syntax errors"));
    };
    let text = file.text.as_str();
    let formatted = plain(
        &formatter(top, text).expect("`format` must take the root, or in a project a file's node"),
    );
    if formatted == text {
        return Ok(json!([]));
    }
    let Edit { removed, inserted } = Edit::between(text, &formatted);
    let replacement = (&**file, removed, &formatted[inserted]);
    view.check_replacements(std::slice::from_ref(&replacement))?;
    Ok(
        json!([{ "range": file.text.span(&replacement.1), "newText": file.text.for_client(replacement.2) }]),
    )
}

pub fn links<'t>(view: &View<'t>, file: &Rooted<'t>) -> Answer {
    let mut links = Vec::new();
    let folder = file.path.parent().filter(|_| file.path.is_absolute());
    view.walk(file, &EVERYWHERE, |node, _| {
        let path = first(&view.hooks.links, node)
            .flatten()
            .map(|path| folder.map_or(path.clone(), |it| it.join(path)));
        links.extend(
            node.range().zip(path.filter(|path| path.is_absolute()).map(|path| uri_of(&path))),
        );
    })?;
    if view.hooks.is_project() {
        for occurrence in
            view.occurrences(file, &EVERYWHERE)?.into_iter().filter(|it| !it.is_declaration)
        {
            let is_file = |decl: &Node<'t>| decl.and_ancestors().nth(1) == view.files.root();
            let target = occurrence.decl.filter(is_file).and_then(|decl| view.files.around(decl));
            links.extend(target.map(|target| (occurrence.range, target.origin.uri.clone())));
        }
    }
    links.sort_by_key(|(range, _)| range.start);
    links.dedup_by_key(|(range, _)| range.start);
    Ok(Value::from_iter(
        links.iter().map(|(range, uri)| json!({ "range": file.text.span(range), "target": uri })),
    ))
}
