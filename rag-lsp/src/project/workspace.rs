//! Which files there are, and which text counts for each: the editor's, or else the disk's.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_server::ErrorCode;
use rag_core::Options;

use super::disk::{self, Stamp};
use super::unit::Unit;
use crate::failure::{Answer, Failure};
use crate::hooks::Hooks;
use crate::node::Served;
use crate::protocol::buffer::Buffer;
use crate::protocol::types::{Change, Encoding, Opened};
use crate::protocol::uri::{path_of, uri_of};

pub struct Workspace<'h, L: Served> {
    hooks: &'h Hooks<L>,
    encoding: Encoding,
    pub folders: Vec<PathBuf>,
    open: BTreeMap<PathBuf, Document>,
    /// The files that have been read from disk, and are not open.
    stamps: BTreeMap<PathBuf, Stamp>,
    /// By the path of the file. A project's one unit has the empty path.
    pub units: BTreeMap<PathBuf, Unit<'h, L>>,
    /// The units whose diagnostics may have changed.
    pub unchecked: BTreeSet<PathBuf>,
    /// The files that have been opened since their last check.
    pub unannounced: BTreeSet<PathBuf>,
    troubles: Vec<String>,
}

struct Document {
    uri: String,
    version: i64,
    buffer: Buffer,
    /// Whether its unit has yet to get the text.
    has_changed: bool,
}

impl<'h, L: Served> Workspace<'h, L> {
    pub fn new(hooks: &'h Hooks<L>, encoding: Encoding, folders: Vec<PathBuf>) -> Self {
        Workspace {
            hooks,
            encoding,
            folders,
            open: BTreeMap::new(),
            stamps: BTreeMap::new(),
            units: BTreeMap::new(),
            unchecked: BTreeSet::new(),
            unannounced: BTreeSet::new(),
            troubles: Vec::new(),
        }
    }

    pub fn open(&mut self, Opened { uri, version, text }: Opened) {
        let path = path_of(&uri);
        self.stamps.remove(&path);
        if !self.hooks.is_project {
            // The tree of a file on disk is not tracked.
            self.units.remove(&path);
        }
        self.unannounced.insert(path.clone());
        let buffer = Buffer::new(text);
        self.open.insert(path, Document { uri, version, buffer, has_changed: true });
    }

    pub fn change(&mut self, uri: &str, version: Option<i64>, changes: Vec<Change>) -> Answer<()> {
        let document = self.open.get_mut(&path_of(uri)).ok_or_else(|| not_open(uri))?;
        changes.into_iter().for_each(|change| document.buffer.apply(change, self.encoding));
        (document.version, document.has_changed) = (version.unwrap_or(document.version), true);
        Ok(())
    }

    pub fn close(&mut self, uri: &str) -> Answer<()> {
        let path = path_of(uri);
        self.open.remove(&path).ok_or_else(|| not_open(uri))?;
        self.unannounced.remove(&path);
        self.remove(&path);
        Ok(())
    }

    /// Has the file read again by the next scan, even if its stamp is the same.
    pub fn distrust(&mut self, uri: &str) {
        self.stamps.entry(path_of(uri)).and_modify(|stamp| *stamp = (None, u64::MAX));
    }

    /// Takes in the files that have appeared, changed or vanished on disk.
    pub fn scan(&mut self) {
        let mut found = disk::scan(&self.folders, &self.hooks.extension);
        found.retain(|path, _| !self.open.contains_key(path));
        let known = std::mem::take(&mut self.stamps);
        known.keys().filter(|path| !found.contains_key(*path)).for_each(|path| self.remove(path));
        for path in found.keys().filter(|path| known.get(*path) != found.get(*path)) {
            match disk::read(path) {
                Ok(text) => self.set(path, &uri_of(path), None, &text),
                Err(error) => {
                    self.troubles.push(format!("cannot read {}: {error}", path.display()));
                    self.remove(path);
                }
            }
        }
        self.stamps = found;
    }

    /// Hands the changed documents to their units, once for any number of changes.
    pub fn flush(&mut self) {
        let mut open = std::mem::take(&mut self.open);
        for (path, document) in open.iter_mut().filter(|(_, document)| document.has_changed) {
            self.set(path, &document.uri, Some(document.version), document.buffer.text());
            document.has_changed = false;
        }
        self.open = open;
    }

    /// The unit that holds a document, and the document's index in it.
    pub fn find(&mut self, uri: &str) -> Answer<(&mut Unit<'h, L>, usize)> {
        let path = path_of(uri);
        if !self.open.contains_key(&path) && path.is_file() {
            self.scan();
        }
        let unit = self.units.get_mut(&self.key(&path)).ok_or_else(|| not_open(uri))?;
        let index = unit.index_of(&path).ok_or_else(|| not_open(uri))?;
        Ok((unit, index))
    }

    pub fn take_troubles(&mut self) -> Vec<String> {
        let in_units = self.units.values_mut().flat_map(|unit| unit.troubles.drain(..));
        self.troubles.drain(..).chain(in_units).collect()
    }

    fn set(&mut self, path: &Path, uri: &str, version: Option<i64>, text: &str) {
        let (key, is_checked) = (self.key(path), self.hooks.is_project || version.is_some());
        if is_checked {
            self.unchecked.insert(key.clone());
        }
        let new_unit = || Unit::new(self.hooks, Options::new().tracking(is_checked), self.encoding);
        self.units.entry(key).or_insert_with(new_unit).set(path, uri, version, text);
    }

    fn remove(&mut self, path: &Path) {
        let key = self.key(path);
        match self.units.get_mut(&key) {
            Some(unit) if self.hooks.is_project => unit.remove(path),
            _ => drop(self.units.remove(&key)),
        }
        self.unchecked.insert(key);
    }

    fn key(&self, path: &Path) -> PathBuf {
        if self.hooks.is_project { PathBuf::new() } else { path.to_owned() }
    }
}

fn not_open(uri: &str) -> Failure {
    Failure::new(ErrorCode::InvalidParams, format!("the document {uri} is not open"))
}
