//! Definition, references, highlights and hover.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use serde_json::{Value, json};

use super::names::Occurrence;
use super::view::{Cursor, EVERYWHERE, Location, View};
use crate::failure::Answer;
use crate::node::Node;
use crate::project::files::Rooted;

pub fn definition(cursor: Cursor<'_, '_>) -> Answer {
    Ok(json!(cursor.occurrence().and_then(|it| cursor.view.location_of(it.decl?))))
}

/// Of the name's declaration, or else of the innermost node that has a type.
pub fn type_definition<'t>(cursor: Cursor<'_, 't>) -> Answer {
    let decl = cursor.occurrence().and_then(|it| it.decl);
    let mut nodes =
        decl.into_iter().chain(cursor.innermost().into_iter().flat_map(Node::and_ancestors));
    let of = |node: Node<'t>| cursor.view.hooks.types.iter().find_map(|hook| hook(node));
    Ok(json!(nodes.find_map(of).and_then(|decl| cursor.view.location_of(decl))))
}

impl<'t> View<'t> {
    /// Where a declaration's name stands. A module may have its name from its file.
    pub fn location_of(&self, decl: Node<'t>) -> Option<Location> {
        let whole_file = || self.files.around(decl).filter(|file| file.top == Some(decl));
        let (file, range) = self.name_of(decl).or_else(|| Some((whole_file()?, 0..0)))?;
        Some(Location::new(&file, &range))
    }

    /// Visits each occurrence of a declaration in the files that mention its name, or one of `names`.
    /// A use under yet another name, such as an alias, adds the files that mention that.
    pub fn search(
        &self,
        decl: Node<'t>,
        mut names: Vec<String>,
        mut visit: impl FnMut(&Rooted<'t>, Occurrence<'t>),
    ) -> Answer<()> {
        let local = self.scope_of_local(decl);
        let within = local.as_ref().map_or(EVERYWHERE, |(_, range)| range.clone());
        let own =
            self.hooks.declared_name(decl).filter(|name| !name.is_empty() && !names.contains(name));
        names.extend(own);
        let mut searched = 0;
        let mut seen = BTreeSet::new();
        while searched < names.len() {
            let new = Vec::from_iter(names[searched..].iter().map(String::as_str));
            let paths = match &local {
                Some((file, _)) => vec![file.path.clone()],
                None => self.files_mentioning(&new)?,
            };
            searched = names.len();
            let unseen = paths.into_iter().filter(|path| seen.insert(path.clone()));
            for file in unseen.filter_map(|path| self.files.at(&path)) {
                for occurrence in occurrences_of(self, &file, &within, decl)? {
                    if !names.iter().any(|name| name == occurrence.spelling(&file)) {
                        names.push(occurrence.spelling(&file).to_owned());
                    }
                    visit(&file, occurrence);
                }
            }
        }
        Ok(())
    }
}

pub fn references(cursor: Cursor<'_, '_>, with_declaration: bool) -> Answer {
    let Some(first) = cursor.occurrence() else { return Ok(Value::Null) };
    let Some(decl) = first.decl else { return Ok(Value::Null) };
    let mut all = Vec::new();
    cursor.view.search(
        decl,
        vec![first.spelling(cursor.file).to_owned()],
        |file, occurrence| {
            if with_declaration || !occurrence.is_declaration {
                all.push((Arc::clone(&file.file), occurrence.range));
            }
        },
    )?;
    all.sort_by(|one, other| one.0.path.cmp(&other.0.path));
    Ok(json!(Vec::from_iter(all.iter().map(|(file, range)| Location::new(file, range)))))
}

pub fn highlights(cursor: Cursor<'_, '_>) -> Answer {
    let Cursor { view, file, .. } = cursor;
    let Some(decl) = cursor.occurrence().and_then(|it| it.decl) else { return Ok(Value::Null) };
    let local = view.scope_of_local(decl).filter(|(its, _)| its.path == file.path);
    let all = occurrences_of(view, file, &local.map_or(EVERYWHERE, |(_, range)| range), decl)?;
    Ok(all.map(|occurrence| json!({ "range": file.text.span(&occurrence.range) })).collect())
}

fn occurrences_of<'t>(
    view: &View<'t>,
    file: &Rooted<'t>,
    within: &Range<usize>,
    decl: Node<'t>,
) -> Answer<impl Iterator<Item = Occurrence<'t>> + use<'t>> {
    Ok(view.occurrences(file, within)?.into_iter().filter(move |it| it.decl == Some(decl)))
}
