//! One tree, and the files that the server puts into it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rag_core::Options;

use super::environment::Environment;
use super::file::{File, InTree, Origin, parse_contained};
use super::files::Files;
use super::library::{Library, Suspects};
use super::repair::repaired;
use crate::api::parser::Place;
use crate::failure::{Answer, contained};
use crate::file_parser::{Destination, FileParser, Insertion, LoadFile};
use crate::hooks::{Hooks, Layout};
use crate::protocol::interrupt::Interrupt;
use crate::tree::ServedTree;
use crate::{Edit, Parsed, Source};

/// A file is *held* if the server gives the tree its text. Any other is loaded on demand.
pub struct Unit<'h> {
    hooks: &'h Hooks,
    pub is_tracked: bool,
    options: Options,
    tree: Option<Box<dyn ServedTree>>,
    pub held: BTreeMap<PathBuf, Arc<File>>,
    parsing: BTreeMap<PathBuf, Parsing>,
    /// The held files whose texts the tree has not seen.
    unparsed: BTreeSet<PathBuf>,
    /// Those whose texts give no AST, and of which no mended copy, a *repair*, has been tried.
    unrepaired: BTreeSet<PathBuf>,
    /// The held files that have nodes, in order.
    listed: Vec<PathBuf>,
    /// The workspace's files, in order, if the tree loads them on demand.
    pub on_disk: Vec<PathBuf>,
    pub library: Arc<Library>,
    /// What has gone wrong in the user's code, until it is logged.
    troubles: Vec<String>,
}

struct Parsing {
    file_parser: Box<dyn FileParser>,
    /// Where the last change was.
    edited: Option<usize>,
}

impl<'h> Unit<'h> {
    pub fn new(hooks: &'h Hooks, environment: &Arc<Environment>, is_tracked: bool) -> Self {
        let library = Arc::new(Library::new(Arc::clone(environment), hooks.line_comments.clone()));
        Unit {
            hooks,
            is_tracked,
            options: library.serving(hooks.options.clone().tracking(is_tracked)),
            tree: None,
            held: BTreeMap::new(),
            parsing: BTreeMap::new(),
            unparsed: BTreeSet::new(),
            unrepaired: BTreeSet::new(),
            listed: Vec::new(),
            on_disk: Vec::new(),
            library,
            troubles: Vec::new(),
        }
    }

    /// For a command or a test, with no editor.
    #[cfg(any(feature = "command", feature = "testing"))]
    pub fn alone(
        hooks: &'h Hooks,
        folders: &[PathBuf],
        settings: &serde_json::Value,
        is_tracked: bool,
    ) -> Self {
        let abilities = crate::protocol::client::Abilities::of(&serde_json::Value::Null);
        let environment = Environment::new(abilities, hooks.left_out.clone());
        environment.state_mut().folders = folders.to_vec();
        environment.state_mut().settings = settings.clone();
        Unit::new(hooks, &Arc::new(environment), is_tracked)
    }

