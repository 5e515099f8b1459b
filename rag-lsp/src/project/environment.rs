//! What the editor has said of its workspace, in a form that a loader can read on any thread.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::disk::is_left_out;
use super::identity::Identity;
use crate::hooks::PathTest;
use crate::inputs;
use crate::protocol::buffer::has_lone_cr;
use crate::protocol::client::Abilities;
use crate::reading::{Agreement, read};

pub struct Environment {
    pub abilities: Abilities,
    left_out: Vec<PathTest>,
    state: RwLock<State>,
}

#[derive(Default)]
pub struct State {
    pub folders: Vec<PathBuf>,
    pub settings: Value,
    /// The open documents, if files are loaded on demand.
    pub open: FxHashMap<Identity, OpenText>,
}

pub struct OpenText {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub revision: u64,
}

impl Environment {
    pub fn new(abilities: Abilities, left_out: Vec<PathTest>) -> Environment {
        Environment { abilities, left_out, state: RwLock::default() }
    }

    pub fn state(&self) -> RwLockReadGuard<'_, State> {
        self.state.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn state_mut(&self) -> RwLockWriteGuard<'_, State> {
        self.state.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a file lies in a folder of the workspace, and is not left out.
    pub fn is_in_workspace(&self, path: &Path) -> bool {
        let state = self.state();
        let mut parts = state.folders.iter().filter_map(|folder| path.strip_prefix(folder).ok());
        parts.any(|part| !is_left_out(part, &self.left_out))
    }

    /// The text of a closed file.
    pub fn read(&self, path: &Path) -> io::Result<(String, Agreement)> {
        let (text, agreement) = read(path)?;
        let is_in_doubt = !self.abilities.ends_lines_at_cr && has_lone_cr(&text);
        Ok((text, if is_in_doubt { Agreement::Nowhere } else { agreement }))
    }

    /// The text that counts. If the file is open under another path, no edit may take this one.
    pub fn text(&self, path: &Path, identity: &Identity) -> io::Result<(String, Agreement)> {
        let open = self.state().open.get(identity).map(|open| Arc::clone(&open.text));
        open.map_or_else(|| self.read(path), |text| Ok((text.to_string(), Agreement::Nowhere)))
    }

    /// What is on disk, and the documents that are yet to be saved there.
    pub fn list(&self, folder: &Path) -> Result<Vec<PathBuf>, io::ErrorKind> {
        let mut paths = inputs::list(folder)?;
        let state = self.state();
        let open = state.open.values().filter(|open| open.path.parent() == Some(folder));
        paths.extend(open.map(|open| open.path.clone()));
        paths.sort();
        paths.dedup();
        Ok(paths)
    }
}
