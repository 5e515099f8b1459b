//! The files of a language under the workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use walkdir::{DirEntry, WalkDir};

use super::identity::{Identity, joined, without_links};
use crate::hooks::PathTest;

/// The time and the length of a file. A change may keep both, so no edit rests on them.
pub type Stamp = (Option<SystemTime>, u64);

/// Leaves out hidden files and folders, links to folders, what cannot be listed, and what the
/// language does not want.
pub struct Disk {
    /// A dot and the extension, which may have dots of its own.
    ending: String,
    left_out: Vec<PathTest>,
    pub folders: Vec<PathBuf>,
    /// Every path to a file, spelt as its folder is.
    pub entries: BTreeMap<PathBuf, Entry>,
    /// Where the next [`Self::update`] looks.
    reported: BTreeSet<PathBuf>,
    wants_scan: bool,
}

pub struct Entry {
    identity: Identity,
    is_symbolic_link: bool,
    stamp: Stamp,
    /// Whether a unit has the text that goes with the stamp.
    pub is_read: bool,
}

impl Disk {
    pub fn new(extension: &str, left_out: Vec<PathTest>) -> Disk {
        Disk {
            ending: format!(".{extension}"),
            left_out,
            folders: Vec::new(),
            entries: BTreeMap::new(),
            reported: BTreeSet::new(),
            wants_scan: false,
        }
    }

    /// Has the next update look at all files.
    pub fn ask_for_scan(&mut self) {
        self.wants_scan = true;
    }

    /// Has the next update take a file, or all in a folder, for changed.
    pub fn report(&mut self, path: PathBuf) {
        if path.is_absolute() {
            self.reported.insert(path);
        }
    }

    /// Says whether any file may have appeared, changed or vanished. A scan that `is_stopped` is left
    /// to the next update.
    pub fn update(&mut self, is_stopped: &dyn Fn() -> bool) -> bool {
        let mut has_changed = false;
        for path in std::mem::take(&mut self.reported) {
            has_changed |= self.look_at(&path);
        }
        if has_changed {
            self.look_at_links();
        }
        if self.wants_scan {
            has_changed |= self.scan(is_stopped);
        }
        has_changed
    }

    /// The one path by which each file is known: the first, and if possible no symbolic link.
    pub fn names(&self) -> FxHashMap<Identity, PathBuf> {
        let (links, others): (Vec<_>, Vec<_>) =
            self.entries.iter().partition(|(_, entry)| entry.is_symbolic_link);
        let mut names = FxHashMap::default();
        for (path, entry) in others.into_iter().chain(links) {
            names.entry(entry.identity.clone()).or_insert_with(|| path.clone());
        }
        names
    }

    /// The path without links, but spelt as its folder is. Outside the folders, the path itself.
    pub fn name_for(&self, path: &Path) -> PathBuf {
        let real = without_links(path);
        let below =
            |folder: &PathBuf| Some(joined(folder, real.strip_prefix(without_links(folder)).ok()?));
        self.folders.iter().find_map(below).unwrap_or_else(|| path.to_owned())
    }

    pub fn identity(&self, path: &Path) -> Identity {
        self.entries.get(path).map_or_else(|| Identity::of(path), |entry| entry.identity.clone())
    }

    fn scan(&mut self, is_stopped: &dyn Fn() -> bool) -> bool {
        let found =
            self.folders.iter().flat_map(|folder| self.walk(folder, Path::new(""), is_stopped));
        let mut found: BTreeMap<_, _> = found.collect();
        if is_stopped() {
            return false;
        }
        self.wants_scan = false;
        let mut has_changed = found.len() != self.entries.len();
        for (path, new) in &mut found {
            let is_same = |old: &&Entry| old.stamp == new.stamp && old.identity == new.identity;
            match self.entries.get(path).filter(is_same) {
                Some(old) => new.is_read = old.is_read,
                None => has_changed = true,
            }
        }
        self.entries = found;
        has_changed
    }

