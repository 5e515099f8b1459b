//! Rename. The server knows no scope rules, so it tries the new name out on a tree of its own: the
//! text must parse, each name must mean what it meant, and no error may be new.

use std::ops::Range;

use rag_core::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::edits::Replacement;
use super::names::Occurrence;
use super::view::{Cursor, View};
use crate::failure::{Answer, Failure};
use crate::node::{Node, Served};
use crate::project::unit::Unit;
use crate::text::mentions;

pub fn prepare<L: Served>(cursor: Cursor<'_, '_, L>) -> Answer {
    let Some(occurrence) = cursor.occurrence() else { return Ok(Value::Null) };
    renamable(cursor.view, &occurrence)?;
    let range = cursor.view.text(cursor.file).span(&occurrence.range);
    Ok(json!({ "range": range, "placeholder": occurrence.name }))
}

pub fn rename<L: Served>(cursor: Cursor<'_, '_, L>, new: &str) -> Answer {
    let view = cursor.view;
    let occurrence =
        cursor.occurrence().ok_or_else(|| Failure::refusal("there is no name here"))?;
    let decl = renamable(view, &occurrence)?;
    let old = &occurrence.name;
    check_ordinary(view, new)?;
    let before = Names::of(view)?;
    // A use under another name, such as an alias, stays.
    let renamed = before.all.iter().filter(|(_, it)| it.decl == Some(decl) && it.name == *old);
    let mut replacements: Vec<_> =
        renamed.map(|(file, it)| (*file, it.range.clone(), new)).collect();
    replacements.dedup();
    before.has_every_mention(old)?;
    before.has_every_mention(new)?;
    let trial = Trial { before, replacements: &replacements, new };
    let mut unit = trial.unit();
    unit.settle(view.interrupt)?;
    trial.judge(&Names::of(&View::new(view.hooks, view.abilities, view.interrupt, &unit))?)?;
    view.workspace_edit(&replacements)
}

fn renamable<'t, L: Served>(
    view: &View<'t, L>,
    Occurrence { name, decl, .. }: &Occurrence<'t, L>,
) -> Answer<Node<'t, L>> {
    check_ordinary(view, name)?;
    let decl = decl.ok_or_else(|| Failure::refusal(format!("`{name}` is not declared")))?;
    let reason = match view.hooks.declared_name(decl) {
        _ if view.name_of(decl).is_none() => format!("`{name}` is not declared in the text"),
        Some(declared) if declared != *name => format!("`{name}` is declared as `{declared}`"),
        _ => return Ok(decl),
    };
    Err(Failure::refusal(reason))
}

fn check_ordinary<L: Served>(view: &View<'_, L>, name: &str) -> Answer<()> {
    if view.hooks.special_names.iter().any(|special| special == name) {
        return Err(Failure::refusal(format!("`{name}` has a meaning of its own")));
    }
    Ok(())
}

/// All names of a tree, in the order of its files.
struct Names<'v, 't, L: Served> {
    view: &'v View<'t, L>,
    all: Vec<(usize, Occurrence<'t, L>)>,
    /// Where in `all` each declaration is.
    declarations: FxHashMap<Node<'t, L>, usize>,
}

/// A declaration, in terms that hold across trees.
#[derive(PartialEq)]
enum Meaning {
    Undeclared,
    Written(usize),
    Predefined(Option<String>),
}

impl<'v, 't, L: Served> Names<'v, 't, L> {
    fn of(view: &'v View<'t, L>) -> Answer<Self> {
        let mut all = Vec::new();
        for file in view.file_indices() {
            all.extend(view.occurrences(file)?.into_iter().map(|occurrence| (file, occurrence)));
        }
        let declarations = all.iter().enumerate().filter(|(_, (_, it))| it.is_declaration);
        let declarations = declarations.map(|(index, (_, it))| (it.node, index)).collect();
        Ok(Names { view, all, declarations })
    }

    fn meaning(&self, index: usize) -> Meaning {
        let Some(decl) = self.all[index].1.decl else { return Meaning::Undeclared };
        match self.declarations.get(&decl) {
            Some(&index) => Meaning::Written(index),
            None => Meaning::Predefined(self.view.hooks.declared_name(decl)),
        }
    }

    fn place(&self, index: usize) -> String {
        let (file, occurrence) = &self.all[index];
        self.view.place(*file, occurrence.range.start)
    }

    /// Refuses if the name may be used in text that the tree lacks.
    fn has_every_mention(&self, name: &str) -> Answer<()> {
        let named = self.all.iter().filter(|(_, it)| it.name == name);
        let known: FxHashSet<_> = named.map(|(file, it)| (*file, it.range.start)).collect();
        for file in self.view.file_indices().filter(|&file| !self.view.files[file].is_whole()) {
            let text = self.view.text(file).as_str();
            let in_tree = self.view.in_tree(file);
            let is_parsed_whole =
                |range: &Range<usize>| in_tree != text && in_tree.get(range.clone()) == Some(name);
            let is_lost = |range: &Range<usize>| {
                !known.contains(&(file, range.start)) && !is_parsed_whole(range)
            };
            if let Some(lost) = mentions(text, 0..text.len(), name).find(is_lost) {
                let place = self.view.place(file, lost.start);
                return Err(Failure::refusal(format!(
                    "`{name}` stands at {place}, in text that does not parse: mend that first"
                )));
            }
        }
        Ok(())
    }
}

struct Trial<'a, 'v, 't, L: Served> {
    before: Names<'v, 't, L>,
    /// In the order of the files and of their texts.
    replacements: &'a [Replacement<'a>],
    new: &'a str,
}

