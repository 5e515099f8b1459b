//! Tells whether two paths lead to one file.

use std::fs::Metadata;
use std::path::{Path, PathBuf};

/// Equal for all paths to one file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Identity {
    /// Its path without links. Unlike an inode, this outlasts saving by way of a new file.
    Path(PathBuf),
    /// The device and the inode of a file with several hard links.
    Inode(u64, u64),
}

impl Identity {
    /// The file need not exist.
    pub fn of(path: &Path) -> Identity {
        let inode =
            path.metadata().ok().and_then(|metadata| Identity::of_hard_link(path, &metadata));
        inode.unwrap_or_else(|| Identity::Path(without_links(path)))
    }

    #[cfg(unix)]
    pub fn of_hard_link(_: &Path, metadata: &Metadata) -> Option<Identity> {
        use std::os::unix::fs::MetadataExt;
        (metadata.nlink() > 1).then(|| Identity::Inode(metadata.dev(), metadata.ino()))
    }

    #[cfg(windows)]
    pub fn of_hard_link(path: &Path, _: &Metadata) -> Option<Identity> {
        let file = winapi_util::file::information(std::fs::File::open(path).ok()?).ok()?;
        let inode = Identity::Inode(file.volume_serial_number(), file.file_index());
        (file.number_of_links() > 1).then_some(inode)
    }

    #[cfg(not(any(unix, windows)))]
    pub fn of_hard_link(_: &Path, _: &Metadata) -> Option<Identity> {
        None
    }
}

/// Follows the links in as much of the path as exists.
pub fn without_links(path: &Path) -> PathBuf {
    let real = path.ancestors().find_map(|existing| {
        Some(joined(&existing.canonicalize().ok()?, path.strip_prefix(existing).ok()?))
    });
    real.unwrap_or_else(|| path.to_owned())
}

/// Unlike `Path::join`, puts no `/` after a file's name if `rest` is empty.
pub fn joined(start: &Path, rest: &Path) -> PathBuf {
    if rest.as_os_str().is_empty() { start.to_owned() } else { start.join(rest) }
}
