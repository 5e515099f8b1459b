//! Rename. The server knows no scope rules, so it tries the new name out on the tree, and takes it
//! back: the text must parse, each name must mean what it meant, and no error may be new.
//!
//! Only the files that mention the old or the new name are compared.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::Features;
use super::names::Occurrence;
use super::view::{Cursor, EVERYWHERE, View};
use crate::Diagnostic;
use crate::failure::{Answer, Failure, contained};
use crate::node::Node;
use crate::project::file::File;
use crate::project::files::Rooted;
use crate::protocol::types::field;
use crate::text::mentions;

pub fn prepare(cursor: Cursor<'_, '_>) -> Answer {
    let Some(occurrence) = cursor.occurrence() else { return Ok(Value::Null) };
    renamable(cursor.view, &occurrence)?;
    let range = cursor.file.text.span(&occurrence.range);
    Ok(json!({ "range": range, "placeholder": occurrence.name }))
}

impl Features<'_> {
    pub(super) fn rename(&mut self, params: &Value, new: &str) -> Answer {
        let position = field(params, "/position")?;
        self.interrupt.uncover()?;
        self.workspace.update_listing(&|| false);
        let trial = self.in_file(params, |view, file| {
            let cursor = file.text.offset(position).map(|offset| Cursor { view, file, offset });
            cursor.map(|cursor| Trial::new(cursor, new)).transpose()
        })?;
        let Some(trial) = trial else { return Ok(Value::Null) };
        self.interrupt.uncover()?;
        let key = self.workspace.units.key(&trial.asked).to_owned();
        let unit = self.workspace.units.all.get_mut(&key).expect("it has just been read");
        let changed = trial.before.iter().filter(|reading| !reading.replaced.is_empty());
        let changed = Vec::from_iter(changed.map(|it| (it, unit.held.contains_key(&it.file.path))));
        for (reading, _) in &changed {
            unit.set(&reading.file.path, reading.file.origin.clone(), &reading.renamed(new));
        }
        let verdict = contained(|| {
            unit.settle(self.interrupt)?;
            trial.judge(&View::new(self.hooks, self.interrupt, unit))
        });
        // The texts must come back even if the request is cancelled.
        let _ = self.interrupt.uncover();
        for (reading, was_held) in changed {
            if was_held { unit.put_back(&reading.file) } else { unit.remove(&reading.file.path) }
        }
        verdict??;
        trial.edit
    }
}

fn renamable<'t>(view: &View<'t>, occurrence: &Occurrence<'t>) -> Answer<Node<'t>> {
    let name = &occurrence.name;
    check_ordinary(view, name)?;
    let Some(decl) = view.namesake(occurrence) else {
        let state =
            if view.hooks.is_ambiguous(occurrence.node) { "ambiguous" } else { "not declared" };
        return Err(Failure::refusal(format!("`{name}` is {state}")));
    };
    let reason = match (view.name_of(decl), view.hooks.declared_name(decl)) {
        (None, _) => format!("`{name}` is not declared in the text"),
        (_, Some(declared)) if declared != *name => format!("`{name}` is declared as `{declared}`"),
        (Some((file, _)), _) => return view.check_editable([&*file].into_iter()).map(|()| decl),
    };
    Err(Failure::refusal(reason))
}

fn check_ordinary(view: &View<'_>, name: &str) -> Answer<()> {
    if view.hooks.special_names.iter().any(|special| special == name) {
        return Err(Failure::refusal(format!("`{name}` has a meaning of its own")));
    }
    Ok(())
}

/// What one file says, in terms that outlast an edit.
struct Reading {
    file: Arc<File>,
    /// The part of it that is compared.
    within: Range<usize>,
    names: Vec<Name>,
    diagnostics: Vec<Diagnostic>,
    /// The names that are to change, in order. They all have one length.
    replaced: Vec<Range<usize>>,
}

struct Name {
    name: String,
    range: Range<usize>,
    is_declaration: bool,
    meaning: Meaning,
}

#[derive(Clone)]
enum Meaning {
    Undeclared,
    Ambiguous,
    /// Where the declaration's name starts.
    Written(Arc<File>, usize),
    Predefined(Option<String>),
}

/// The meanings of the declarations that have been met.
type Meanings<'t> = FxHashMap<Node<'t>, Meaning>;

