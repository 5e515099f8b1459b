//! All trees of a workspace, and which of them each file belongs to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rag_core::Options;

use super::documents::Document;
use super::reading::Agreement;
use super::unit::{Origin, Unit};
use crate::hooks::Hooks;
use crate::node::Served;
use crate::protocol::types::Encoding;
use crate::protocol::uri::uri_of;

/// Each method that changes something says whether it did.
pub struct Units<'h, L: Served> {
    hooks: &'h Hooks<L>,
    encoding: Encoding,
    /// By the path of the file. A project's one unit has the empty path.
    pub all: BTreeMap<PathBuf, Unit<'h, L>>,
    /// The units of the documents that are no part of the workspace.
    pub aside: BTreeSet<PathBuf>,
    /// The units whose diagnostics may have changed.
    pub unchecked: BTreeSet<PathBuf>,
    /// The files that have been opened since their last check.
    pub unannounced: BTreeSet<PathBuf>,
    /// For each open file, the [`Document::changed`] of the text that its unit has.
    revisions: BTreeMap<PathBuf, u64>,
}

impl<'h, L: Served> Units<'h, L> {
    pub fn new(hooks: &'h Hooks<L>, encoding: Encoding) -> Self {
        Units {
            hooks,
            encoding,
            all: BTreeMap::new(),
            aside: BTreeSet::new(),
            unchecked: BTreeSet::new(),
            unannounced: BTreeSet::new(),
            revisions: BTreeMap::new(),
        }
    }

    /// The unit that holds a file, and the file's index in it.
    pub fn find(&mut self, file: &Path) -> Option<(&mut Unit<'h, L>, usize)> {
        let unit = self.all.get_mut(self.key(file))?;
        unit.index_of(file).map(|index| (unit, index))
    }

    pub fn set_open(&mut self, file: &Path, document: &Document) -> bool {
        let old = self.revisions.get(file).copied();
        if old == Some(document.changed) {
            return false;
        }
        if old.is_none() && !self.hooks.is_project {
            // The tree of a file on disk is not tracked.
            self.all.remove(file);
        }
        self.revisions.insert(file.to_owned(), document.changed);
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
        self.unit(file, true).set(file, origin, document.buffer.text())
    }

    pub fn set_closed(&mut self, file: &Path, text: &str, agreement: Agreement) -> bool {
        if self.revisions.contains_key(file) && !self.hooks.is_project {
            self.remove(file);
        }
        self.revisions.remove(file);
        self.unannounced.remove(file);
        let origin = Origin { uri: uri_of(file), version: None, agreement };
        let has_changed = self.unit(file, self.hooks.is_project).set(file, origin, text);
        if has_changed && self.hooks.is_project {
            self.unchecked.insert(PathBuf::new());
        }
        has_changed
    }

    pub fn retain(&mut self, stays: impl Fn(&Path) -> bool) -> bool {
        let files = self.all.values().flat_map(|unit| &unit.files).map(|file| &file.path);
        let gone: Vec<PathBuf> = files.filter(|file| !stays(file)).cloned().collect();
        // From the end, so that few files move.
        gone.iter().rev().for_each(|file| _ = self.remove(file));
        !gone.is_empty()
    }

    pub fn remove(&mut self, file: &Path) -> bool {
        let key = self.key(file);
        let Some((unit, index)) = self.find(file) else { return false };
        if key == file {
            self.all.remove(key);
        } else {
            unit.remove(index);
        }
        self.revisions.remove(file);
        self.unannounced.remove(file);
        if !self.aside.remove(file) {
            self.unchecked.insert(key.to_owned());
        }
        true
    }

    fn unit(&mut self, file: &Path, is_tracked: bool) -> &mut Unit<'h, L> {
        let new = || Unit::new(self.hooks, Options::new().tracking(is_tracked), self.encoding);
        let key = self.key(file).to_owned();
        self.all.entry(key).or_insert_with(new)
    }

    fn key<'a>(&self, file: &'a Path) -> &'a Path {
        if self.hooks.is_project && !self.aside.contains(file) { Path::new("") } else { file }
    }
}
