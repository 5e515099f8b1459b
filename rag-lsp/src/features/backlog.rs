//! Checks the closed files of a project, in short turns on all cores, while no message waits.

use std::collections::VecDeque;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::Features;
use super::diagnostics::{after_syntax_errors, is_analysed, shared_diagnostics};
use super::view::View;
use crate::Diagnostic;
use crate::failure::{Answer, contained};
use crate::hooks::Layout;
use crate::project::files::Rooted;
use crate::project::library::STACK;
use crate::protocol::client::Client;
use crate::protocol::progress::Progress;

/// After each turn its diagnostics are sent, and the tree is trimmed to its budget.
pub const TURN: Duration = Duration::from_millis(50);
/// Fewer are not worth a thread.
const FILES_FOR_A_THREAD: usize = 8;

#[derive(Default)]
pub struct Backlog {
    /// Whether the project has changed since files were last queued.
    pub is_outdated: bool,
    waiting: VecDeque<PathBuf>,
    progress: Progress,
}

/// A file, if it can be read, with what the closures for any thread have found in it.
type Checked<'t> = Option<(Rooted<'t>, Answer<Vec<Diagnostic>>)>;

impl Backlog {
    pub fn put_first(&mut self, path: PathBuf) {
        self.waiting.push_front(path);
    }
}

impl Features<'_> {
    /// Fails only if it is cancelled. The next call goes on from there.
    pub fn check_closed_files(&mut self, client: &mut Client<'_>) -> Answer<()> {
        if !self.hooks.checks_closed_files() {
            self.backlog.waiting.clear();
            self.workspace
                .units
                .all
                .values_mut()
                .filter(|it| it.is_tracked)
                .for_each(|it| it.trim());
            return Ok(());
        }
        loop {
            self.interrupt.uncover()?;
            self.workspace.units.project().trim();
            self.queue_files(client);
            self.interrupt.check()?;
            if self.backlog.waiting.is_empty() {
                self.backlog.progress.end(client);
                return Ok(());
            }
            let start = Instant::now();
            let waiting = self.backlog.waiting.len();
            match contained(|| self.take_turn(client)).and_then(|it| it) {
                Err(failure) if !failure.is_cancellation() => {
                    client.log_error(&format!("the analysis has failed: {}", failure.message));
                    self.backlog.waiting.clear();
                }
                outcome => outcome?,
            }
            let Backlog { waiting: left, progress, .. } = &mut self.backlog;
            if self.abilities.shows_progress {
                progress.advance(start.elapsed(), waiting - left.len(), left.len(), client);
            }
        }
    }

    /// Those that still wait stay first, so that typing does not keep the last files from their turn.
    fn queue_files(&mut self, client: &mut Client<'_>) {
        let has_new_listing = self.workspace.update_listing(&|| self.interrupt.check().is_err());
        let is_whole = std::mem::take(&mut self.workspace.wants_whole_check);
        if !std::mem::take(&mut self.backlog.is_outdated) && !is_whole {
            return;
        }
        let files = self.workspace.units.project().files();
        if has_new_listing || is_whole {
            let gone = self.published.closed_files().filter(|path| !files.is_in_workspace(path));
            Vec::from_iter(gone.cloned())
                .iter()
                .for_each(|path| self.published.withdraw(path, client));
        }
        // After a mere keystroke, what a budget has dropped is not fetched back.
        let is_due = |path: &&PathBuf| is_whole || files.library.file(path).is_some();
        let closed = files.held.values().filter(|file| !file.is_open()).map(|file| &file.path);
        let known = FxHashSet::from_iter(self.backlog.waiting.iter());
        let new =
            closed.chain(files.on_disk.iter().filter(is_due)).filter(|path| !known.contains(path));
        let new = Vec::from_iter(new.cloned());
        self.backlog.waiting.extend(new);
    }

    fn take_turn(&mut self, client: &mut Client<'_>) -> Answer<()> {
        let unit = self.workspace.units.project();
        unit.settle(self.interrupt)?;
        let view = View::new(self.hooks, self.interrupt, unit);
        let end = Instant::now() + TURN;
        let checked = view.check_in_parallel(self.backlog.waiting.make_contiguous(), end);
        // A cancelled analysis may have been caught by the language, and be wrong.
        self.interrupt.check()?;
        for (count, checked) in checked.into_iter().enumerate() {
            if count > 0 && self.hooks.layout == Layout::Listed && Instant::now() > end + TURN {
                break;
            }
            let report = checked.map(|(file, found)| {
                view.report(
                    &file,
                    view.completed(&file, found, self.hooks.layout == Layout::Listed),
                    client,
                )
            });
            let report = report.transpose()?;
            self.interrupt.check()?;
            let Some(path) = self.backlog.waiting.pop_front() else { break };
            match report {
                Some(report) => self.published.show(path, report, false, client),
                None if view.files.held.contains_key(&path) => {}
                None => self.published.withdraw(&path, client),
            }
        }
        Ok(())
    }
}

impl<'t> View<'t> {
    /// The results for the first few paths, and at least for one.
    pub fn check_in_parallel(&self, paths: &[PathBuf], end: Instant) -> Vec<Checked<'t>> {
        let View { files, interrupt, .. } = self;
        let hooks = &self.hooks.workspace_diagnostics[..];
        let checks_beside_syntax_errors = self.hooks.checks_beside_syntax_errors;
        let check = |path: &Path| {
            let is_open = files.held.get(path).is_some_and(|file| file.is_open());
            let file = (!is_open && files.is_in_workspace(path)).then(|| files.at(path))??;
            let is_analysed = is_analysed(checks_beside_syntax_errors, &file);
            let found =
                shared_diagnostics(if is_analysed { hooks } else { &[] }, &file, files.tree);
            Some((file, found))
        };
        let next = AtomicUsize::new(0);
        let work = || {
            let mut done = Vec::new();
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(path) = paths.get(index)
            {
                done.push((index, contained(|| check(path))));
                if Instant::now() > end || interrupt.check().is_err() {
                    break;
                }
            }
            done
        };
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let threads =
            if hooks.is_empty() { 1 } else { cores.min(paths.len() / FILES_FOR_A_THREAD) };
        let mut all = thread::scope(|scope| {
            let start = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
            let others = Vec::from_iter((1..threads).filter_map(start));
            let mut all = work();
            all.extend(others.into_iter().flat_map(|other| other.join().unwrap_or_default()));
            all
        });
        all.sort_by_key(|&(index, _)| index);
        // Only a rewrite of a file's node can fail here.
        let failed = |index: usize, failure| {
            let file = files
                .held
                .get(&paths[index])
                .cloned()
                .or_else(|| files.library.file(&paths[index]));
            Some((Rooted { file: file?, top: None }, Err(failure)))
        };
        all.into_iter()
            .map(|(index, it)| it.unwrap_or_else(|failure| failed(index, failure)))
            .collect()
    }

    /// Adds the syntax errors, and if it `wants_all`, what only this thread may find.
    pub fn completed(
        &self,
        file: &Rooted<'t>,
        found: Answer<Vec<Diagnostic>>,
        wants_all: bool,
    ) -> Answer<Vec<Diagnostic>> {
        let mut found = found?;
        if wants_all && is_analysed(self.hooks.checks_beside_syntax_errors, file) {
            found.splice(..0, self.own_thread_diagnostics(file)?);
        }
        Ok(after_syntax_errors(file, found))
    }
}