impl Reading {
    /// `is_replaced` picks the names that are to change.
    fn of<'t>(
        view: &View<'t>,
        file: &Rooted<'t>,
        within: Range<usize>,
        meanings: &mut Meanings<'t>,
        is_replaced: impl Fn(&Occurrence<'t>) -> bool,
    ) -> Answer<Reading> {
        let mut all = view.occurrences(file, &within)?;
        all.retain(|it| within.contains(&it.range.start));
        let mut replaced =
            Vec::from_iter(all.iter().filter(|it| is_replaced(it)).map(|it| it.range.clone()));
        replaced.dedup();
        let meaning = |decl| match view.name_of(decl) {
            Some((file, range)) => Meaning::Written(file.file, range.start),
            None => Meaning::Predefined(view.hooks.declared_name(decl)),
        };
        let lack_of_meaning = |node| {
            if view.hooks.is_ambiguous(node) { Meaning::Ambiguous } else { Meaning::Undeclared }
        };
        let names =
            all.into_iter().map(|Occurrence { node, name, range, is_declaration, decl }| {
                let meaning =
                    decl.map(|decl| meanings.entry(decl).or_insert_with(|| meaning(decl)).clone());
                Name {
                    name,
                    range,
                    is_declaration,
                    meaning: meaning.unwrap_or_else(|| lack_of_meaning(node)),
                }
            });
        let names = names.collect();
        let diagnostics = view.semantic_diagnostics(file)?;
        Ok(Reading { file: Arc::clone(&file.file), within, names, diagnostics, replaced })
    }

    /// A place where the name may be used in text that the tree lacks.
    fn lost_mention(&self, name: &str) -> Option<usize> {
        if self.file.is_whole() {
            return None;
        }
        let named = self.names.iter().filter(|it| it.name == name);
        let known = FxHashSet::from_iter(named.map(|it| it.range.start));
        let text = self.file.text.as_str();
        let in_tree = self.file.in_tree();
        let is_repaired = in_tree != text;
        let is_parsed_whole =
            |range: &Range<usize>| is_repaired && in_tree.get(range.clone()) == Some(name);
        let mut all = mentions(text, self.within.clone(), name);
        all.find(|range| !known.contains(&range.start) && !is_parsed_whole(range))
            .map(|it| it.start)
    }

    fn renamed(&self, new: &str) -> String {
        let old = self.file.in_tree();
        let mut text = String::new();
        let mut passed = 0;
        for range in &self.replaced {
            text.extend([&old[passed..range.start], new]);
            passed = range.end;
        }
        text + &old[passed..]
    }

    /// Where an offset is after the replacements.
    fn moved(&self, offset: usize, new: &str) -> usize {
        let passed = self.replaced.partition_point(|range| range.end <= offset);
        let removed = self.replaced.first().map_or(0, Range::len);
        offset.saturating_add(passed * new.len()).saturating_sub(passed * removed)
    }

    /// Whether the text parses as well as it did, with a name just where there was one.
    fn is_legal(&self, after: &Reading, new: &str) -> bool {
        let was_repaired = self.file.has_nodes() && !self.file.has_own_nodes();
        let is_mended = was_repaired && !self.replaced.is_empty();
        let allowed = if is_mended { 0 } else { self.file.syntax_errors.len() };
        let has_moved = |(old, now): (&Name, &Name)| {
            now.range == (self.moved(old.range.start, new)..self.moved(old.range.end, new))
        };
        after.file.syntax_errors.len() <= allowed
            && self.names.len() == after.names.len()
            && self.names.iter().zip(&after.names).all(has_moved)
    }

    fn new_error<'a>(&self, after: &'a Reading, new: &str) -> Option<&'a Diagnostic> {
        let errors = self.diagnostics.iter().filter(|it| it.is_error);
        let old =
            FxHashSet::from_iter(errors.map(|it| (self.moved(it.range.start, new), &it.code)));
        after
            .diagnostics
            .iter()
            .find(|it| it.is_error && !old.contains(&(it.range.start, &it.code)))
    }
}

struct Trial<'a> {
    /// The file in which the rename was asked for.
    asked: PathBuf,
    /// In the order of their paths.
    before: Vec<Reading>,
    new: &'a str,
    /// What is sent if the trial succeeds.
    edit: Answer,
}

