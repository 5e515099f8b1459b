//! Finds the files of a settled tree, by their paths and by their nodes.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rag_core::Handle;
use rustc_hash::FxHashMap;

use super::file::File;
use super::library::Library;
use super::words::Needle;
use crate::hooks::Layout;
use crate::node::Node;
use crate::tree::ServedTree;

/// Any thread may use it.
pub struct Files<'t> {
    pub layout: Layout,
    pub tree: Option<&'t dyn ServedTree>,
    /// Those whose texts the server gives the tree.
    pub held: &'t BTreeMap<PathBuf, Arc<File>>,
    /// Those that the root lists, in order.
    pub(super) listed: &'t [PathBuf],
    /// The workspace's files, in order, if the tree loads them on demand.
    pub on_disk: &'t [PathBuf],
    pub library: &'t Library,
    pub(super) tops: OnceLock<Vec<Node<'t>>>,
    pub(super) indices: OnceLock<FxHashMap<Node<'t>, usize>>,
}

/// A file with its node.
pub struct Rooted<'t> {
    pub file: Arc<File>,
    /// `None` if no repair could make it parse.
    pub top: Option<Node<'t>>,
}

impl<'t> Files<'t> {
    pub fn root(&self) -> Option<Node<'t>> {
        self.tree.map(ServedTree::root)
    }

    /// It is loaded if need be. `None` if it cannot be read.
    pub fn at(&self, path: &Path) -> Option<Rooted<'t>> {
        if let Some(file) = self.held.get(path) {
            let top = file.has_nodes().then(|| self.top(path)).flatten();
            return Some(Rooted { file: Arc::clone(file), top });
        }
        let top = (self.layout == Layout::OnDemand).then(|| self.top(path))?;
        Some(Rooted { file: self.library.file(path)?, top })
    }

    pub fn around(&self, node: Node<'t>) -> Option<Rooted<'t>> {
        self.at(match self.layout {
            Layout::TreeForEachFile => self.held.keys().next()?,
            Layout::Listed => {
                let top = node.and_ancestors().filter(|node| node.0.parent().is_some()).last()?;
                let indices =
                    self.indices.get_or_init(|| self.tops().iter().copied().zip(0..).collect());
                &self.listed[*indices.get(&top)?]
            }
            Layout::OnDemand => rag_core::path_of(node.0)?,
        })
    }

    /// The paths of the files that have the words of any of these names, in order.
    pub fn mentioning(&self, names: &[&str], mut goes_on: impl FnMut() -> bool) -> Vec<PathBuf> {
        let needles = Vec::from_iter(names.iter().map(|name| Needle::new(name)));
        let is_in =
            |file: &File, needle| file.words().may_have(needle) && needle.is_in(file.text.as_str());
        let held = self.held.values().filter(|file| {
            self.layout == Layout::TreeForEachFile
                || needles.iter().any(|needle| is_in(file, needle))
        });
        let mut found = Vec::from_iter(held.map(|file| file.path.clone()));
        let others =
            self.library.candidates(self.on_disk, &needles).into_iter().take_while(|_| goes_on());
        found.extend(
            others.filter(|path| {
                !self.held.contains_key(path) && self.library.mentions(path, &needles)
            }),
        );
        found.sort();
        found.dedup();
        found
    }

    /// Whether the file is held, or is one of the workspace's that could be loaded.
    pub fn is_in_workspace(&self, path: &Path) -> bool {
        self.held.contains_key(path)
            || self.on_disk.binary_search_by(|it| it.as_path().cmp(path)).is_ok()
    }

    /// Whether the server must not edit this file. Without a workspace, it may edit what is open.
    pub fn is_of_library(&self, file: &File) -> bool {
        let environment = &self.library.environment;
        let is_users =
            file.is_open() && (file.path.is_relative() || environment.state().folders.is_empty());
        self.layout == Layout::OnDemand && !is_users && !environment.is_in_workspace(&file.path)
    }

    fn top(&self, path: &Path) -> Option<Node<'t>> {
        match self.layout {
            Layout::TreeForEachFile => self.root(),
            Layout::Listed => {
                let index = self.listed.binary_search_by(|listed| listed.as_path().cmp(path));
                Some(self.tops()[index.ok()?])
            }
            Layout::OnDemand => rag_core::load(self.root()?.0, path).ok().map(Node),
        }
    }

    fn tops(&self) -> &[Node<'t>] {
        self.tops.get_or_init(|| {
            let tops =
                Vec::from_iter(self.root().iter().flat_map(|root| root.0.children()).map(Node));
            assert_eq!(
                tops.len(),
                self.listed.len(),
                "a project's root must have no children but its files"
            );
            tops
        })
    }
}

impl Deref for Rooted<'_> {
    type Target = File;

    fn deref(&self) -> &File {
        &self.file
    }
}
