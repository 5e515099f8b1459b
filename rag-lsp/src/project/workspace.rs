//! Which files there are, and which text counts for each: the editor's, or else the disk's.
//!
//! Notifications only take notes. [`Workspace::flush`] acts on them, once for any number.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::disk::Disk;
use super::documents::{Documents, not_open};
use super::environment::{Environment, OpenText};
use super::identity::Identity;
use super::library::Suspects;
use super::unit::Unit;
use super::units::Units;
use crate::failure::{Answer, Failure};
use crate::hooks::{Hooks, Layout};
use crate::protocol::client::Abilities;
use crate::protocol::types::Opened;
use crate::protocol::uri::{path_of, scheme_of};

pub struct Workspace<'h> {
    hooks: &'h Hooks,
    environment: Arc<Environment>,
    /// Their URIs.
    folders: Vec<String>,
    disk: Disk,
    pub documents: Documents,
    pub units: Units<'h>,
    /// Whether a document has been opened or closed since the files were last sorted out.
    is_unsorted: bool,
    suspects: Suspects,
    /// Whether more than a keystroke has happened since all closed files were last queued for a check.
    pub wants_whole_check: bool,
    troubles: Vec<String>,
}

impl<'h> Workspace<'h> {
    pub fn new(hooks: &'h Hooks, abilities: Abilities) -> Self {
        let environment = Arc::new(Environment::new(abilities, hooks.left_out.clone()));
        Workspace {
            hooks,
            folders: Vec::new(),
            disk: Disk::new(&hooks.extension, hooks.left_out.clone()),
            documents: Documents::new(abilities),
            units: Units::new(hooks, Arc::clone(&environment)),
            environment,
            is_unsorted: false,
            suspects: Suspects::default(),
            wants_whole_check: false,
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
        self.environment.state_mut().folders.clone_from(&self.disk.folders);
        self.suspects.are_settings_or_folders = true;
        self.is_unsorted = true;
    }

    /// Some editors send `null` only to say that they could be asked.
    pub fn change_settings(&mut self, settings: &Value) {
        if !settings.is_null() {
            self.environment.state_mut().settings.clone_from(settings);
            self.suspects.are_settings_or_folders = true;
        }
    }

    /// Has the next flush take a file, or all in a folder, for changed.
    pub fn report(&mut self, path: PathBuf) {
        if self.hooks.layout == Layout::OnDemand {
            self.suspects.reported.insert(self.disk.name_for(&path));
        }
        self.suspects.reported.insert(path.clone());
        self.disk.report(path);
    }

    /// Has the next flush look at all that has been read, and in a project for new files.
    pub fn suspect_all(&mut self) {
        self.suspects.is_any_on_disk = true;
        if self.hooks.is_project() {
            self.disk.ask_for_scan();
        }
    }

    /// For a request that searches all files. The tree loads none of them here.
    pub fn list_all(&mut self) {
        if !self.is_watched() {
            self.suspects.is_any_on_disk = true;
            self.disk.ask_for_scan();
        }
        self.flush();
        self.update_listing(&|| false);
    }

    /// Where files may be very many, a client that watches them is trusted.
    fn is_watched(&self) -> bool {
        self.hooks.layout == Layout::OnDemand && self.environment.abilities.watches_files
    }

    /// Tells a tree that loads on demand which files the workspace has. Says if they may differ.
    pub fn update_listing(&mut self, is_stopped: &dyn Fn() -> bool) -> bool {
        let has_changed = self.hooks.layout == Layout::OnDemand && self.disk.update(is_stopped);
        if has_changed {
            let mut names = Vec::from_iter(self.disk.names().into_values());
            names.sort();
            let unit = self.units.project();
            unit.on_disk = names;
            unit.library.note_new_listing();
            self.wants_whole_check = true;
        }
        has_changed
    }

    pub fn open(&mut self, opened: Opened) {
        let is_aside = match scheme_of(&opened.uri).as_str() {
            "file" | "untitled" => false,
            "git" => true,
            // An editor in a browser has its files under a scheme of its own.
            _ if !self.hooks.is_project() || self.folders.is_empty() => false,
            other => self.folders.iter().all(|folder| scheme_of(folder) != other),
        };
        self.documents.open(opened, is_aside);
        self.is_unsorted = true;
    }

    pub fn close(&mut self, uri: &str) -> Answer<()> {
        self.report(path_of(uri));
        self.is_unsorted = true;
        self.documents.close(uri)
    }

    /// Has a file read again unless it is open, and says whether it will be.
    pub fn report_if_closed(&mut self, uri: &str) -> bool {
        let path = path_of(uri);
        let is_closed = !self.documents.all.contains_key(&path);
        if is_closed && self.hooks.layout == Layout::OnDemand {
            self.suspects.reported.insert(path);
        } else if is_closed {
            self.disk.report(path);
        }
        is_closed
    }

    /// Gives each unit its texts.
    pub fn flush(&mut self) {
        self.flush_for(None);
    }

    /// The unit of a document, and the path by which that knows it. A closed one is read again.
    pub fn find(&mut self, uri: &str) -> Answer<(&mut Unit<'h>, PathBuf)> {
        let path = path_of(uri);
        self.report_if_closed(uri);
        self.flush_for(Some(&path));
        let file = match self.documents.all.get(&path) {
            Some(document) => document.file.clone(),
            None if self.hooks.layout == Layout::OnDemand => {
                self.units.project();
                path
            }
            None => self.disk.names().remove(&self.disk.identity(&path)).unwrap_or(path),
        };
        Ok((self.units.find(&file).ok_or_else(|| not_open(uri))?, file))
    }

    /// Looks again at each closed file that shares a tree with a document. Says if any has changed.
    pub fn reread(&mut self, uri: &str) -> bool {
        if !self.is_watched() {
            self.suspect_all();
        }
        match self.hooks.layout {
            Layout::TreeForEachFile => _ = self.report_if_closed(uri),
            Layout::Listed => {
                self.disk.entries.values_mut().for_each(|entry| entry.is_read = false);
                self.is_unsorted = true;
            }
            // The files that are to be edited have been doubted, and so are read.
            Layout::OnDemand => self.suspects.are_doubted = true,
        }
        self.flush_for(Some(&path_of(uri))) | self.update_listing(&|| false)
    }

    /// Refuses if the document is not to be edited, or an open text of its tree is in doubt.
    pub fn check_editable(&self, uri: &str) -> Answer<()> {
        let path = path_of(uri);
        if self.documents.all.get(&path).is_some_and(|document| document.is_aside) {
            return Err(Failure::refusal("this document is no file of the workspace"));
        }
        let is_project = self.hooks.is_project();
        self.documents.check_known(|it| !it.is_aside && (is_project || it.file == path))
    }

    pub fn take_troubles(&mut self) -> Vec<String> {
        let in_units = self.units.all.values_mut().flat_map(Unit::take_troubles);
        self.troubles.drain(..).chain(in_units).collect()
    }

    /// Says whether any text has changed.
    fn flush_for(&mut self, asked: Option<&Path>) -> bool {
        let is_on_demand = self.hooks.layout == Layout::OnDemand;
        let mut has_changed = false;
        if (!is_on_demand && self.disk.update(&|| false)) | std::mem::take(&mut self.is_unsorted) {
            let closed = if is_on_demand { self.name_documents() } else { self.sort_out() };
            has_changed |= self.take_closed(&closed);
            self.wants_whole_check = true;
        }
        let mut is_edited = false;
        for (file, document) in self.documents.by_file(asked) {
            is_edited |= self.units.set_open(file, document);
        }
        if is_on_demand && (is_edited || has_changed) {
            self.share_open_texts(asked);
        }
        let suspects = std::mem::take(&mut self.suspects);
        let is_disturbed = !suspects.is_empty();
        if is_disturbed || (is_on_demand && is_edited) {
            let is_outdated = self.units.refresh(&suspects);
            self.wants_whole_check |= is_outdated && is_disturbed;
            has_changed |= is_outdated;
        }
        has_changed || is_edited
    }

    /// Lets the loader see the editor's texts, since an equation may name their files by other paths.
    fn share_open_texts(&mut self, asked: Option<&Path>) {
        let by_file = self.documents.by_file(asked);
        let open = &mut self.environment.state_mut().open;
        open.retain(|_, it| by_file.get(&*it.path).is_some_and(|now| now.changed == it.revision));
        for (file, document) in by_file.into_iter().filter(|(file, _)| file.is_absolute()) {
            if open.values().all(|known| known.path != file) {
                let text = document.buffer.text().into();
                let new = OpenText { path: file.to_owned(), text, revision: document.changed };
                open.insert(Identity::of(file), new);
            }
        }
    }

    /// Finds the file of each document without a look at any other, and so gives no closed file.
    fn name_documents(&mut self) -> BTreeSet<PathBuf> {
        for (path, document) in self.documents.all.iter_mut().filter(|it| it.0.is_absolute()) {
            document.file = self.disk.name_for(path);
        }
        BTreeSet::new()
    }

    /// Finds the file of each document, and gives the files that are not open.
    fn sort_out(&mut self) -> BTreeSet<PathBuf> {
        let mut names = self.disk.names();
        let mut closed: BTreeSet<PathBuf> = names.values().cloned().collect();
        for (path, document) in self.documents.all.iter_mut().filter(|it| it.0.is_absolute()) {
            let name = names.entry(self.disk.identity(path)).or_insert_with(|| path.clone());
            closed.remove(name);
            // Where each document has a tree of its own, no edit can reach two of them.
            if self.hooks.is_project() {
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
            has_changed |= match self.environment.read(path) {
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
