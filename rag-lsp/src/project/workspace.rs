//! Which files there are, and which text counts for each: the editor's, or else the disk's.
//!
//! Notifications only take notes. [`Workspace::flush`] acts on them, once for any number.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::documents::{Documents, not_open};
use super::reading::{Agreement, read};
use super::unit::Unit;
use super::units::Units;
use crate::failure::{Answer, Failure};
use crate::hooks::Hooks;
use crate::node::Served;
use crate::protocol::buffer::has_lone_cr;
use crate::protocol::client::Abilities;
use crate::protocol::types::Opened;
use crate::protocol::uri::{path_of, scheme_of};

pub struct Workspace<'h, L: Served> {
    hooks: &'h Hooks<L>,
    abilities: Abilities,
    /// Their URIs.
    folders: Vec<String>,
    pub disk: Disk,
    pub documents: Documents,
    pub units: Units<'h, L>,
    /// Whether a document has been opened or closed since the files were last sorted out.
    is_unsorted: bool,
    troubles: Vec<String>,
}

impl<'h, L: Served> Workspace<'h, L> {
    pub fn new(hooks: &'h Hooks<L>, abilities: Abilities) -> Self {
        Workspace {
            hooks,
            abilities,
            folders: Vec::new(),
            disk: Disk::new(&hooks.extension),
            documents: Documents::new(abilities),
            units: Units::new(hooks, abilities.encoding),
            is_unsorted: false,
            troubles: Vec::new(),
        }
    }

    pub fn change_folders(&mut self, removed: &[String], added: Vec<String>) {
        self.folders.retain(|folder| removed.iter().all(|uri| path_of(uri) != path_of(folder)));
        for uri in added.iter().filter(|uri| scheme_of(uri) == "file") {
            if let Err(error) = path_of(uri).metadata() {
                self.troubles.push(format!("cannot read {uri}: {error}"));
            }
        }
        self.folders.extend(added);
        let paths = self.folders.iter().map(|uri| path_of(uri));
        self.disk.folders = paths.filter(|path| path.is_absolute()).collect();
    }

    pub fn open(&mut self, opened: Opened) {
        let is_aside = match scheme_of(&opened.uri).as_str() {
            "file" | "untitled" => false,
            "git" => true,
            // An editor in a browser has its files under a scheme of its own.
            _ if !self.hooks.is_project || self.folders.is_empty() => false,
            other => self.folders.iter().all(|folder| scheme_of(folder) != other),
        };
        self.documents.open(opened, is_aside);
        self.is_unsorted = true;
    }

    pub fn close(&mut self, uri: &str) -> Answer<()> {
        self.disk.report(path_of(uri));
        self.is_unsorted = true;
        self.documents.close(uri)
    }

    /// Has a file read again unless it is open, and says whether it will be.
    pub fn report_if_closed(&mut self, uri: &str) -> bool {
        let path = path_of(uri);
        let is_closed = !self.documents.all.contains_key(&path);
        if is_closed {
            self.disk.report(path);
        }
        is_closed
    }

    /// Gives each unit its texts.
    pub fn flush(&mut self) {
        self.flush_for(None);
    }

    /// The unit that holds a document, and the document's index in it. A closed one is read again.
    pub fn find(&mut self, uri: &str) -> Answer<(&mut Unit<'h, L>, usize)> {
        let path = path_of(uri);
        self.report_if_closed(uri);
        self.flush_for(Some(&path));
        let file = match self.documents.all.get(&path) {
            Some(document) => document.file.clone(),
            None => self.disk.names().remove(&self.disk.identity(&path)).unwrap_or(path),
        };
        self.units.find(&file).ok_or_else(|| not_open(uri))
    }

    /// Reads again each closed file that shares a tree with a document. Says if any has changed.
    pub fn reread(&mut self, uri: &str) -> bool {
        let path = path_of(uri);
        if self.hooks.is_project {
            self.disk.ask_for_scan();
            self.disk.entries.values_mut().for_each(|entry| entry.is_read = false);
            self.is_unsorted = true;
        } else {
            self.report_if_closed(uri);
        }
        self.flush_for(Some(&path))
    }

    /// Refuses if the document is not to be edited, or an open text of its tree is in doubt.
    pub fn check_editable(&self, uri: &str) -> Answer<()> {
        let path = path_of(uri);
        if self.documents.all.get(&path).is_some_and(|document| document.is_aside) {
            return Err(Failure::refusal("this document is no file of the workspace"));
        }
        let is_project = self.hooks.is_project;
        self.documents.check_known(|it| !it.is_aside && (is_project || it.file == path))
    }

    pub fn take_troubles(&mut self) -> Vec<String> {
        let in_units = self.units.all.values_mut().flat_map(|unit| unit.troubles.drain(..));
        self.troubles.drain(..).chain(in_units).collect()
    }

    /// Says whether any text has changed.
    fn flush_for(&mut self, asked: Option<&Path>) -> bool {
        let mut has_changed = false;
        if self.disk.update() | std::mem::take(&mut self.is_unsorted) {
            let closed = self.sort_out();
            has_changed |= self.take_closed(&closed);
        }
        for (file, document) in self.documents.by_file(asked) {
            has_changed |= self.units.set_open(file, document);
        }
        has_changed
    }

    /// Finds the file of each document, and gives the files that are not open.
    fn sort_out(&mut self) -> BTreeSet<PathBuf> {
        let mut names = self.disk.names();
        let mut closed: BTreeSet<PathBuf> = names.values().cloned().collect();
        for (path, document) in self.documents.all.iter_mut().filter(|it| it.0.is_absolute()) {
            let name = names.entry(self.disk.identity(path)).or_insert_with(|| path.clone());
            closed.remove(name);
            // Where each document has a tree of its own, no edit can reach two of them.
            if self.hooks.is_project {
                document.file.clone_from(name);
            }
        }
        closed
    }

    /// Drops the files that are neither open nor among these, and reads those that have changed.
    fn take_closed(&mut self, closed: &BTreeSet<PathBuf>) -> bool {
        let open = self.documents.by_file(None);
        let mut has_changed =
            self.units.retain(|file| closed.contains(file) || open.contains_key(file));
        for (path, entry) in &mut self.disk.entries {
            let is_closed = closed.contains(path);
            if std::mem::replace(&mut entry.is_read, is_closed) || !is_closed {
                continue;
            }
            has_changed |= match read(path) {
                Ok((text, _)) if !self.abilities.ends_lines_at_cr && has_lone_cr(&text) => {
                    self.units.set_closed(path, &text, Agreement::Nowhere)
                }
                Ok((text, agreement)) => self.units.set_closed(path, &text, agreement),
                Err(error) => {
                    self.troubles.push(format!("cannot read {}: {error}", path.display()));
                    self.units.remove(path)
                }
            };
        }
        has_changed
    }
}
