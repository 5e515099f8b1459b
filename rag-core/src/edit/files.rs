//! Edits that put loaded files in and take them out, and those that keep a tree to its budget.

use std::path::PathBuf;

use super::plain::{Compare, Merge, kind_of};
use super::{Editor, inputs_mut};
use crate::base::error::{Error, ErrorKind};
use crate::base::id::Id;
use crate::base::sync::lock;
use crate::nodes::Nodes;
use crate::nodes::header::Header;
use crate::runtime::budget::members;

/// The header for the top of a file: under the first of the root's lists that could hold it.
pub(crate) fn place_of_file(nodes: &Nodes, file: &dyn Compare) -> Result<Header, Error> {
    let root = nodes.kind_info(nodes.root);
    let top = kind_of(nodes.grammar, file).map(|kind| &nodes.grammar.kinds[kind]);
    let field = root.children.iter().position(|field| {
        field.is_plain_list && top.is_some_and(|top| top.node_type == field.node_type)
    });
    let Some(field) = field else {
        let name = top.map_or("nothing", |top| top.name);
        let message =
            format!("a file cannot be `{name}`: the root `{}` has no list of that", root.name);
        return Err(Error::new(ErrorKind::ForeignNode, message));
    };
    Ok(Header::of_file(nodes.root, root.first_edge + field as u16))
}

impl Editor<'_> {
    /// For a path whose file has no nodes.
    pub(crate) fn add_file(&mut self, path: PathBuf, place: Header, file: impl Merge) {
        let top = self.store.nodes.add(file, place);
        self.enter_file(path, top);
    }

    /// Gives a path to the top of a file. What the path has had is dropped.
    pub(crate) fn enter_file(&mut self, path: PathBuf, top: Id) {
        self.forget_file(&path);
        inputs_mut(&mut self.store.inputs).files_mut().insert(path, top);
    }

    pub(crate) fn forget_file(&mut self, path: &PathBuf) {
        let number = self.store.inputs.files().ok().and_then(|files| files.find(path));
        number.inspect(|&number| self.remove_file(number));
    }

    /// The top of a file has given way to another. The caller frees it.
    pub(super) fn replace_file(&mut self, old: Id, new: Id) {
        let files = inputs_mut(&mut self.store.inputs).files_mut();
        let number = files.number_of(old).expect("the top of a file");
        let path = files.path(number).clone();
        files.remove(number, self.store.tracker.as_ref());
        files.insert(path, new);
    }

    /// For when the root, which is their parent, has been replaced.
    pub(super) fn remove_all_files(&mut self) {
        let Ok(files) = self.store.inputs.files() else { return };
        Vec::from_iter(files.numbers()).into_iter().for_each(|number| self.remove_file(number));
    }

    /// Drops the files and the regions' values that have gone longest unused.
    pub(super) fn release_oldest(&mut self) {
        let Some(budget) = &mut self.store.budget else { return };
        for top in budget.release_oldest() {
            let files = self.store.inputs.files().ok();
            let unpinned =
                files.and_then(|files| files.number_of(top).filter(|&file| !files.is_pinned(file)));
            match unpinned {
                Some(number) => self.remove_file(number),
                None => self.forget_values(top),
            }
        }
    }

    fn remove_file(&mut self, number: u32) {
        let files = inputs_mut(&mut self.store.inputs).files_mut();
        let top = files.remove(number, self.store.tracker.as_ref());
        self.remove(Vec::from_iter(top));
    }

    /// To the graph it is as if the nodes had been removed, and equal ones put in their places.
    fn forget_values(&mut self, top: Id) {
        let mut computed = Vec::new();
        let mut forgotten = Vec::new();
        for node in members(&self.store.nodes, top) {
            lock(&self.store.computed).take_owned_by(node, &mut computed);
            if let Some(tracker) = &self.store.tracker {
                tracker.node_removed(node, self.store, &mut forgotten);
            }
            self.discard(&mut forgotten);
        }
        self.remove(computed);
    }
}
