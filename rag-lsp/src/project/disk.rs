//! The files of a language under the workspace's folders.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

const LARGEST_FILE: u64 = 256 << 20;

/// Changes when the file does.
pub type Stamp = (Option<SystemTime>, u64);

/// Leaves out hidden files and folders, links to folders, and what cannot be listed.
pub fn scan(folders: &[PathBuf], extension: &str) -> BTreeMap<PathBuf, Stamp> {
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries =
        folders.iter().flat_map(|top| WalkDir::new(top).into_iter().filter_entry(is_shown));
    let paths = entries.flatten().map(DirEntry::into_path);
    let stamped = |path: PathBuf| {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some((path, (metadata.modified().ok(), metadata.len())))
    };
    paths
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .filter_map(stamped)
        .collect()
}

pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST_FILE >> 20)));
    }
    // An editor does not count the byte-order mark of a file that it opens.
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    Ok(String::from_utf8_lossy(unmarked).into_owned())
}