    fn look_at(&mut self, path: &Path) -> bool {
        // A watcher may report the real path of what a folder reaches by a link.
        let real = match path.parent().zip(path.file_name()) {
            Some((parent, name)) => without_links(parent).join(name),
            None => path.to_owned(),
        };
        let mut has_changed = false;
        let mut found = Vec::new();
        for folder in &self.folders {
            let whole = folder.starts_with(path).then_some(Path::new(""));
            let part = whole.or_else(|| real.strip_prefix(without_links(folder)).ok());
            let Some(part) = part.filter(|part| !is_left_out(part, &self.left_out)) else {
                continue;
            };
            let top = joined(folder, part);
            let later = self.entries.range::<Path, _>((Bound::Included(&*top), Bound::Unbounded));
            let old = later.map(|(path, _)| path).take_while(|path| path.starts_with(&top));
            for path in old.cloned().collect::<Vec<_>>() {
                self.entries.remove(&path);
                has_changed = true;
            }
            found.extend(self.walk(folder, part, &|| false));
        }
        // A new hard link changes the identity of a file that nobody has reported.
        self.wants_scan |= found.iter().any(|(_, it)| matches!(it.identity, Identity::Inode(..)));
        has_changed |= !found.is_empty();
        self.entries.extend(found);
        has_changed
    }

    /// Nobody reports a link when its file changes.
    fn look_at_links(&mut self) {
        self.entries.retain(|path, entry| {
            if entry.is_symbolic_link || matches!(entry.identity, Identity::Inode(..)) {
                match Entry::at(path, entry.is_symbolic_link, || without_links(path)) {
                    Some(new) => *entry = new,
                    None => return false,
                }
            }
            true
        });
    }

    /// The files in a part of a folder.
    fn walk(
        &self,
        folder: &Path,
        part: &Path,
        is_stopped: &dyn Fn() -> bool,
    ) -> Vec<(PathBuf, Entry)> {
        let real_folder = without_links(folder);
        let is_shown = |entry: &DirEntry| {
            let part = entry.path().strip_prefix(folder);
            entry.depth() == 0 || !part.is_ok_and(|part| is_itself_left_out(part, &self.left_out))
        };
        let is_ours = |entry: &DirEntry| {
            entry.file_name().as_encoded_bytes().ends_with(self.ending.as_bytes())
        };
        let all = WalkDir::new(joined(folder, part)).follow_root_links(part.as_os_str().is_empty());
        let ours = all
            .into_iter()
            .filter_entry(is_shown)
            .take_while(|_| !is_stopped())
            .flatten()
            .filter(is_ours);
        let entries = ours.filter_map(|found| {
            let real = || match found.path().strip_prefix(folder) {
                Ok(rest) if !found.path_is_symlink() => joined(&real_folder, rest),
                _ => without_links(found.path()),
            };
            let entry = Entry::at(found.path(), found.path_is_symlink(), real)?;
            Some((found.into_path(), entry))
        });
        entries.collect()
    }
}

impl Entry {
    /// `None` unless the path leads to a file.
    fn at(path: &Path, is_symbolic_link: bool, real: impl FnOnce() -> PathBuf) -> Option<Entry> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Entry {
            identity: Identity::of_hard_link(path, &metadata)
                .unwrap_or_else(|| Identity::Path(real())),
            is_symbolic_link,
            stamp: stamp_of(&metadata),
            is_read: false,
        })
    }
}

/// `None` if there is no such file.
pub fn stamp(path: &Path) -> Option<Stamp> {
    path.metadata().ok().as_ref().map(stamp_of)
}

fn stamp_of(metadata: &Metadata) -> Stamp {
    (metadata.modified().ok(), metadata.len())
}

/// Whether a path below a folder of the workspace is left out, or lies in a folder that is.
pub fn is_left_out(part: &Path, tests: &[PathTest]) -> bool {
    part.ancestors().any(|part| is_itself_left_out(part, tests))
}

fn is_itself_left_out(part: &Path, tests: &[PathTest]) -> bool {
    part.file_name().is_some_and(|name| {
        name.as_encoded_bytes().starts_with(b".") || tests.iter().any(|test| test(part))
    })
}