    pub fn files(&self) -> Files<'_> {
        Files {
            layout: self.hooks.layout,
            tree: self.tree.as_deref(),
            held: &self.held,
            listed: &self.listed,
            on_disk: &self.on_disk,
            library: &self.library,
            tops: OnceLock::new(),
            indices: OnceLock::new(),
        }
    }

    /// Holds a file. Parses nothing yet. Says whether anything is new.
    pub fn set(&mut self, path: &Path, origin: Origin, raw: &str) -> bool {
        let Some((file, parsing)) = self.held.get_mut(path).zip(self.parsing.get_mut(path)) else {
            let file = File::new(path, origin, raw, self.library.environment.abilities.encoding);
            let parsing =
                Parsing { file_parser: self.hooks.file_parser.boxed_clone(), edited: None };
            self.held.insert(path.to_owned(), Arc::new(file));
            self.parsing.insert(path.to_owned(), parsing);
            self.unparsed.insert(path.to_owned());
            return true;
        };
        let file = Arc::make_mut(file);
        let edited = file.set_text(raw);
        if edited.is_some() {
            parsing.edited = edited;
            self.unrepaired.remove(path);
            self.unparsed.insert(path.to_owned());
        }
        let is_new = edited.is_some() || file.origin != origin;
        file.origin = origin;
        is_new
    }

    /// Gives a held file an earlier text again, with its line ends and its mark.
    pub fn put_back(&mut self, earlier: &File) {
        self.set(&earlier.path, earlier.origin.clone(), earlier.text.as_str());
        if let Some(file) = self.held.get_mut(&earlier.path) {
            Arc::make_mut(file).text = earlier.text.clone();
        }
    }

    pub fn remove(&mut self, path: &Path) {
        let _ = self.guarded(|unit| {
            unit.take_out(path);
            Ok(())
        });
        self.held.remove(path);
        self.parsing.remove(path);
        self.unparsed.remove(path);
    }

    /// Has the tree forget what it has read from outside and is no longer so. Says if it has.
    pub fn refresh(&mut self, suspects: &Suspects) -> bool {
        let refresh = |unit: &mut Self| {
            Ok(unit.tree.as_deref_mut().is_some_and(|tree| unit.library.refresh(tree, suspects)))
        };
        self.guarded(refresh).unwrap_or(true)
    }

    /// Keeps the tree and its texts within the budget, if there is one.
    pub fn trim(&mut self) {
        let _ = self.guarded(|unit| {
            if let Some(tree) = unit.tree.as_deref_mut()
                && tree.trim()
            {
                unit.library.follow_budget(tree);
            }
            Ok(())
        });
    }

    /// Finds the syntax errors of each held file. The tree is up to date for those that give nodes.
    pub fn parse(&mut self, interrupt: &Interrupt) -> Answer<()> {
        let parse_all = |unit: &mut Self| {
            if unit.tree.is_none() {
                let library = Arc::clone(&unit.library);
                let load: LoadFile = Box::new(move |path, parse| library.load(path, parse));
                unit.tree = unit.hooks.file_parser.loading_tree(&unit.options, load);
            }
            while let Some(path) = unit.unparsed.first().cloned() {
                interrupt.check()?;
                unit.parse_file(&path);
                unit.unparsed.remove(&path);
            }
            Ok(())
        };
        match self.guarded(parse_all) {
            Err(failure) if !failure.is_cancellation() => {
                self.troubles.push(format!("updating the tree has failed: {}", failure.message));
                self.guarded(parse_all)
            }
            outcome => outcome,
        }
    }

    /// Brings the tree up to date for all held files.
    pub fn settle(&mut self, interrupt: &Interrupt) -> Answer<()> {
        self.parse(interrupt)?;
        self.guarded(|unit| {
            while let Some(path) = unit.unrepaired.first().cloned() {
                unit.repair_file(&path, interrupt)?;
            }
            Ok(())
        })
    }

    pub fn take_troubles(&mut self) -> Vec<String> {
        let mut troubles = self.library.take_troubles();
        troubles.append(&mut self.troubles);
        troubles
    }

    /// A panic may leave an edit half done, so the tree is then made anew.
    fn guarded<T>(&mut self, edit: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        contained(|| edit(self)).inspect_err(|_| {
            self.tree = None;
            self.listed.clear();
            self.unrepaired.clear();
            self.unparsed.extend(self.held.keys().cloned());
            for (file, parsing) in self.held.values_mut().zip(self.parsing.values_mut()) {
                Arc::make_mut(file).parsed = InTree::Nothing;
                parsing.file_parser = self.hooks.file_parser.boxed_clone();
            }
        })?
    }

    fn parse_file(&mut self, path: &Path) {
        let place = match self.hooks.layout {
            Layout::TreeForEachFile => Place::Root,
            Layout::Listed => self.index_of(path).map_or(Place::Nowhere, Place::Listed),
            Layout::OnDemand => Place::Loaded,
        };
        let Some((file, parsing)) = self.held.get_mut(path).zip(self.parsing.get_mut(path)) else {
            return;
        };
        let file = Arc::make_mut(file);
        let source = Source::new(path, file.text.as_str());
        if let (InTree::Own(in_tree), Some(tree)) = (&mut file.parsed, self.tree.as_deref_mut())
            && let edit = Edit::between(in_tree, source.text)
            && let Some(errors) =
                parsing.file_parser.reparse(Source { place, ..source }, &edit, tree)
        {
            in_tree.replace_range(edit.removed, &source.text[edit.inserted]);
            file.syntax_errors = errors;
            return;
        }
        let mut file_parser = parsing.file_parser.boxed_clone();
        let Parsed { ast: insertion, errors } =
            parse_contained(source, |source| file_parser.parse(source), &mut self.troubles);
        file.syntax_errors = errors;
        match insertion {
            Some(insertion) => self.put_in(path, InTree::Same, file_parser, insertion),
            None => _ = self.unrepaired.insert(path.to_owned()),
        }
    }

    fn repair_file(&mut self, path: &Path, interrupt: &Interrupt) -> Answer<()> {
        let attempt = |source: Source<'_>| {
            interrupt.check()?;
            let mut file_parser = self.hooks.file_parser.boxed_clone();
            let Parsed { ast, errors } =
                parse_contained(source, |source| file_parser.parse(source), &mut Vec::new());
            Ok(Parsed { ast: ast.map(|insertion| (file_parser, insertion)), errors })
        };
        let edited = self.parsing[path].edited;
        match repaired(&self.held[path], edited, &self.hooks.line_comments, attempt)? {
            Some((text, (file_parser, insertion))) => {
                self.put_in(path, InTree::Own(text), file_parser, insertion);
            }
            None => self.take_out(path),
        }
        Ok(())
    }

    fn put_in(
        &mut self,
        path: &Path,
        parsed: InTree,
        file_parser: Box<dyn FileParser>,
        insertion: Insertion,
    ) {
        insertion(self.destination(path));
        if let Err(index) = self.index_of(path) {
            self.listed.insert(index, path.to_owned());
        }
        if let Some(parsing) = self.parsing.get_mut(path) {
            parsing.file_parser = file_parser;
        }
        self.set_parsed(path, parsed);
    }

    fn take_out(&mut self, path: &Path) {
        // A tree that loads on demand may have nodes from before the file was held.
        if self.index_of(path).is_ok() || self.hooks.layout == Layout::OnDemand {
            self.hooks.file_parser.remove(self.destination(path));
        }
        if let Ok(index) = self.index_of(path) {
            self.listed.remove(index);
        }
        self.set_parsed(path, InTree::Nothing);
    }

    fn set_parsed(&mut self, path: &Path, parsed: InTree) {
        self.unrepaired.remove(path);
        if let Some(file) = self.held.get_mut(path) {
            Arc::make_mut(file).parsed = parsed;
        }
    }

    fn destination<'a>(&'a mut self, path: &'a Path) -> Destination<'a> {
        let index = self.index_of(path);
        Destination {
            tree: &mut self.tree,
            options: &self.options,
            path,
            index: index.unwrap_or_else(|index| index),
            has_old_version: index.is_ok(),
        }
    }

    fn index_of(&self, path: &Path) -> Result<usize, usize> {
        self.listed.binary_search_by(|listed| listed.as_path().cmp(path))
    }
}