impl<'t, L: Served> Trial<'_, '_, 't, L> {
    fn unit(&self) -> Unit<'t, L> {
        let view = self.before.view;
        let mut unit = Unit::new(view.hooks, Options::new(), view.abilities.encoding);
        for (index, file) in view.files.iter().enumerate() {
            let old = file.in_tree.as_deref().unwrap_or(file.text.as_str());
            let mut text = String::new();
            let mut passed = 0;
            for (_, range, new) in self.replacements_in(index) {
                text.extend([&old[passed..range.start], new]);
                passed = range.end;
            }
            text += &old[passed..];
            unit.set(&file.path, file.origin.clone(), &text);
        }
        unit
    }

    fn judge(&self, after: &Names<'_, '_, L>) -> Answer<()> {
        let before = &self.before;
        let new = self.new;
        let refuse = |reason: String| Err(Failure::refusal(reason));
        if !self.is_legal(after) {
            return refuse(format!("`{}` is not a legal name here", new.escape_debug()));
        }
        let error = self.new_error(after)?;
        if let Some((true, message)) = &error {
            return refuse(format!("`{new}` would clash with another name: {message}"));
        }
        if let Some(index) =
            (0..before.all.len()).find(|&it| before.meaning(it) != after.meaning(it))
        {
            let place = before.place(index);
            return refuse(match after.meaning(index) {
                _ if before.all[index].1.name == new => {
                    format!("`{new}` would capture the use of another `{new}` at {place}")
                }
                Meaning::Written(other) => {
                    let other = before.place(other);
                    format!("the use at {place} would be captured by the declaration at {other}")
                }
                Meaning::Predefined(_) => {
                    format!("the use at {place} would be captured by the predefined `{new}`")
                }
                Meaning::Undeclared => format!("the use at {place} would lose its declaration"),
            });
        }
        error.map_or(Ok(()), |(_, message)| refuse(format!("that would be an error: {message}")))
    }

    /// Whether the text parses as well as it did, with a name just where there was one.
    fn is_legal(&self, after: &Names<'_, '_, L>) -> bool {
        let before = &self.before;
        let parses = before.view.files.iter().zip(after.view.files).all(|(old, new)| {
            let was_repaired = old.in_tree.as_deref().is_some_and(|it| it != old.text.as_str());
            new.syntax_errors.len() <= if was_repaired { 0 } else { old.syntax_errors.len() }
        });
        let has_moved =
            |((file, old), (_, new)): (&(usize, Occurrence<'_, L>), &(_, Occurrence<'_, L>))| {
                new.range == (self.moved(*file, old.range.start)..self.moved(*file, old.range.end))
            };
        parses
            && before.all.len() == after.all.len()
            && before.all.iter().zip(&after.all).all(has_moved)
    }

    /// The message of the first new error, and whether that is about a declaration of the new name.
    fn new_error(&self, after: &Names<'_, '_, L>) -> Answer<Option<(bool, String)>> {
        for file in self.before.view.file_indices() {
            let old = self.before.view.semantic_diagnostics(file)?.into_iter();
            let old = old.map(|it| (self.moved(file, it.range.start), it.code, it.is_error));
            let old: FxHashSet<_> = old.collect();
            let mut new = after.view.semantic_diagnostics(file)?.into_iter();
            if let Some(error) = new
                .find(|it| it.is_error && !old.contains(&(it.range.start, it.code.clone(), true)))
            {
                let is_clash = after.all.iter().any(|(its_file, it)| {
                    let is_there = *its_file == file && error.range.contains(&it.range.start);
                    is_there && it.is_declaration && it.name == self.new
                });
                let has_old_version = self.before.all.iter().any(|(_, it)| it.name == self.new);
                let message = error.message.lines().next().unwrap_or_default();
                return Ok(Some((is_clash && has_old_version, message.to_owned())));
            }
        }
        Ok(None)
    }

    /// Where an offset is after the replacements, which all have one length.
    fn moved(&self, file: usize, offset: usize) -> usize {
        let all = self.replacements_in(file);
        let passed = all.partition_point(|(_, range, _)| range.end <= offset);
        let removed = all.first().map_or(0, |(_, range, _)| range.len());
        (offset + passed * self.new.len()).saturating_sub(passed * removed)
    }

    fn replacements_in(&self, file: usize) -> &[Replacement<'_>] {
        let before = |file: usize| self.replacements.partition_point(|it| it.0 < file);
        &self.replacements[before(file)..before(file + 1)]
    }
}
