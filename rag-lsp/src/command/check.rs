//! Checks files on all cores, and reports them in order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::arguments::Request;
use super::paths::{Paths, shown};
use super::report::{Closed, Outcome, Report};
use crate::Diagnostic;
use crate::failure::{Answer, contained};
use crate::features::backlog::TURN;
use crate::features::view::View;
use crate::hooks::{Hooks, Layout};
use crate::project::file::Origin;
use crate::project::files::Rooted;
use crate::project::library::STACK;
use crate::project::unit::Unit;
use crate::protocol::interrupt::Interrupt;
use crate::reading::read;

/// Makes a description of the language, for the thread that calls it.
pub type Describe<'a> = dyn Fn() -> Hooks + Sync + 'a;

/// Gives the status.
pub fn run(describe: &Describe<'_>, request: &Request) -> u8 {
    let hooks = describe();
    let paths = Paths::find(&hooks, &request.paths);
    let mut report = Report::new(paths.files.len());
    let check = Check { request, paths: &paths };
    paths.troubles.iter().for_each(|trouble| report.trouble(trouble));
    // Nobody reads the rest of the report once its pipe is closed.
    let _ = match hooks.layout {
        Layout::TreeForEachFile => check.each_by_itself(describe, &mut report),
        Layout::Listed | Layout::OnDemand => check.project(&hooks, &mut report),
    };
    report.finish(request.format)
}

struct Check<'a> {
    request: &'a Request,
    paths: &'a Paths,
}

impl Check<'_> {
    fn each_by_itself(&self, describe: &Describe<'_>, report: &mut Report) -> Result<(), Closed> {
        let files = &self.paths.files;
        let next = &AtomicUsize::new(0);
        let (sender, outcomes) = mpsc::channel();
        thread::scope(|scope| {
            for _ in 0..thread::available_parallelism().map_or(1, NonZero::get).min(files.len()) {
                let sender = sender.clone();
                let work = move || {
                    let hooks = describe();
                    while let index = next.fetch_add(1, Ordering::Relaxed)
                        && let Some(path) = files.get(index)
                        && sender.send((index, self.alone(&hooks, path))).is_ok()
                    {
                    }
                };
                if let Err(error) =
                    thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work)
                {
                    report.trouble(&format!("cannot start a thread: {error}"));
                }
            }
            drop(sender);
            let mut early = BTreeMap::new();
            for (index, outcome) in outcomes {
                early.insert(index, outcome);
                while let Some(outcome) = early.remove(&report.done()) {
                    report.add(outcome)?;
                }
            }
            Ok(())
        })
    }

    fn alone(&self, hooks: &Hooks, path: &Path) -> Outcome {
        let interrupt = Interrupt::default();
        let mut unit = self.unit(hooks);
        if let Err(outcome) = hold(&mut unit, path) {
            return outcome;
        }
        let parsed = unit.parse(&interrupt);
        if let Some(trouble) = unit.take_troubles().pop() {
            return Outcome::trouble(format!("cannot check {trouble}"));
        }
        let view = View::new(hooks, &interrupt, &unit);
        let outcome = parsed.and_then(|()| contained(|| view.files.at(path)));
        match outcome {
            Ok(Some(file)) => self.outcome(&view, &file, view.diagnostics(&file)),
            Ok(None) => unreadable(path),
            Err(failure) => failed(path, &failure.message),
        }
    }

    fn project(&self, hooks: &Hooks, report: &mut Report) -> Result<(), Closed> {
        let interrupt = Interrupt::default();
        let mut unit = self.unit(hooks);
        if hooks.layout == Layout::Listed {
            // One that cannot be read is reported in its turn.
            self.paths.files.iter().for_each(|path| _ = hold(&mut unit, path));
        } else {
            unit.on_disk = self.paths.files.clone();
            unit.on_disk.sort();
        }
        let mut waiting = &self.paths.files[..];
        while !waiting.is_empty() {
            unit.trim();
            if let Err(failure) = unit.settle(&interrupt) {
                report.trouble(&format!("cannot check the files: {}", failure.message));
                break;
            }
            let view = View::new(hooks, &interrupt, &unit);
            let checked = view.check_in_parallel(waiting, Instant::now() + TURN);
            let now: &[PathBuf];
            (now, waiting) = waiting.split_at(checked.len());
            for (path, checked) in now.iter().zip(checked) {
                report.add(match checked {
                    Some((file, found)) => {
                        self.outcome(&view, &file, view.completed(&file, found, true))
                    }
                    None => unreadable(path),
                })?;
            }
            drop(view);
            let _ = interrupt.uncover();
            for trouble in unit.take_troubles() {
                report.trouble(&format!("cannot check {trouble}"));
            }
        }
        Ok(())
    }

    fn unit<'h>(&self, hooks: &'h Hooks) -> Unit<'h> {
        Unit::alone(hooks, &self.paths.folders, &self.request.settings, false)
    }

    fn outcome<'t>(
        &self,
        view: &View<'t>,
        file: &Rooted<'t>,
        found: Answer<Vec<Diagnostic>>,
    ) -> Outcome {
        let mut all = match found {
            Ok(all) => all,
            Err(failure) => return failed(&file.path, &failure.message),
        };
        all.sort_by_key(|it| it.range.start);
        let other = |path: &Path| Some(contained(|| view.files.at(path)).ok()??.file);
        let errors = all.iter().filter(|it| it.is_error).count();
        let text =
            all.iter().map(|it| self.request.format.render(&file.file, it, &other)).collect();
        Outcome { text, errors, warnings: all.len() - errors, trouble: None }
    }
}

fn hold(unit: &mut Unit<'_>, path: &Path) -> Result<(), Outcome> {
    let (text, agreement) = read(path).map_err(|_| unreadable(path))?;
    unit.set(path, Origin::closed(path, agreement), &text);
    Ok(())
}

fn unreadable(path: &Path) -> Outcome {
    let reason =
        read(path).err().map_or("it has changed meanwhile".to_owned(), |it| it.to_string());
    Outcome::trouble(format!("cannot read {}: {reason}", shown(path)))
}

fn failed(path: &Path, reason: &str) -> Outcome {
    Outcome::trouble(format!("cannot check {}: {reason}", shown(path)))
}
