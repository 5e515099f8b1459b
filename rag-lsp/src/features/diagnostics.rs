//! Finds the diagnostics of a file, and those of all open files after an edit.

use std::path::{Path, PathBuf};

use super::Features;
use super::published::Report;
use super::view::View;
use crate::Diagnostic;
use crate::failure::{Answer, contained};
use crate::hooks::SharedCheck;
use crate::node::Node;
use crate::project::files::Rooted;
use crate::project::units::PROJECT;
use crate::protocol::client::Client;
use crate::tree::ServedTree;

impl Features<'_> {
    /// Checks the open files of each tree that has changed. Fails only if it is cancelled.
    pub fn publish(&mut self, client: &mut Client<'_>) -> Answer<()> {
        self.workspace.flush();
        for path in std::mem::take(&mut self.workspace.units.dropped) {
            if !self.workspace.units.open.contains_key(&path) {
                self.published.withdraw(&path, client);
                self.backlog.put_first(path);
            }
        }
        while let Some(key) = self.workspace.units.unchecked.first().cloned() {
            let reports = match contained(|| self.reports(&key, client)).and_then(|it| it) {
                Ok(reports) => reports,
                Err(failure) if failure.is_cancellation() => return Err(failure),
                Err(failure) => {
                    client.log_error(&format!("the analysis has failed: {}", failure.message));
                    Vec::new()
                }
            };
            // An edit has overtaken the check.
            self.interrupt.check()?;
            for (path, report) in reports {
                // An editor that reloads a file drops its diagnostics, and starts the versions anew.
                let is_new = self.workspace.units.unannounced.remove(&path);
                self.published.show(path, report, is_new, client);
            }
            if key == Path::new(PROJECT) {
                self.backlog.is_outdated = true;
                self.refresh_hints(client);
            }
            // Any other failure is reported to the request for the tokens.
            match contained(|| self.refresh_colours(client)).and_then(|it| it) {
                Err(failure) if failure.is_cancellation() => return Err(failure),
                _ => self.workspace.units.unchecked.remove(&key),
            };
        }
        Ok(())
    }

    fn reports(&mut self, key: &Path, client: &mut Client<'_>) -> Answer<Vec<(PathBuf, Report)>> {
        let units = &mut self.workspace.units;
        let Some(unit) = units.all.get_mut(key) else { return Ok(Vec::new()) };
        unit.parse(self.interrupt)?;
        // Syntax errors alone need no repair.
        if unit.held.values().any(|file| file.syntax_errors.is_empty()) {
            unit.settle(self.interrupt)?;
        }
        let view = View::new(self.hooks, self.interrupt, unit);
        let open = units.open.keys().filter(|path| view.files.held.contains_key(*path));
        let mut reports = Vec::new();
        for file in open.filter_map(|path| view.files.at(path)) {
            reports.push((file.path.clone(), view.report(&file, view.diagnostics(&file), client)?));
        }
        Ok(reports)
    }
}

impl<'t> View<'t> {
    /// What is shown for a file.
    pub fn diagnostics(&self, file: &Rooted<'t>) -> Answer<Vec<Diagnostic>> {
        if !is_analysed(self.hooks.checks_beside_syntax_errors, file) {
            return Ok(file.syntax_errors.clone());
        }
        Ok(after_syntax_errors(file, self.semantic_diagnostics(file)?))
    }

    pub fn semantic_diagnostics(&self, file: &Rooted<'t>) -> Answer<Vec<Diagnostic>> {
        self.interrupt.check()?;
        let mut all = self.own_thread_diagnostics(file)?;
        all.append(&mut shared_diagnostics(
            &self.hooks.workspace_diagnostics,
            file,
            self.files.tree,
        )?);
        Ok(all)
    }

    /// Those of the closures that no other thread may call.
    pub fn own_thread_diagnostics(&self, file: &Rooted<'t>) -> Answer<Vec<Diagnostic>> {
        run(self.hooks.diagnostics.iter().map(Box::as_ref), file, self.files.tree)
    }
}

/// Whether more than the syntax errors are shown for a file.
pub fn is_analysed(checks_beside_syntax_errors: bool, file: &Rooted<'_>) -> bool {
    file.syntax_errors.is_empty() || (checks_beside_syntax_errors && file.has_own_nodes())
}

pub fn after_syntax_errors(file: &Rooted<'_>, mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    all.splice(..0, file.syntax_errors.iter().cloned());
    all
}

pub fn shared_diagnostics<'t>(
    hooks: &[SharedCheck],
    file: &Rooted<'t>,
    tree: Option<&'t dyn ServedTree>,
) -> Answer<Vec<Diagnostic>> {
    run(hooks.iter(), file, tree)
}

fn run<'t>(
    hooks: impl Iterator<Item = impl Fn(Node<'t>, &'t dyn ServedTree) -> Option<Vec<Diagnostic>>>,
    file: &Rooted<'t>,
    tree: Option<&'t dyn ServedTree>,
) -> Answer<Vec<Diagnostic>> {
    const WRONG_TYPE: &str = "`diagnostics` must take the root, or in a project a file's node";
    let Some((top, tree)) = file.top.zip(tree) else { return Ok(Vec::new()) };
    contained(|| {
        let each = hooks.map(|hook| hook(top, tree).expect(WRONG_TYPE));
        let all = each.reduce(|mut all, more| {
            all.extend(more);
            all
        });
        all.unwrap_or_default()
    })
}
