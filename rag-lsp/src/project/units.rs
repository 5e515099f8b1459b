//! All trees of a workspace, and which of them each file belongs to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::documents::Document;
use super::environment::Environment;
use super::file::Origin;
use super::library::Suspects;
use super::unit::Unit;
use crate::hooks::Hooks;
use crate::reading::Agreement;

/// The key of a project's one unit.
pub const PROJECT: &str = "";

/// Each method that changes something says whether it did.
pub struct Units<'h> {
    hooks: &'h Hooks,
    environment: Arc<Environment>,
    /// By the path of the file, or by [`PROJECT`].
    pub all: BTreeMap<PathBuf, Unit<'h>>,
    /// The units of the documents that are no part of the workspace.
    pub aside: BTreeSet<PathBuf>,
    /// The units whose diagnostics may have changed.
    pub unchecked: BTreeSet<PathBuf>,
    /// The files that have been opened since their last check.
    pub unannounced: BTreeSet<PathBuf>,
    /// The files that have been given up since the last check.
    pub dropped: Vec<PathBuf>,
    /// For each open file, the [`Document::changed`] of the text that its unit has.
    pub open: BTreeMap<PathBuf, u64>,
}

impl<'h> Units<'h> {
    pub fn new(hooks: &'h Hooks, environment: Arc<Environment>) -> Self {
        Units {
            hooks,
            environment,
            all: BTreeMap::new(),
            aside: BTreeSet::new(),
            unchecked: BTreeSet::new(),
            unannounced: BTreeSet::new(),
            dropped: Vec::new(),
            open: BTreeMap::new(),
        }
    }

    /// The unit that a file belongs to.
    pub fn find(&mut self, file: &Path) -> Option<&mut Unit<'h>> {
        self.all.get_mut(self.key(file))
    }

    /// It is made if need be.
    pub fn project(&mut self) -> &mut Unit<'h> {
        self.unit(Path::new(PROJECT), true)
    }

    pub fn set_open(&mut self, file: &Path, document: &Document) -> bool {
        let old = self.open.get(file).copied();
        if old == Some(document.changed) {
            return false;
        }
        if old.is_none() && !self.hooks.is_project() {
            // The tree of a file on disk is not tracked.
            self.all.remove(file);
        }
        self.open.insert(file.to_owned(), document.changed);
        if document.is_aside {
            self.aside.insert(file.to_owned());
        } else {
            self.unchecked.insert(self.key(file).to_owned());
            if old.is_none_or(|old| old < document.opened) {
                self.unannounced.insert(file.to_owned());
            }
        }
        let origin = Origin {
            uri: document.uri.clone(),
            version: Some(document.version),
            agreement: Agreement::Everywhere,
        };
        let unit = self.unit(file, true);
        unit.library.stop_watching(file);
        unit.set(file, origin, document.buffer.text())
    }

    pub fn set_closed(&mut self, file: &Path, text: &str, agreement: Agreement) -> bool {
        let is_project = self.hooks.is_project();
        if self.open.contains_key(file) && !is_project {
            self.remove(file);
        }
        self.open.remove(file);
        self.unannounced.remove(file);
        let origin = Origin::closed(file, agreement);
        let has_changed = self.unit(file, is_project).set(file, origin, text);
        if has_changed && is_project {
            self.unchecked.insert(PROJECT.into());
        }
        has_changed
    }

    pub fn retain(&mut self, stays: impl Fn(&Path) -> bool) -> bool {
        let files = self.all.values().flat_map(|unit| unit.held.keys());
        let gone: Vec<PathBuf> = files.filter(|file| !stays(file)).cloned().collect();
        // From the end, so that few files move.
        gone.iter().rev().for_each(|file| _ = self.remove(file));
        !gone.is_empty()
    }

    pub fn remove(&mut self, file: &Path) -> bool {
        let key = self.key(file);
        let Some(unit) = self.find(file).filter(|unit| unit.held.contains_key(file)) else {
            return false;
        };
        if key == file {
            self.all.remove(key);
        } else {
            unit.remove(file);
        }
        self.open.remove(file);
        self.unannounced.remove(file);
        if !self.aside.remove(file) {
            self.unchecked.insert(key.to_owned());
            self.dropped.push(file.to_owned());
        }
        true
    }

    /// Has each tree forget the files and inputs that have changed.
    pub fn refresh(&mut self, suspects: &Suspects) -> bool {
        let mut has_changed = false;
        for (key, unit) in &mut self.all {
            if unit.refresh(suspects) && !self.aside.contains(key) {
                self.unchecked.insert(key.clone());
                has_changed = true;
            }
        }
        has_changed
    }

    pub fn key<'a>(&self, file: &'a Path) -> &'a Path {
        if self.hooks.is_project() && !self.aside.contains(file) {
            Path::new(PROJECT)
        } else {
            file
        }
    }

    fn unit(&mut self, file: &Path, is_tracked: bool) -> &mut Unit<'h> {
        let key = self.key(file).to_owned();
        self.all.entry(key).or_insert_with(|| Unit::new(self.hooks, &self.environment, is_tracked))
    }
}
