//! From an argument to the folders of packages.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::language::Project;
use crate::workspace;

/// The folders that a pattern stands for, each with whether it is named itself.
pub fn expand(
    pattern: &str,
    folder: &Path,
    project: Project<'_>,
) -> Result<Vec<(PathBuf, bool)>, String> {
    let path = pattern.strip_suffix("/...").unwrap_or(pattern);
    let toolchain = workspace::toolchain(project);
    let top = match path.starts_with(['.', '/']) {
        true => Some(workspace::joined(folder, path)),
        false => workspace::find(project, path, folder)
            .or_else(|| workspace::find_by(project, path, folder, |_| true)),
    };
    let hint = if toolchain.goroot.is_none() { ", and no Go is installed: set GOROOT" } else { "" };
    let top = top.ok_or(format!("cannot find this package{hint}"))?;
    top.read_dir().map_err(|error| format!("cannot read {}: {error}", top.display()))?;
    if path == pattern {
        return Ok(vec![(top, true)]);
    }
    let is_listed = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_apart = name.starts_with(['.', '_'])
            || name == "testdata"
            || name == "vendor"
            || entry.path().join("go.mod").exists();
        entry.depth() == 0 || entry.file_type().is_dir() && !is_apart
    };
    let entries = WalkDir::new(top).sort_by_file_name().into_iter().filter_entry(is_listed);
    entries
        .map(|entry| entry.map(|it| (it.into_path(), false)).map_err(|error| error.to_string()))
        .collect()
}
