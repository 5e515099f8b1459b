//! The edits of what a tree gets from outside: inputs and loaded files.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::erased::ErasedTree;
use super::{Language, Tree};
use crate::api::syntax::Syntax;
use crate::base::error::Error;
use crate::base::id::Id;
use crate::base::input::Input;
use crate::base::options::Options;
use crate::edit::admission::admit;
use crate::edit::edit;
use crate::edit::files::place_of_file;
use crate::nodes::Nodes;
use crate::runtime::files::{no_loader, normalised};

/// Takes the files that a tree [starts with](Tree::with_files), from any thread.
pub struct InitialFiles(Mutex<(Nodes, Vec<(PathBuf, Id)>)>);

impl InitialFiles {
    /// Moves a file's nodes into the tree. That is fastest right after parsing, on the same thread.
    /// Of two files with one path, the later counts.
    ///
    /// # Errors
    /// If the root has no list of this type. And as for [`replace`](Tree::replace).
    pub fn add(&self, path: impl AsRef<Path>, file: impl Syntax) -> Result<(), Error> {
        let path = normalised(path.as_ref());
        let (nodes, tops) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        admit(nodes.grammar, &file)?;
        let place = place_of_file(nodes, &file)?;
        tops.push((path, nodes.build_file(file, place)));
        Ok(())
    }
}

impl fmt::Debug for InitialFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InitialFiles").finish_non_exhaustive()
    }
}

impl<L: Language> Tree<L> {
    /// A tree in which the files that `fill` adds are [set](Tree::set_file) from the start. Their
    /// nodes are faster to read than those that come later, so add the files that will be needed
    /// anyway.
    ///
    /// # Errors
    /// If the options have no [loader of files](crate::Options::file_loader), or `fill` fails.
    pub fn with_files(
        ast: L::Ast,
        options: Options,
        fill: impl FnOnce(&InitialFiles) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        options.file_loader.as_ref().ok_or_else(no_loader)?;
        let nodes = Nodes::new(L::linked().schema.grammar, ast, options.tracking);
        let files = InitialFiles(Mutex::new((nodes, Vec::new())));
        fill(&files)?;
        let (mut nodes, tops) = files.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        nodes.close_files();
        let mut tree = Self::of_nodes(nodes, options);
        edit(&mut tree.owner, |editor| {
            tops.into_iter().for_each(|(path, top)| editor.enter_file(path, top));
        });
        Ok(tree)
    }

    /// Gives an [input](Input) this value, in place of what the loader would give. Its readers run
    /// again, unless it had an equal one.
    ///
    /// # Errors
    /// If the tree has no [loader](crate::Options::loader) for this type of input.
    pub fn set_input<I: Input>(&mut self, key: I, value: I::Value) -> Result<(), Error> {
        let inputs = &self.owner.get().inputs;
        match inputs.find(&key)? {
            None => inputs.set::<I>(inputs.number(key)?, value),
            Some((number, old)) if old == Some(&value) => inputs.set::<I>(number, value),
            Some(_) => edit(&mut self.owner, |editor| editor.replace_input(key, Some(value))),
        }
        Ok(())
    }

    /// Has an [input](Input) loaded anew when it is next read, as for a file that has changed,
    /// appeared or vanished. Its readers run again. If nothing has read or set it, nothing happens.
    ///
    /// # Errors
    /// As for [`set_input`](Tree::set_input).
    pub fn forget_input<I: Input>(&mut self, key: I) -> Result<(), Error> {
        ErasedTree::of(self).forget_input(key)
    }

    /// Gives [`load`](crate::load) this file in place of the loader's, such as an editor's unsaved
    /// one. If the path is loaded, its nodes are [updated](Tree::update_node).
    ///
    /// A file that has been set or edited stays until it is [forgotten](Tree::forget_file).
    ///
    /// # Errors
    /// If the tree has no [loader of files](crate::Options::file_loader), or its root has no list
    /// of this type. And as for [`replace`](Tree::replace).
    pub fn set_file(&mut self, path: impl AsRef<Path>, file: impl Syntax) -> Result<(), Error> {
        let path = normalised(path.as_ref());
        let store = self.owner.get();
        let files = store.inputs.files()?;
        admit(self.grammar(), &file)?;
        let place = place_of_file(&store.nodes, &file)?;
        let loaded = files.find(&path).inspect(|&number| files.pin(number));
        let top = loaded.and_then(|number| files.top(number));
        // A node of another type would need another edge.
        match top.filter(|&top| store.nodes.header(top).is_some_and(|old| old.edge == place.edge)) {
            Some(top) => edit(&mut self.owner, |editor| editor.update(top, file)),
            None => edit(&mut self.owner, |editor| editor.add_file(path, place, file)),
        }
        Ok(())
    }

    /// Drops a file, which is loaded anew when it is next asked for. Call it for one that has
    /// changed, appeared or vanished. If nothing has asked for it or set it, nothing happens.
    pub fn forget_file(&mut self, path: impl AsRef<Path>) {
        let path = normalised(path.as_ref());
        if self.owner.get().inputs.files().is_ok_and(|files| files.find(&path).is_some()) {
            edit(&mut self.owner, |editor| editor.forget_file(&path));
        }
    }

    /// Whether the nodes of this file are in memory. It loads nothing.
    #[must_use]
    pub fn has_file(&self, path: impl AsRef<Path>) -> bool {
        let Ok(files) = self.owner.get().inputs.files() else { return false };
        files.find(&normalised(path.as_ref())).is_some_and(|number| files.top(number).is_some())
    }

    /// Drops what exceeds the [budget](crate::Options::budget), as each edit does, and says whether
    /// anything did. Nothing can be dropped while the tree is read, so call this between reads.
    pub fn trim(&mut self) -> bool {
        let is_exceeded = self.owner.get().is_over_budget();
        if is_exceeded {
            edit(&mut self.owner, |_| ());
        }
        is_exceeded
    }
}