impl<'a> Trial<'a> {
    fn new<'t>(cursor: Cursor<'_, 't>, new: &'a str) -> Answer<Self> {
        let view = cursor.view;
        let occurrence =
            cursor.occurrence().ok_or_else(|| Failure::refusal("there is no name here"))?;
        let decl = renamable(view, &occurrence)?;
        let old = &occurrence.name;
        check_ordinary(view, new)?;
        let (paths, within) = match view.scope_of_local(decl) {
            // In a broken text, the node around a local may end too early.
            Some((file, within)) if file.is_whole() => (vec![file.path.clone()], within),
            Some((file, _)) => (vec![file.path.clone()], EVERYWHERE),
            None => {
                (view.files_mentioning(&[old, occurrence.spelling(cursor.file), new])?, EVERYWHERE)
            }
        };
        // A use under another name, such as an alias, stays.
        let is_replaced = |it: &Occurrence<'t>| it.name == *old && view.namesake(it) == Some(decl);
        let mut meanings = Meanings::default();
        let mut before = Vec::new();
        for file in paths.iter().filter_map(|path| view.files.at(path)) {
            before.push(Reading::of(view, &file, within.clone(), &mut meanings, is_replaced)?);
        }
        for name in [old, new] {
            if let Some((file, lost)) =
                before.iter().find_map(|it| Some((&it.file, it.lost_mention(name)?)))
            {
                let place = view.place(file, lost);
                return Err(Failure::refusal(format!(
                    "`{name}` stands at {place}, in text that does not parse: mend that first"
                )));
            }
        }
        let replacements = before.iter().flat_map(|reading| {
            reading.replaced.iter().map(|range| (&*reading.file, range.clone(), new))
        });
        let edit = view.workspace_edit(&Vec::from_iter(replacements));
        Ok(Trial { asked: cursor.file.path.clone(), before, new, edit })
    }

    /// The view has the new name.
    fn judge(&self, view: &View<'_>) -> Answer<()> {
        let new = self.new;
        let refuse = |reason: String| Err(Failure::refusal(reason));
        let mut meanings = Meanings::default();
        let mut pairs = Vec::new();
        for before in &self.before {
            let file = view.files.at(&before.file.path).ok_or_else(super::edits::outdated)?;
            let Range { start, end } = before.within;
            let end = if end == EVERYWHERE.end { end } else { before.moved(end, new) };
            let after = Reading::of(view, &file, start..end, &mut meanings, |_| false)?;
            if !before.is_legal(&after, new) {
                return refuse(format!("`{}` is not a legal name here", new.escape_debug()));
            }
            pairs.push((before, after));
        }
        let error =
            pairs.iter().find_map(|(before, after)| Some((before.new_error(after, new)?, after)));
        let message = error.map(|(error, _)| error.message.lines().next().unwrap_or_default());
        if let Some(((error, after), message)) = error.zip(message)
            && self.is_clash(error, after)
        {
            return refuse(format!("`{new}` would clash with another name: {message}"));
        }
        for (before, after) in &pairs {
            let mut names = before.names.iter().zip(&after.names);
            if let Some((old, now)) =
                names.find(|(old, now)| !self.is_kept(&old.meaning, &now.meaning))
            {
                return refuse(self.capture(view, &before.file, old, &now.meaning));
            }
        }
        message.map_or(Ok(()), |message| refuse(format!("that would be an error: {message}")))
    }

    /// Whether a new error is about a declaration of the new name, which was in use before.
    fn is_clash(&self, error: &Diagnostic, after: &Reading) -> bool {
        let is_there = |it: &Name| error.range.contains(&it.range.start) && it.name == self.new;
        after.names.iter().any(|it| it.is_declaration && is_there(it))
            && self.before.iter().flat_map(|it| &it.names).any(|it| it.name == self.new)
    }

    fn is_kept(&self, old: &Meaning, now: &Meaning) -> bool {
        match (old, now) {
            (Meaning::Undeclared, Meaning::Undeclared)
            | (Meaning::Ambiguous, Meaning::Ambiguous) => true,
            (Meaning::Predefined(old), Meaning::Predefined(now)) => old == now,
            (Meaning::Written(old_file, old), Meaning::Written(file, now)) => {
                old_file.path == file.path
                    && self.reading_of(file).map_or(*old, |it| it.moved(*old, self.new)) == *now
            }
            _ => false,
        }
    }

    /// Says how a name would change its meaning.
    fn capture(&self, view: &View<'_>, file: &File, old: &Name, now: &Meaning) -> String {
        let new = self.new;
        let place = view.place(file, old.range.start);
        match now {
            Meaning::Ambiguous => format!("`{new}` would be ambiguous at {place}"),
            _ if old.name == new => {
                format!("`{new}` would capture the use of another `{new}` at {place}")
            }
            Meaning::Written(file, offset) => {
                let former = self.reading_of(file).and_then(|reading| {
                    let mut starts = reading.names.iter().map(|it| it.range.start);
                    Some((&reading.file, starts.find(|&it| reading.moved(it, new) == *offset)?))
                });
                let (file, offset) = former.unwrap_or((file, *offset));
                let other = view.place(file, offset);
                format!("the use at {place} would be captured by the declaration at {other}")
            }
            Meaning::Predefined(_) => {
                format!("the use at {place} would be captured by the predefined `{new}`")
            }
            Meaning::Undeclared => format!("the use at {place} would lose its declaration"),
        }
    }

    fn reading_of(&self, file: &File) -> Option<&Reading> {
        let index = self.before.binary_search_by(|it| it.file.path.cmp(&file.path));
        index.ok().map(|index| &self.before[index])
    }
}
