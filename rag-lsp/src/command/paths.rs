//! From the paths on the command line to files.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use crate::hooks::Hooks;
use crate::project::disk::is_left_out;
use crate::project::identity::Identity;

#[derive(Default)]
pub struct Paths {
    /// The absolute path of each file, once, in the order of the arguments and then of the names.
    pub files: Vec<PathBuf>,
    /// The workspace: the folders that were given, and those of the files that were.
    pub folders: Vec<PathBuf>,
    pub troubles: Vec<String>,
}

impl Paths {
    /// A file counts whatever its name. In a folder, those count that the server would take.
    pub fn find(hooks: &Hooks, given: &[PathBuf]) -> Paths {
        let mut paths = Paths::default();
        for path in given.iter().map(|path| absolute(path)) {
            if path.is_dir() {
                paths.add_folder(hooks, &path);
                paths.folders.push(path);
            } else {
                paths.folders.extend(path.parent().map(Path::to_owned));
                paths.files.push(path);
            }
        }
        let mut seen = FxHashSet::default();
        paths.files.retain(|file| seen.insert(Identity::of(file)));
        let mut seen = FxHashSet::default();
        paths.folders.retain(|folder| seen.insert(folder.clone()));
        paths
    }

    fn add_folder(&mut self, hooks: &Hooks, folder: &Path) {
        let ending = format!(".{}", hooks.extension);
        let is_wanted = |entry: &DirEntry| {
            !entry.path().strip_prefix(folder).is_ok_and(|part| is_left_out(part, &hooks.left_out))
        };
        let is_ours = |entry: &DirEntry| {
            entry.file_name().as_encoded_bytes().ends_with(ending.as_bytes())
                && !entry.path().is_dir()
        };
        let before = self.files.len() + self.troubles.len();
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if is_ours(&entry) => self.files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => self.troubles.push(error.to_string()),
            }
        }
        if before == self.files.len() + self.troubles.len() {
            self.troubles.push(format!("{} has no {ending} files", shown(folder)));
        }
    }
}

/// From the current folder on, if the file lies below that.
pub fn shown(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let below = path.strip_prefix(here).unwrap_or(path);
    if below.as_os_str().is_empty() { ".".to_owned() } else { below.display().to_string() }
}

/// Without `..`, as a tree names the files that it loads. A link before one is followed.
fn absolute(path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        whole.push(part);
        if part == Component::ParentDir {
            whole = whole.canonicalize().unwrap_or(whole);
        }
    }
    whole
}
