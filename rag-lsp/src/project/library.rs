//! All that one tree has asked for from outside, so that the server can tell when that changes.

use std::hash::{BuildHasher, Hash};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rag_core::Options;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::disk::{Stamp, stamp};
use super::environment::Environment;
use super::file::{File, InTree, Origin, parse_contained};
use super::identity::Identity;
use super::repair::repaired;
use super::words::{Needle, Words};
use crate::inputs::{Folders, Listing, Setting, Text};
use crate::reading::Agreement;
use crate::text::plain;
use crate::tree::ServedTree;
use crate::{Parsed, Source};

/// A parser that an equation calls gets about the stack of a main thread.
const LEAST_STACK: usize = 6 << 20;
pub const STACK: usize = 16 << 20;

pub struct Library {
    pub environment: Arc<Environment>,
    line_comments: Vec<String>,
    state: Mutex<State>,
    /// The paths by which each file has been read. Nothing else is locked under this.
    paths: Mutex<FxHashMap<Identity, FxHashSet<PathBuf>>>,
}

#[derive(Default)]
struct State {
    /// The files that have been loaded or searched.
    files: FxHashMap<PathBuf, Known>,
    /// At least the workspace's files that are not among those. `None` until a search needs them.
    unknown: Option<Vec<PathBuf>>,
    texts: FxHashMap<PathBuf, Version>,
    /// The digest of each.
    listings: FxHashMap<PathBuf, u64>,
    settings: FxHashSet<Setting>,
    /// What the next refresh reads again, whatever its stamp.
    doubted: FxHashSet<PathBuf>,
    troubles: Vec<String>,
}

struct Known {
    version: Version,
    /// Whether the tree has asked for it, and not just a search.
    is_asked_for: bool,
    is_readable: bool,
    /// A library's file that an equation has loaded has none, as it is seldom searched.
    words: Option<Words>,
    /// Present while the tree may have its nodes.
    file: Option<Arc<File>>,
}

/// What was read of a file.
struct Version {
    identity: Identity,
    stamp: Option<Stamp>,
    /// That of the editor's text, if that was read.
    revision: Option<u64>,
    digest: u64,
}

/// What may have changed since the last refresh.
#[derive(Default)]
pub struct Suspects {
    /// Files, and folders with all in them.
    pub reported: FxHashSet<PathBuf>,
    /// Whatever has another time or length.
    pub is_any_on_disk: bool,
    pub are_settings_or_folders: bool,
    /// What has been [doubted](Library::doubt).
    pub are_doubted: bool,
}

impl Suspects {
    pub fn is_empty(&self) -> bool {
        self.reported.is_empty()
            && !(self.is_any_on_disk || self.are_settings_or_folders || self.are_doubted)
    }
}

impl State {
    /// Whether the path is known, and was this file's when it was last read.
    fn leads_to(&self, path: &Path, identity: &Identity) -> bool {
        self.files.get(path).is_some_and(|known| known.version.identity == *identity)
    }
}

type Reading = io::Result<(String, Agreement)>;

impl Library {
    pub fn new(environment: Arc<Environment>, line_comments: Vec<String>) -> Library {
        Library { environment, line_comments, state: Mutex::default(), paths: Mutex::default() }
    }

    /// Adds a loader for each of the server's [inputs](crate::inputs).
    pub fn serving(self: &Arc<Self>, options: Options) -> Options {
        let [for_folders, for_settings, for_listings, for_texts] =
            [(); 4].map(|()| Arc::clone(self));
        options
            .loader(move |Folders| for_folders.environment.state().folders.clone())
            .loader(move |&setting: &Setting| {
                for_settings.state().settings.insert(setting);
                setting.find_in(&for_settings.environment.state().settings)
            })
            .loader(move |Listing(folder)| {
                let listing = for_listings.environment.list(folder);
                for_listings.state().listings.insert(folder.clone(), digest(&listing));
                listing
            })
            .loader(move |Text(path)| {
                let (version, reading) = for_texts.read(path);
                for_texts.state().texts.insert(path.clone(), version);
                reading.map(|(text, _)| plain(&text)).map_err(|error| error.kind())
            })
    }

