//! Checks the files of a case: in fresh trees, and in tracked ones that reach each text by edits.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use super::case::Case;
use super::findings::{Findings, Reader};
use super::marks::Claim;
use crate::failure::contained;
use crate::features::view::View;
use crate::hooks::{Hooks, Layout};
use crate::project::file::Origin;
use crate::project::unit::Unit;
use crate::protocol::interrupt::Interrupt;
use crate::reading::Agreement;

/// So many lines of each file are taken out and put back, and it is typed in so many pieces.
const STEPS: usize = 16;

/// The findings for each part.
pub fn fresh(case: &Case, hooks: &Hooks) -> Result<Vec<Findings>, String> {
    let mut trees = Trees::new(case, hooks, false)?;
    if hooks.layout != Layout::OnDemand {
        case.parts.iter().enumerate().for_each(|(index, part)| trees.set(index, &part.text));
    }
    trees.findings()
}

/// Fails unless edits lead to the same findings.
pub fn by_edits(case: &Case, hooks: &Hooks, expected: &[Findings]) -> Result<(), String> {
    let mut trees = Trees::new(case, hooks, true)?;
    (0..case.parts.len()).for_each(|index| trees.set(index, ""));
    let lines = Vec::from_iter(
        case.parts.iter().map(|part| Vec::from_iter(part.text.split_inclusive('\n'))),
    );
    let some = |count: usize| (0..count).step_by(count.div_ceil(STEPS).max(1));
    for (index, lines) in lines.iter().enumerate() {
        for end in some(lines.len()).chain([lines.len()]) {
            trees.pass_through(index, &lines[..end].concat());
        }
    }
    trees.compare(expected, "the text was typed from its start")?;
    for (index, lines) in lines.iter().enumerate() {
        for line in some(lines.len()) {
            trees.pass_through(index, &[&lines[..line], &lines[line + 1..]].concat().concat());
            trees.set(index, &case.parts[index].text);
            let place = case.place(index, lines[..line].iter().map(|it| it.len()).sum());
            trees.compare(expected, &format!("the line at {place} was taken out and put back"))?;
        }
    }
    Ok(())
}

struct Trees<'a> {
    case: &'a Case,
    hooks: &'a Hooks,
    /// It has the parts as files, for a language that loads or lists them.
    folder: TempDir,
    /// One for each part, or for a project only one.
    units: Vec<Unit<'a>>,
}

impl<'a> Trees<'a> {
    fn new(case: &'a Case, hooks: &'a Hooks, is_tracked: bool) -> Result<Self, String> {
        let write = || {
            let folder = TempDir::with_prefix("case")?;
            for part in &case.parts {
                let path = folder.path().join(&part.name);
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(path, &part.text)?;
            }
            Ok(folder)
        };
        let folder =
            write().map_err(|error: std::io::Error| format!("cannot write the files: {error}"))?;
        let count = if hooks.is_project() { 1 } else { case.parts.len() };
        let unit = |_| Unit::alone(hooks, &[folder.path().to_owned()], &Value::Null, is_tracked);
        Ok(Trees { case, hooks, units: (0..count).map(unit).collect(), folder })
    }

    /// `None` for a file of another language, such as a manifest.
    fn path(&self, part: usize) -> Option<PathBuf> {
        let name = &self.case.parts[part].name;
        let is_ours = name.to_string_lossy().ends_with(&format!(".{}", self.hooks.extension));
        is_ours.then(|| self.folder.path().join(name))
    }

    fn unit_of(&self, part: usize) -> usize {
        part.min(self.units.len() - 1)
    }

    fn set(&mut self, part: usize, text: &str) {
        let unit = self.unit_of(part);
        if let Some(path) = self.path(part) {
            self.units[unit].set(&path, Origin::closed(&path, Agreement::Everywhere), text);
        }
    }

    /// Reads all that the marks ask, only so that the tree has values for the next edit to outdate.
    fn pass_through(&mut self, part: usize, text: &str) {
        self.set(part, text);
        (0..self.case.parts.len()).for_each(|part| _ = self.findings_of(part));
    }

    fn findings(&mut self) -> Result<Vec<Findings>, String> {
        (0..self.case.parts.len()).map(|part| self.findings_of(part)).collect()
    }

    fn findings_of(&mut self, part: usize) -> Result<Findings, String> {
        let Some(path) = self.path(part) else {
            return match self.case.parts[part].marks.first() {
                Some(placed) => Err(format!(
                    "{}: this file is of another language",
                    self.case.place(part, placed.range.start)
                )),
                None => Ok(Findings::default()),
            };
        };
        let index = self.unit_of(part);
        let interrupt = Interrupt::default();
        self.units[index].settle(&interrupt).map_err(|failure| failure.message)?;
        let view = View::new(self.hooks, &interrupt, &self.units[index]);
        let reader = Reader { case: self.case, folder: self.folder.path(), view: &view };
        let findings = contained(|| {
            reader.findings(part, &view.files.at(&path).ok_or("a file cannot be read")?)
        });
        let mut findings = findings.map_err(|failure| failure.message)??;
        findings.diagnostics.iter_mut().for_each(|it| without_folder(it, self.folder.path()));
        Ok(findings)
    }

    fn compare(&mut self, expected: &[Findings], history: &str) -> Result<(), String> {
        let advice = "An equation may depend on something else than the tree, or an `==` may hide a difference.";
        let fail = |details: String| {
            format!(
                "After {history}, the results are not those of a fresh check.\n\n{details}{advice}"
            )
        };
        let found = self.findings().map_err(|reason| fail(reason + "\n"))?;
        for (part, (expected, found)) in expected.iter().zip(found).enumerate() {
            let count = expected.diagnostics.len().max(found.diagnostics.len());
            let mut pairs =
                (0..count).map(|index| [expected, &found].map(|it| it.diagnostics.get(index)));
            if let Some(pair) = pairs.find(|[one, other]| one != other) {
                let offset = pair.iter().flatten().map(|it| it.range.start).min().unwrap_or(0);
                let shown =
                    pair.map(|it| it.map_or("no diagnostic".to_owned(), |it| format!("{it:?}")));
                return Err(fail(self.case.shown(part, offset, shown)));
            }
            let answers = expected.answers.iter().zip(&found.answers);
            let mut answers = self.case.parts[part].marks.iter().zip(answers);
            if let Some((placed, (one, other))) = answers.find(|(_, (one, other))| one != other) {
                let shown = [one, other].map(|it| it.iter().map(Claim::to_string).collect());
                return Err(fail(self.case.shown(part, placed.range.start, shown)));
            }
        }
        Ok(())
    }
}

/// The folder has a new name in each run.
fn without_folder(diagnostic: &mut crate::Diagnostic, folder: &Path) {
    let prefix = format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR);
    diagnostic.message = diagnostic.message.replace(&prefix, "");
    for related in &mut diagnostic.related {
        related.message = related.message.replace(&prefix, "");
        related.path = related
            .path
            .take()
            .map(|path| path.strip_prefix(folder).map_or(path.clone(), Path::to_owned));
    }
    for fix in &mut diagnostic.fixes {
        fix.title = fix.title.replace(&prefix, "");
    }
}
