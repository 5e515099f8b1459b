//! The files that a tree loads on demand.
//!
//! A file is an input whose value is a subtree. Its nodes are written ones, so they are tracked and
//! edited as any are. But its top is in no list: it only names the root as its parent.

use std::io;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::boundary::step_aside;
use super::cache::arguments::{ArgumentTable, Entry};
use super::node::Raw;
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::input::Loader;
use crate::base::sync::{AtomicBool, Mutex, OnceLock, Ordering, lock, set_once, unlocked};
use crate::deps::tag::MemoTag;
use crate::deps::tracker::Tracker;
use crate::nodes::Nodes;
use crate::nodes::mask::Mask;

/// Adds a file's nodes, and gives their top.
pub(crate) type LoadFile = Box<dyn Fn(&Path, &Nodes) -> io::Result<Id> + Send + Sync>;

pub(crate) struct Files {
    loader: Loader,
    by_path: ArgumentTable<PathBuf, FileCell>,
    /// The number of each top's file.
    by_top: Mutex<FxHashMap<Id, u32>>,
}

#[derive(Default)]
struct FileCell {
    top: OnceLock<io::Result<Id>>,
    /// Whether it has been set or edited, so that the loader could not give it again.
    is_pinned: AtomicBool,
}

impl Files {
    pub(crate) fn new(loader: Loader) -> Files {
        Files { loader, by_path: ArgumentTable::new(), by_top: Mutex::default() }
    }

    /// The number of a file that has been asked for or set. The path is [`normalised`].
    pub(crate) fn find(&self, path: &PathBuf) -> Option<u32> {
        self.by_path.find(Id::NONE, path, 0)
    }

    /// `None` unless the file has nodes.
    pub(crate) fn top(&self, number: u32) -> Option<Id> {
        self.by_path.entry(number).cell.top.get()?.as_ref().ok().copied()
    }

    /// The number of the file that has this top.
    pub(crate) fn number_of(&self, top: Id) -> Option<u32> {
        lock(&self.by_top).get(&top).copied()
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = u32> {
        (0..self.by_path.bound() as u32).filter(|&number| self.by_path.issued(number).is_some())
    }

    pub(crate) fn path(&self, number: u32) -> &PathBuf {
        &self.by_path.entry(number).key().1
    }

    pub(crate) fn is_pinned(&self, number: u32) -> bool {
        self.by_path.entry(number).cell.is_pinned.load(Ordering::Relaxed)
    }

    pub(crate) fn pin(&self, number: u32) {
        self.by_path.entry(number).cell.is_pinned.store(true, Ordering::Relaxed);
    }

    /// Enters a pinned file under a path that has none.
    pub(crate) fn insert(&mut self, path: PathBuf, top: Id) {
        let number = self.by_path.number(Id::NONE, path, 0);
        set_once(&self.by_path.entry(number).cell.top, Ok(top));
        self.pin(number);
        unlocked(&mut self.by_top).insert(top, number);
    }

    /// Takes a file out, and tells its readers. The caller frees the nodes below the returned top.
    pub(crate) fn remove(&mut self, number: u32, tracker: Option<&Tracker>) -> Option<Id> {
        let top = self.top(number);
        let entry = self.by_path.remove(number)?;
        tracker.inspect(|tracker| tracker.input_changed(MemoTag(&entry.tag)));
        top.inspect(|top| _ = unlocked(&mut self.by_top).remove(top))
    }

    /// For when the tracker has forgotten all memos.
    pub(super) fn forget_memos(&self) {
        self.numbers().for_each(|number| self.tag(number).clear());
    }

    /// For right after a sweep. Of the files on which no value rests, those without nodes go.
    pub(super) fn drop_unread(&mut self, tracker: &Tracker) {
        let unread = self.numbers().filter(|&number| tracker.has_freed(self.tag(number)));
        for number in Vec::from_iter(unread) {
            self.tag(number).clear();
            if self.top(number).is_none() {
                self.by_path.remove(number);
            }
        }
    }

    fn tag(&self, number: u32) -> MemoTag<'_> {
        MemoTag(&self.by_path.entry(number).tag)
    }

    fn load(&self, number: u32, nodes: &Nodes) -> io::Result<Id> {
        let load: &LoadFile = self.loader.downcast().expect("it loads files");
        let top = step_aside(|| load(self.path(number), nodes))?;
        lock(&self.by_top).insert(top, number);
        Ok(top)
    }
}

impl<'t> Raw<'t> {
    /// The top of a file of this node's tree, before any rewrite.
    pub(crate) fn load(self, path: &Path) -> Result<Raw<'t>, &'t io::Error> {
        let store = self.store();
        let files = store.inputs.files().unwrap_or_else(|error| error.raise());
        let number = files.by_path.number(Id::NONE, normalised(path), 0);
        let Entry { cell, tag, .. } = files.by_path.entry(number);
        // This comes first, as an equation may catch the loader's panic.
        if let Some(tracker) = &store.tracker {
            tracker.note_input(MemoTag(tag));
        }
        let outcome = cell.top.get().unwrap_or_else(|| {
            store.canceller.check();
            cell.top.get_or_init(|| files.load(number, &store.nodes))
        });
        let top = *outcome.as_ref()?;
        store.budget.iter().for_each(|budget| budget.note_use(top));
        Ok(self.to(top))
    }

    /// The written top of the loaded file in which this node lies, or else the written root.
    pub(crate) fn file_or_root(self) -> Raw<'t> {
        self.depend_on(Mask::ANCESTORS);
        self.store().nodes.file_around(self.id).map_or(self.written_root(), |top| self.to(top))
    }

    /// The path of the loaded file in which this node lies.
    pub(crate) fn path(self) -> Option<&'t Path> {
        let store = self.store();
        let files = store.inputs.files().ok()?;
        self.depend_on(Mask::ANCESTORS);
        Some(files.path(files.number_of(store.nodes.file_around(self.id)?)?))
    }
}

/// Without `.`, and with each `..` taken against the name before it, so that a file has one path.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for part in path.components() {
        match (part, normal.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            _ => normal.push(part),
        }
    }
    normal
}

#[cold]
pub(crate) fn no_loader() -> Error {
    Error::new(ErrorKind::NoLoader, "the tree loads no files: give it `Options::file_loader`")
}