    /// The tree's loader of files. A text that does not parse is repaired, as an open one is.
    pub fn load<Ast>(
        &self,
        path: &Path,
        parse: impl Fn(Source<'_>) -> Parsed<Ast>,
    ) -> io::Result<Ast> {
        let (version, reading) = self.read(path);
        let is_of_library = self.is_of_library(path);
        let parse = |source: Source<'_>| parse(Source { is_of_library, ..source });
        let is_readable = reading.is_ok();
        let mut known = Known { version, is_asked_for: true, is_readable, words: None, file: None };
        let outcome = reading.and_then(|(text, agreement)| {
            let origin = Origin::closed(path, agreement);
            let mut file = File::new(path, origin, &text, self.environment.abilities.encoding);
            let ast = stacker::maybe_grow(LEAST_STACK, STACK, || self.parse(&mut file, parse));
            known.words = (!is_of_library).then(|| Words::of(&text));
            known.file = Some(Arc::new(file));
            ast.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "it does not parse"))
        });
        self.state().files.insert(path.to_owned(), known);
        outcome
    }

    /// The file as it was last loaded.
    pub fn file(&self, path: &Path) -> Option<Arc<File>> {
        self.state().files.get(path)?.file.clone()
    }

    /// The files that may mention any of these names: of the workspace's, and of those that
    /// equations have asked for. It reads none.
    pub fn candidates(&self, workspace: &[PathBuf], needles: &[Needle<'_>]) -> Vec<PathBuf> {
        let State { files, unknown, .. } = &mut *self.state();
        let may_have = |words: &Words| needles.iter().any(|needle| words.may_have(needle));
        let known = files.iter().filter(|(path, known)| {
            known.is_readable
                && known.words.as_ref().is_none_or(may_have)
                && (known.is_asked_for || workspace.binary_search(path).is_ok())
        });
        let unknown = unknown.get_or_insert_with(|| workspace.to_vec());
        unknown.retain(|path| !files.contains_key(path));
        known.map(|(path, _)| path).chain(&*unknown).cloned().collect()
    }

    /// For when the workspace's files are others than at the last search.
    pub fn note_new_listing(&self) {
        self.state().unknown = None;
    }

    /// Whether a closed file has the words of any of these names. It is not parsed for that.
    pub fn mentions(&self, path: &Path, needles: &[Needle<'_>]) -> bool {
        let is_in = |text: &str| needles.iter().any(|needle| needle.is_in(text));
        if let Some(file) = self.file(path) {
            let is_of_library = self.is_of_library(path);
            let is_possible = |needle| !is_of_library || file.words().may_have(needle);
            return needles.iter().any(is_possible) && is_in(file.text.as_str());
        }
        let (version, reading) = self.read(path);
        let text = reading.ok().map(|(text, _)| text);
        let words = text.as_deref().map(Words::of);
        let known =
            Known { version, is_asked_for: false, is_readable: text.is_some(), words, file: None };
        self.state().files.entry(path.to_owned()).or_insert(known);
        text.is_some_and(|text| is_in(&text))
    }

    /// Another path by which this file is known, through a link.
    pub fn other_path(&self, path: &Path) -> Option<PathBuf> {
        let identity = Identity::of(path);
        let state = self.state();
        let is_other = |other: &&PathBuf| *other != path && state.leads_to(other, &identity);
        locked(&self.paths).get(&identity)?.iter().find(is_other).cloned()
    }

    /// For a file whose text the server gives the tree from now on.
    pub fn stop_watching(&self, path: &Path) {
        let mut state = self.state();
        if state.files.remove(path).is_some() {
            state.unknown = None;
        }
    }

    /// Has the next refresh read this file again.
    pub fn doubt(&self, path: &Path) {
        self.state().doubted.insert(path.to_owned());
    }

    /// Drops the texts of the files that the tree has dropped.
    pub fn follow_budget(&self, tree: &dyn ServedTree) {
        for (path, known) in &mut self.state().files {
            known.file.take_if(|file| file.has_nodes() && !tree.has_file(path));
        }
    }

    /// Has the tree forget what has changed, and says whether anything has.
    pub fn refresh(&self, tree: &mut dyn ServedTree, suspects: &Suspects) -> bool {
        const SERVED: &str = "the server has given the tree this loader";
        let mut state = self.state();
        let doubted = std::mem::take(&mut state.doubted);
        let is_reported = |path: &Path| {
            (!doubted.is_empty() && doubted.contains(path))
                || (!suspects.reported.is_empty()
                    && path.ancestors().any(|above| suspects.reported.contains(above)))
        };
        let has_changed = |path: &Path, version: &mut Version| {
            (is_reported(path) || self.is_outdated(path, version, suspects.is_any_on_disk)) && {
                let old = std::mem::replace(version, self.read(path).0);
                old.digest != version.digest
            }
        };
        let files = state.files.extract_if(|path, known| has_changed(path, &mut known.version));
        let files = Vec::from_iter(files.map(|(path, _)| path));
        if !files.is_empty() {
            state.unknown = None;
            locked(&self.paths).retain(|identity, paths| {
                paths.retain(|path| state.leads_to(path, identity));
                !paths.is_empty()
            });
        }
        let texts = Vec::from_iter(state.texts.extract_if(|path, it| has_changed(path, it)));
        let listings = Vec::from_iter(state.listings.extract_if(|folder, known| {
            let is_suspect = suspects.is_any_on_disk
                || is_reported(folder)
                || suspects.reported.iter().any(|path| path.starts_with(folder));
            is_suspect && digest(&self.environment.list(folder)) != *known
        }));
        let mut settings = Vec::new();
        if suspects.are_settings_or_folders {
            settings.extend(state.settings.drain());
        }
        // An edit drops values, and a user's `Drop` may do anything.
        drop(state);
        files.iter().for_each(|path| tree.forget_file(path));
        let mut tree = tree.erased();
        let count = files.len() + texts.len() + listings.len();
        texts.into_iter().for_each(|(path, _)| tree.forget_input(Text(path)).expect(SERVED));
        listings.into_iter().for_each(|(path, _)| tree.forget_input(Listing(path)).expect(SERVED));
        settings.into_iter().for_each(|setting| tree.forget_input(setting).expect(SERVED));
        if suspects.are_settings_or_folders {
            tree.forget_input(Folders).expect(SERVED);
        }
        count > 0 || suspects.are_settings_or_folders
    }

    pub fn take_troubles(&self) -> Vec<String> {
        std::mem::take(&mut self.state().troubles)
    }

    /// Without a workspace, any file may be the user's.
    fn is_of_library(&self, path: &Path) -> bool {
        !self.environment.is_in_workspace(path) && !self.environment.state().folders.is_empty()
    }

    fn parse<Ast>(
        &self,
        file: &mut File,
        parse: impl Fn(Source<'_>) -> Parsed<Ast>,
    ) -> Option<Ast> {
        let mut troubles = Vec::new();
        let source = Source::new(&file.path, file.text.as_str());
        let Parsed { ast, errors } = parse_contained(source, &parse, &mut troubles);
        self.state().troubles.append(&mut troubles);
        file.syntax_errors = errors;
        if ast.is_some() {
            file.parsed = InTree::Same;
            return ast;
        }
        let attempt = |source: Source<'_>| Ok(parse_contained(source, &parse, &mut troubles));
        let (text, ast) = repaired(file, None, &self.line_comments, attempt).ok()??;
        file.parsed = InTree::Own(text);
        Some(ast)
    }

    fn read(&self, path: &Path) -> (Version, Reading) {
        let identity = Identity::of(path);
        // Before the text, so that a change in between is seen next time.
        let stamp = stamp(path);
        let revision = self.revision(&identity);
        let reading = self.environment.text(path, &identity);
        locked(&self.paths).entry(identity.clone()).or_default().insert(path.to_owned());
        let digest = digest(&reading.as_ref().map_err(io::Error::kind));
        (Version { identity, stamp, revision, digest }, reading)
    }

    fn is_outdated(&self, path: &Path, version: &Version, looks_at_disk: bool) -> bool {
        let has_other_revision = || self.revision(&version.identity) != version.revision;
        match version.revision {
            Some(_) => has_other_revision(),
            None => looks_at_disk && (has_other_revision() || stamp(path) != version.stamp),
        }
    }

    fn revision(&self, identity: &Identity) -> Option<u64> {
        self.environment.state().open.get(identity).map(|open| open.revision)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.state)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn digest(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
