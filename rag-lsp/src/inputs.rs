//! What the equations of a served language can ask for by [`rag_core::input`].
//!
//! The server gives each of its trees a loader for these, and keeps their values up to date.
//! [`on_disk`] does the first for a tree of your own.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rag_core::{Input, Options};
use serde_json::Value;

use crate::reading::read;
use crate::text::plain;

/// The workspace's folders, in the editor's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Folders;

/// One of the editor's settings, by a name such as `go.buildTags`. It is `null` if it is not set.
///
/// The settings are the `initializationOptions`, until `workspace/didChangeConfiguration` brings
/// others. Each dot leads into an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting(pub &'static str);

/// The paths of the files and folders in a folder, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Listing(pub PathBuf);

/// The text of any file, such as a manifest, as a [parser](crate::Source::text) would get it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text(pub PathBuf);

impl Input for Folders {
    type Value = Vec<PathBuf>;
}

impl Input for Setting {
    type Value = Value;
}

impl Input for Listing {
    type Value = Result<Vec<PathBuf>, ErrorKind>;
}

impl Input for Text {
    type Value = Result<String, ErrorKind>;
}

/// Options with a loader for each of these inputs, for a command or a test.
pub fn on_disk(folders: Vec<PathBuf>, settings: Value) -> Options {
    Options::new()
        .loader(move |Folders| folders.clone())
        .loader(move |setting: &Setting| setting.find_in(&settings))
        .loader(|Listing(folder)| list(folder))
        .loader(|Text(path)| read_text(path).map_err(|error| error.kind()))
}

/// Reads a file as the server does: as UTF-8 or UTF-16, without a byte-order mark, and with `\n` for
/// each line end. Bytes that are neither become U+FFFD.
///
/// # Errors
/// If it is no regular file, cannot be read, or has more than 256 MiB.
pub fn read_text(path: &Path) -> io::Result<String> {
    read(path).map(|(text, _)| plain(&text))
}

impl Setting {
    /// Some editors nest their settings, and some keep the dots in one key.
    pub(crate) fn find_in(self, settings: &Value) -> Value {
        let nested = || self.0.split('.').try_fold(settings, |outer, key| outer.get(key));
        settings.get(self.0).or_else(nested).cloned().unwrap_or_default()
    }
}

pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>, ErrorKind> {
    let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(|error| error.kind())?;
    let mut paths = Vec::from_iter(entries.iter().map(|entry| entry.path()));
    // They differ only in their last parts, so their bytes give the order of paths.
    paths.sort_unstable_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
    Ok(paths)
}
