//! Writes a result so that a failure loses nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::failure::Failure;
use super::input::{Input, regular_file};
use super::terminal::shown;

/// A place that was found fit to be written to. Nothing is changed before [`Output::write`].
pub struct Output {
    name: String,
    way: Way,
}

enum Way {
    Standard,
    /// A device, a pipe or an open descriptor, which a new file must not take the place of.
    Append(PathBuf),
    /// A regular file, which is either replaced as a whole or left as it is.
    Replace(PathBuf),
}

impl Output {
    pub fn standard() -> Self {
        Self { name: "the output".to_owned(), way: Way::Standard }
    }

    /// The file `path`, or standard output for `-`. It must not be the file of `source`.
    pub fn to(path: &Path, source: &Input) -> Result<Self, Failure> {
        if path.as_os_str() == "-" {
            return Ok(Self::standard());
        }
        let name = shown(path);
        let existing = regular_file(path);
        if existing.as_ref().is_some_and(|file| source.is_stored_in(file)) {
            return Err(Failure::Trouble(format!("refusing to overwrite the source file {name}")));
        }
        if existing.is_some() && existing == Handle::stdout().ok() {
            return Ok(Self { name, way: Way::Standard });
        }
        let way = way_to(path).map_err(|error| Failure::cannot_write(&name, &error))?;
        Ok(Self { name, way })
    }

    /// Whether a write may have to wait for a reader.
    pub fn is_stream(&self) -> bool {
        !matches!(self.way, Way::Replace(_))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.write_from(|sink| sink.write_all(bytes))
    }

    /// Writes what `produce` gives, which need never be in memory as a whole.
    pub fn write_from(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let written = match &self.way {
            Way::Standard => fill(io::stdout().lock(), produce),
            Way::Append(path) => {
                File::options().append(true).open(path).and_then(|file| fill(file, produce))
            }
            Way::Replace(path) => replace(path, produce),
        };
        written.map_err(|error| Failure::cannot_write(&self.name, &error))
    }
}

fn way_to(path: &Path) -> io::Result<Way> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder, not a file")),
        Ok(found) if !found.is_file() => return Ok(Way::Append(path.to_owned())),
        // A rename would get round the file's write protection.
        Ok(_) => drop(File::options().write(true).open(path)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    // Links stay, even those to a file that does not exist yet. A loop of them has failed above.
    let mut path = path.to_owned();
    loop {
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(Way::Append(path));
        }
        let Ok(target) = fs::read_link(&path) else {
            // Better to fail now than after a long run.
            drop(tempfile::tempfile_in(folder)?);
            return Ok(Way::Replace(path));
        };
        path = folder.join(target);
    }
}

fn fill(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    produce(&mut sink)?;
    sink.flush()
}

fn replace(path: &Path, produce: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Created as any new file is, and not with the private mode of a temporary one.
    let mut draft = tempfile::Builder::new()
        .prefix(".spl-")
        .make_in(folder_of(path), |at| File::create_new(at))?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    fill(draft.as_file_mut(), produce)?;
    // Some file systems report a full disk no sooner than this.
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
